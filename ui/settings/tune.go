package settings

import (
	"slices"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec"
	"nrp-studio/ui/kit"
)

// tunes leave the look to TuneAuto, so that a target PSNR is still met with the fewest bytes.
var tunes = []codec.Tune{codec.TuneAuto, codec.TunePSNR}

func (p *Panel) newTune() extra {
	names := []string{lang.L("The eye"), "PSNR"}
	choice := kit.NewChoice(names, func(i int) { p.change(func(o *codec.Options) { o.Tune = tunes[i] }) })
	field := newField(lang.L("Tune for"), choice, lang.L("PSNR scores higher, but looks worse."))
	return extra{field.Container, func() (bool, string) {
		o := p.resolved()
		choice.SetSelected(max(slices.Index(tunes, o.Tune), 0))
		implied := p.settings.Target.PSNR != 0
		return o.Method.HasTune() && !implied, when(o.Tune == codec.TunePSNR, lang.L("Tune for")+": "+names[1])
	}}
}
