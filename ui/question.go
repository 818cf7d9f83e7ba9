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

// question is a dialog over the window.
type question struct {
	handleKey func(key fyne.KeyName)
	review    func() // withdraws it if it has lost its point; may be nil
}

// Present shows a dialog that is built elsewhere, and gives it the bare keys until it closes.
func (w *Window) Present(box dialog.Dialog, handleKey func(fyne.KeyName)) {
	w.present(box, &question{handleKey: handleKey})
}

func (w *Window) present(box dialog.Dialog, q *question) {
	box.SetOnClosed(func() {
		w.questions = slices.DeleteFunc(w.questions, func(other *question) bool { return other == q })
		w.reviewQuestions()
	})
	w.questions = append(w.questions, q)
	box.Show()
}

// covered reports whether something lies over the window, so that nothing should happen behind it.
func (w *Window) covered() bool { return w.window.Canvas().Overlays().Top() != nil }

// ask shows a button for each answer. Escape takes the first, and Enter the usual one.
// If holds is not nil, the question is withdrawn once that is false.
func (w *Window) ask(title, text string, usual int, holds func() bool, answers ...view.Answer) {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	label.Resize(fyne.NewSize(questionWidth, 0))
	box := dialog.NewCustomWithoutButtons(title, kit.Sized(questionWidth, label), w.window)
	var buttons []*kit.Button
	var row []fyne.CanvasObject
	for _, a := range answers {
		button := kit.NewButton(a.Label, nil, func() {
			box.Hide()
			if a.Then != nil {
				a.Then()
			}
		})
		buttons, row = append(buttons, button), append(row, kit.Sized(max(120, button.MinSize().Width), button))
	}
	buttons[usual].Importance = widget.HighImportance
	box.SetButtons(row)
	q := &question{handleKey: func(key fyne.KeyName) {
		switch key {
		case fyne.KeyEscape:
			buttons[0].OnTapped()
		case fyne.KeyReturn, fyne.KeyEnter:
			buttons[usual].OnTapped()
		}
	}}
	if holds != nil {
		q.review = func() {
			if !holds() {
				box.Hide()
			}
		}
	}
	w.present(box, q)
}

// reviewQuestions looks at the topmost dialog alone, as Fyne closes with a dialog all that lie over it.
func (w *Window) reviewQuestions() {
	if len(w.questions) > 0 {
		if top := w.questions[len(w.questions)-1]; top.review != nil {
			top.review()
		}
	}
}

// Tell implements view.Host.
func (w *Window) Tell(title, text string) {
	w.ask(title, text, 0, nil, view.Answer{Label: lang.L("OK")})
}

// confirm asks before something is lost, so Enter cancels.
func (w *Window) confirm(title, text string, holds func() bool, answer view.Answer) {
	w.ask(title, text, 0, holds, view.Answer{Label: lang.L("Cancel")}, answer)
}

// Caution asks before much is spent, so Enter cancels.
func (w *Window) Caution(title, text string, cancel, goOn view.Answer) {
	w.ask(title, text, 0, nil, cancel, goOn)
}

// Choose implements view.Host.
func (w *Window) Choose(title, text string, answers ...view.Answer) {
	w.ask(title, text, len(answers), nil, append([]view.Answer{{Label: lang.L("Cancel")}}, answers...)...)
}

// ShowError implements view.Host.
func (w *Window) ShowError(err error) { w.Tell(lang.L("That did not work"), wording.Error(err)) }
