package ui

import (
	"image"
	"slices"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view"
)

// panStep is how far an arrow key pans, as a share of the view.
const panStep = 0.125

var arrows = map[fyne.KeyName]image.Point{
	fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1},
}

func (w *Window) listenToKeys() {
	canvas := w.window.Canvas()
	canvas.SetOnTypedKey(func(e *fyne.KeyEvent) { w.handleKey(e.Name) })
	canvas.SetOnTypedRune(func(r rune) {
		if key, ok := keyOfCyrillic(r); ok {
			w.handleKey(key)
		}
	})
	// These arrive only while no text box has the focus.
	canvas.AddShortcut(&fyne.ShortcutCopy{}, func(fyne.Shortcut) { w.menus.handleChord(keys.Copy) })
	canvas.AddShortcut(&fyne.ShortcutPaste{}, func(fyne.Shortcut) { w.menus.handleChord(keys.Paste) })
	if keyboard, ok := canvas.(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(e *fyne.KeyEvent) { w.holdKey(e.Name, true) })
		keyboard.SetOnKeyUp(func(e *fyne.KeyEvent) { w.holdKey(e.Name, false) })
	}
}

// keyOfCyrillic names the key that types r on a Ukrainian keyboard, whose letter keys Fyne reports as unknown.
func keyOfCyrillic(r rune) (fyne.KeyName, bool) {
	const cyrillic, latin = "йцукенгшщзхїфівапролджєячсмитьбю", "QWERTYUIOP[]ASDFGHJKL;'ZXCVBNM,."
	i := slices.Index([]rune(cyrillic), unicode.ToLower(r))
	if i < 0 {
		return "", false
	}
	return fyne.KeyName(latin[i : i+1]), true
}

func (w *Window) holdKey(key fyne.KeyName, down bool) {
	if holder, ok := w.workspace.(view.KeyHolder); ok && (!down || !w.covered()) {
		holder.HoldKey(key, down)
	}
}

func (w *Window) handleKey(key fyne.KeyName) {
	canvas := w.window.Canvas()
	switch {
	case len(w.questions) > 0:
		w.questions[len(w.questions)-1].handleKey(key)
	case key == fyne.KeyEscape && canvas.Focused() != nil:
		canvas.Unfocus()
	case w.covered():
	case key == fyne.KeyEscape && w.escapable() != nil:
		w.escapable()()
	case w.workspace.HandleKey(key), w.menus.handleChord(keys.Bare(key)):
	case w.workspace.Context() != nil:
		handlePictureKey(w.workspace.Context(), key)
	}
}

// escapable returns the Cancel of the work that Escape may end, or nil. That is never work that writes files, and
// the block panel is closed first.
func (w *Window) escapable() (cancel func()) {
	if opening := w.status.busy[fromOpening]; opening.cancel != nil {
		return opening.cancel
	}
	if shared := w.workspace.Context(); len(w.writes) > 0 || w.workspaceIsWorking() || shared != nil && !shared.Selection.Block().Empty() {
		return nil
	}
	return w.status.busy[fromWorkspace].cancel
}

func handlePictureKey(shared *view.Context, key fyne.KeyName) {
	scene, selection := shared.Scene, shared.Selection
	_, selected := selection.At()
	switch key {
	case fyne.KeyPlus, keys.ZoomIn:
		scene.ZoomIn()
	case keys.ZoomOut:
		scene.ZoomOut()
	case keys.Fit:
		scene.Fit()
	case keys.ActualSize:
		actualSize(scene)
	case fyne.KeyEscape:
		selection.Clear()
	case fyne.KeyReturn, fyne.KeyEnter:
		if visible := scene.Frame().Visible(); !visible.Empty() {
			selection.Select(visible.Min.Add(visible.Size().Div(2)))
		}
	case fyne.KeyLeft, fyne.KeyRight, fyne.KeyUp, fyne.KeyDown:
		if direction := arrows[key]; selected {
			selection.Step(direction, scene.Frame().Picture)
			scene.Reveal(selection.Block())
		} else {
			scene.Pan(panStep*float64(direction.X), panStep*float64(direction.Y))
		}
	}
}
