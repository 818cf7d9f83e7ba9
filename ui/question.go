package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

const questionWidth = 460

// question is a dialog over the window. Enter takes its last button and Escape its first.
type question struct {
	title, text string
	buttons     []*kit.Button
}

func (w *Window) ask(title, text string, answers ...view.Answer) {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	label.Resize(fyne.NewSize(questionWidth, 0))
	box := dialog.NewCustomWithoutButtons(title, kit.Sized(questionWidth, label), w.window)
	q := &question{title: title, text: text}
	var buttons []fyne.CanvasObject
	for _, a := range answers {
		button := kit.NewButton(a.Label, nil, func() {
			w.questions = slices.DeleteFunc(w.questions, func(other *question) bool { return other == q })
			box.Hide()
			if a.Then != nil {
				a.Then()
			}
		})
		q.buttons, buttons = append(q.buttons, button), append(buttons, kit.Sized(max(120, button.MinSize().Width), button))
	}
	q.buttons[len(q.buttons)-1].Importance = widget.HighImportance
	box.SetButtons(buttons)
	w.questions = append(w.questions, q)
	box.Show()
}

func (q *question) handleKey(key fyne.KeyName) {
	switch key {
	case fyne.KeyEscape:
		q.buttons[0].OnTapped()
	case fyne.KeyReturn, fyne.KeyEnter:
		q.buttons[len(q.buttons)-1].OnTapped()
	}
}

// Tell implements view.Host.
func (w *Window) Tell(title, text string) { w.ask(title, text, view.Answer{Label: lang.L("OK")}) }

func (w *Window) confirm(title, text, verb string, then func()) {
	w.ask(title, text, view.Answer{Label: lang.L("Cancel")}, view.Answer{Label: verb, Then: then})
}

// Choose implements view.Host.
func (w *Window) Choose(title, text string, answers ...view.Answer) {
	w.ask(title, text, append([]view.Answer{{Label: lang.L("Cancel")}}, answers...)...)
}

// ShowError implements view.Host.
func (w *Window) ShowError(err error) { w.Tell(lang.L("That did not work"), wording.Error(err)) }
