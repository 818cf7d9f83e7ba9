package sidebar

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/app/picture"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

// Notice is something that the user should know about the source or the result. It may have a button.
type Notice struct {
	Text    string
	Warning bool
	Offer   string
	Accept  func()

	urgent bool // as every warning is
}

// Notices lists what any result can call for: its damage, its growth past the source, and the source's notes.
func Notices(result *app.Result, file Totals, notes []picture.Note) (notices []Notice) {
	if result != nil && len(result.Damage) > 0 {
		notices = append(notices, Notice{Text: wording.Damage(result.Damage), Warning: true})
	}
	if file.SourceBytes > 0 && file.Bytes > file.SourceBytes {
		text := fmt.Sprintf(lang.L("The result is larger than the source file, which has %s."), kit.Bytes(file.SourceBytes))
		notices = append(notices, Notice{Text: strings.TrimSpace(text + " " + file.Remedy), Warning: true})
	}
	// A phone's photo can hold all of these, and a card for each would crowd out the settings.
	names := map[picture.Note]string{
		picture.JPEGGainMapLeftOut: lang.L("the HDR gain map"), picture.JPEGClipLeftOut: lang.L("the motion photo's video"),
		picture.JPEGPicturesLeftOut: lang.L("further pictures"), picture.JPEGOtherDataLeftOut: lang.L("extra data of the camera or program"),
	}
	var leftOut []string
	for _, note := range notes {
		if name := names[note]; name != "" {
			leftOut = append(leftOut, name)
		} else {
			notices = append(notices, Notice{Text: wording.Note(note)})
		}
	}
	if leftOut != nil {
		text := lang.L("Left out: %s. The jpeg method keeps everything.")
		notices = append(notices, Notice{Text: fmt.Sprintf(text, strings.Join(leftOut, ", "))})
	}
	return notices
}

// Original names the picture that is attached to a .nrp file. If that seems wrong, it offers to attach another.
func Original(path string, wrong bool, attach func()) Notice {
	name := wording.ShortName(path)
	if !wrong {
		return Notice{Text: fmt.Sprintf(lang.L("The attached original is “%s”."), name)}
	}
	text := fmt.Sprintf(lang.L("“%s” does not look like the original of this file."), name)
	return Notice{Text: text, Warning: true, Offer: lang.L("Attach original…"), Accept: attach}
}

// FirstSave returns, for the first .nrp file that is ever saved, the notice that no other program opens it.
func FirstSave(preferences fyne.Preferences, export func()) []Notice {
	const key = "saved before"
	if preferences.Bool(key) {
		return nil
	}
	preferences.SetBool(key, true)
	text := lang.L("Only NRP Studio opens .nrp files. To send the picture, export it.")
	return []Notice{{Text: text, Offer: lang.L("Export picture…"), Accept: export, urgent: true}}
}

// Location says that what is written will hold a location, and offers to leave that out.
func Location(text string, leaveOut func()) Notice {
	return Notice{Text: text, Offer: lang.L("Leave out location"), Accept: leaveOut}
}

// ShowNotices shows a card for each notice. Cards go on downwards from the controls, and scroll with them, so one
// that comes late and is listed last moves no button. Urgent ones, which must be seen, go upwards from the result.
func (s *Sidebar) ShowNotices(notices []Notice) {
	if slices.EqualFunc(notices, s.notices, func(a, b Notice) bool { return a.Text == b.Text && a.Warning == b.Warning }) {
		return
	}
	s.notices, s.cards.Objects, s.urgent.Objects = notices, nil, nil
	for _, n := range notices {
		column := s.cards
		if n.Warning || n.urgent {
			column = s.urgent
		}
		column.Objects = append(column.Objects, n.card())
	}
	s.cards.Refresh()
	s.urgent.Refresh()
	s.Arrange()
}

func (n Notice) card() fyne.CanvasObject {
	const stripe = 3
	text := kit.NewCaption(n.Text).With(kit.Wrap)
	text.Colour = theme.ColorNameForeground
	text.Resize(fyne.NewSize(settings.Width-stripe-2*kit.Gap, 0))
	body := kit.Column(2, text)
	if n.Offer != "" {
		const height = 22 // a button of the usual height would outweigh the small text
		button := kit.NewButton(n.Offer, nil, n.Accept)
		body.Add(container.NewGridWrap(fyne.NewSize(button.MinSize().Width, height), button))
	}
	edge := kit.NewSurface(theme.ColorNamePrimary)
	if n.Warning {
		edge.Colour = theme.ColorNameWarning
	}
	return kit.On(theme.ColorNameBackground, kit.Frame(kit.Edges{Left: kit.Sized(stripe, edge)}, kit.Inset(kit.Gap, 4, body)))
}

// pointBelow counts, on a button, the cards of which not even a line is in sight.
func (s *Sidebar) pointBelow() {
	const line = 32 // with the margin above the controls
	fold := s.scroll.Offset.Y + s.scroll.Size().Height
	if s.more.Visible() { // or its own room would keep it there
		fold += s.more.MinSize().Height
	}
	hidden := 0
	for _, card := range s.cards.Objects {
		if s.cards.Position().Y+card.Position().Y+line > fold {
			hidden++
		}
	}
	if text := fmt.Sprintf(lang.L("Notices below: %d"), hidden); hidden > 0 && text != s.more.Text {
		s.more.SetText(text)
	}
	kit.SetVisible(s.more, hidden > 0)
}
