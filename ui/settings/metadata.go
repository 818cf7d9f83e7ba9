package settings

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/ui/kit"
)

// newKeepField returns the choice of how much metadata is saved and exported. Its options are in the order of picture.Keep.
func newKeepField(changed func(picture.Keep)) (*field, *kit.Select) {
	names := []string{lang.L("Keep all"), lang.L("Leave out location"), lang.L("Leave out all")}
	choice := kit.NewSelect(names, func(i int) { changed(picture.Keep(i)) })
	return newField(lang.L("Metadata"), choice, lang.L("Camera, author, dates and place. Colour and resolution always stay.")), choice
}

func newMetadata(s *compress.Settings, changed func()) extra {
	f, choice := newKeepField(func(keep picture.Keep) {
		s.Strip, s.StripGPS = keep.Flags()
		changed()
	})
	return extra{f.Container, func() (bool, string) {
		keep := s.Keep()
		choice.Set(choice.Options, int(keep))
		return true, when(keep != picture.KeepAll, lang.L("Metadata")+": "+choice.Options[keep])
	}}
}

// RecallFramesKeep returns the last choice of metadata for a sequence, or else the one for pictures.
func RecallFramesKeep(preferences fyne.Preferences) picture.Keep {
	keep := picture.Keep(preferences.IntWithFallback("framesMetadata", int(Recall(preferences).Keep())))
	return min(max(keep, picture.KeepAll), picture.NoMetadata)
}

// OfferKeep adds the choice of metadata to the panel.
func (p *FramesPanel) OfferKeep(keep picture.Keep, changed func(picture.Keep)) {
	f, choice := newKeepField(func(keep picture.Keep) {
		p.preferences.SetInt("framesMetadata", int(keep))
		changed(keep)
	})
	choice.Set(choice.Options, int(keep))
	p.Content.Add(f.Container)
}
