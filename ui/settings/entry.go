package settings

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

// entry is a text box that Enter and Escape leave.
type entry struct {
	widget.Entry
	left   func() // may be nil
	passes bool   // Enter and Escape go on to the window
}

func newEntry() *entry {
	e := &entry{}
	e.Scroll, e.Wrapping = fyne.ScrollHorizontalOnly, fyne.TextWrapOff
	e.OnSubmitted = func(string) { kit.Unfocus(e) }
	e.ExtendBaseWidget(e)
	return e
}

// focus sends what is typed next here, in place of the text, and not to the window's shortcuts.
func (e *entry) focus() { e.focusOn(fyne.CurrentApp().Driver().CanvasForObject(e)) }

func (e *entry) focusOn(on fyne.Canvas) {
	if on != nil {
		on.Focus(e)
		e.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (e *entry) FocusLost() {
	e.Entry.FocusLost()
	if e.left != nil {
		e.left()
	}
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case e.passes && (key.Name == fyne.KeyEscape || key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter):
		kit.PassKey(e, key)
	case key.Name == fyne.KeyEscape:
		kit.Unfocus(e)
	default:
		e.Entry.TypedKey(key)
	}
}
