package picture

import (
	"slices"

	"nrp-studio/app/picture/internal/ifd"
)

// describesPhoto reports whether a field of the first directory belongs to the EXIF data, not to the pixels' layout.
func describesPhoto(tag ifd.Tag) bool {
	return slices.Contains([]ifd.Tag{
		269, 270, 271, 272, 285, 305, 316, // document, description, make, model, page, software, computer
		306, 315, 33432, // date, artist, copyright
		18246, 18249, 40091, 40092, 40093, 40094, 40095, // Windows' rating, title, comment, author, keywords and subject
		ifd.ExifDirectory, ifd.GPSDirectory,
	}, tag)
}

// describeTIFF takes all metadata but the profile from a picture's directory, which it spends, and stands the pixels upright.
func (p *Picture) describeTIFF(d *ifd.Directory) {
	const firstPrivate ifd.Tag = 32768
	o := orientation(d.Int(tagOrientation, int(upright)))
	p.offerResolution(resolutionIn(d))
	p.readEXIFColour(d)
	p.setXMP(d.Bytes(tagXMP))
	p.setIPTC(d.Bytes(tagIPTC))
	p.setIPTC(d.Bytes(tagPhotoshop))
	for _, e := range d.Entries { // such as Photoshop's layers, or GeoTIFF's map
		if e.Tag >= firstPrivate && !describesPhoto(e.Tag) && !slices.Contains([]ifd.Tag{tagIPTC, tagPhotoshop, tagProfile}, e.Tag) {
			p.note(OtherDataLeftOut)
		}
	}
	if d.Keep(describesPhoto); d.ValueBytes() > maxMetadataBytes {
		p.note(MetadataTooLarge)
	} else if len(d.Entries) > 0 {
		p.setEXIF(d.Marshal())
	}
	p.turn(o)
}

// tiffMetadata returns a directory with the picture's metadata. The EXIF fields join it, so it takes their byte order.
func tiffMetadata(p *Picture) *ifd.Directory {
	d := parseEXIF(p.EXIF)
	if d == nil {
		d = &ifd.Directory{Order: bigEndian}
	}
	if p.Resolution.IsSet() {
		setResolution(d, p.Resolution)
	}
	d.Keep(func(tag ifd.Tag) bool {
		return describesPhoto(tag) || tag == tagXResolution || tag == tagYResolution || tag == tagResolutionUnit
	})
	d.SetBytes(tagProfile, ifd.Undefined, p.Profile)
	d.SetBytes(tagXMP, ifd.Byte, p.XMP)
	d.SetBytes(tagIPTC, ifd.Long, slices.Concat(p.IPTC, make([]byte, -len(p.IPTC)&3))) // Photoshop's type, which readers expect
	return d
}
