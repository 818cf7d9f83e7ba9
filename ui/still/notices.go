package still

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

// notice is something that the user should know about the picture or the result.
type notice struct {
	text    string
	warning bool
	offer   offer
}

// offer is what the button under a notice does.
type offer int

const (
	noOffer offer = iota
	offerLossless
	offerOriginal
)

func noticesOf(state app.State) (notices []notice) {
	warn := func(text string) { notices = append(notices, notice{text: text, warning: true}) }
	d := state.Document
	if state.Failure != nil {
		warn(wording.Error(state.Failure))
	}
	if state.Result != nil && len(state.Result.Damage) > 0 {
		warn(wording.Damage(state.Result.Damage))
	}
	if d.Source == nil {
		return append(notices, notice{text: lang.L("Attach the original to compare, and to try other settings."), offer: offerOriginal})
	}
	if state.Missed != nil {
		warn(wording.Missed(state.Missed))
	}
	if state.LargerThanSource() {
		warn(fmt.Sprintf(lang.L("The result is larger than the source file, which has %s."), kit.Bytes(d.Source.Bytes)))
	}
	if state.LosslessIsSmaller() {
		text := lang.L("This looks like a screenshot. Lossless is exact, and smaller: %s.")
		notices = append(notices, notice{text: fmt.Sprintf(text, kit.Bytes(int64(state.LosslessBytes))), offer: offerLossless})
	}
	for _, note := range compress.Notes(d.Source, state.Settings.Options.Method) {
		notices = append(notices, notice{text: wording.Note(note)})
	}
	if d.Path == "" {
		notices = append(notices, notice{text: lang.L("A sample by Rachel Michetti (CC0). Drop your own picture on this window.")})
	}
	return notices
}

// noticeBoard shows notices above the result.
type noticeBoard struct {
	content *fyne.Container
	shown   []notice
	accept  func(offer)
}

func (b *noticeBoard) show(notices []notice) {
	if slices.Equal(notices, b.shown) {
		return
	}
	b.shown, b.content.Objects = notices, nil
	for _, n := range notices {
		b.content.Objects = append(b.content.Objects, b.card(n))
	}
	b.content.Refresh()
}

func (b *noticeBoard) card(n notice) fyne.CanvasObject {
	const stripe = 3
	text := kit.NewCaption(n.text).With(kit.Wrap)
	text.Colour = theme.ColorNameForeground
	text.Resize(fyne.NewSize(settings.Width-stripe-2*kit.Gap, 0))
	body := kit.Column(4, text)
	if n.offer != noOffer {
		label := lang.L("Use lossless")
		if n.offer == offerOriginal {
			label = lang.L("Attach original…")
		}
		body.Add(container.NewHBox(kit.NewButton(label, nil, func() { b.accept(n.offer) })))
	}
	edge := kit.NewSurface(theme.ColorNamePrimary)
	if n.warning {
		edge.Colour = theme.ColorNameWarning
	}
	return kit.On(theme.ColorNameBackground, kit.Frame(kit.Edges{Left: kit.Sized(stripe, edge)}, kit.Inset(kit.Gap, 5, body)))
}
