<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/x-nrp">
    <comment>NRP picture</comment>
    <comment xml:lang="uk">Зображення NRP</comment>
    <icon name="studio.nrp.NRPStudio"/>
    <glob pattern="*.nrp"/>
    <magic>
      <match type="string" offset="0" value="\x89NRP"/>
    </magic>
  </mime-type>
</mime-info>
