package settings

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/ui/kit"
)

// keepField is the choice of how much metadata is saved and exported. Its options are in the order of picture.Keep.
type keepField struct {
	*field
	choice *kit.Select
}

func newKeepField(changed func(picture.Keep)) *keepField {
	f := &keepField{}
	f.choice = kit.NewSelect([]string{lang.L("Keep all"), lang.L("Leave out location"), lang.L("Leave out all")}, func(i int) {
		f.show(picture.Keep(i))
		changed(picture.Keep(i))
	})
	f.field = newField(lang.L("Metadata"), f.choice, "")
	return f
}

func (f *keepField) show(keep picture.Keep) {
	f.choice.Set(f.choice.Options, int(keep))
	f.explain([]string{
		lang.L("Keeps camera, author, dates and place."),
		lang.L("Keeps camera, author and dates. No place."),
		lang.L("Keeps only colour and resolution."),
	}[keep])
}

func newMetadata(s *compress.Settings, changed func()) extra {
	f := newKeepField(func(keep picture.Keep) {
		s.Strip, s.StripGPS = keep.Flags()
		changed()
	})
	return extra{f.Container, func() (bool, string) {
		f.show(s.Keep())
		return true, when(s.Keep() != picture.KeepAll, lang.L("Metadata")+": "+f.choice.Selected)
	}}
}

// LeaveOutLocation does what choosing that under Metadata does.
func (p *Panel) LeaveOutLocation() {
	p.settings.StripGPS = true
	p.commit()
}

// LeaveOutLocation does what choosing that under Metadata does. It gives up a JPEG's own bytes, which would keep it.
func (p *ExportPanel) LeaveOutLocation() {
	p.settings.StripGPS = true
	p.original.Mark(false)
	p.commit()
}

// RecallFramesKeep returns the last choice of metadata for a sequence, or else the one for pictures.
func RecallFramesKeep(preferences fyne.Preferences) picture.Keep {
	keep := picture.Keep(preferences.IntWithFallback("framesMetadata", int(Recall(preferences).Keep())))
	return min(max(keep, picture.KeepAll), picture.NoMetadata)
}

// OfferKeep adds the choice of metadata to the panel.
func (p *FramesPanel) OfferKeep(keep picture.Keep, changed func(picture.Keep)) {
	f := newKeepField(func(keep picture.Keep) {
		p.preferences.SetInt("framesMetadata", int(keep))
		changed(keep)
	})
	f.show(keep)
	p.Content.Add(f.Container)
}
