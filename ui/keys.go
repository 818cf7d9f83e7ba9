package ui

import (
	"image"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/help"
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
	if holder, ok := w.workspace.(view.KeyHolder); ok && (!down || len(w.questions) == 0) {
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
	case key == fyne.KeyEscape && w.status.current().cancel != nil:
		w.status.current().cancel()
	case w.workspace.HandleKey(key), w.menus.handleKey(key):
	case w.workspace.Context() != nil:
		handlePictureKey(w.workspace.Context(), key)
	}
}

func handlePictureKey(shared *view.Context, key fyne.KeyName) {
	scene, selection := shared.Scene, shared.Selection
	_, selected := selection.At()
	switch key {
	case fyne.KeyPlus, fyne.KeyEqual:
		scene.ZoomIn()
	case fyne.KeyMinus:
		scene.ZoomOut()
	case fyne.KeyF:
		scene.Fit()
	case fyne.KeyZ:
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

// shortcuts lists every key for Help, those of workspaces and views too.
func shortcuts() []help.Group {
	key := func(keys, does string) help.Shortcut {
		if runtime.GOOS == "darwin" {
			keys = strings.ReplaceAll(keys, "Ctrl", "Cmd")
		}
		return help.Shortcut{Keys: keys, Does: does}
	}
	return []help.Group{
		{Title: lang.L("Files"), Shortcuts: []help.Shortcut{
			key("Ctrl+O", lang.L("Open a file")),
			key("Ctrl+Shift+O", lang.L("Open a folder as a batch")),
			key("PgUp  PgDn", lang.L("Previous or next picture")),
			key("Ctrl+T", lang.L("Attach the original")),
			key("Ctrl+S", lang.L("Save as .nrp")),
			key("Ctrl+E", lang.L("Export the picture")),
			key("Ctrl+Shift+E", lang.L("Export the view")),
			key("Ctrl+Q", lang.L("Quit")),
			key("Alt", lang.L("Open the menus")),
			key("Tab", lang.L("Go through the controls")),
		}},
		{Title: lang.L("Settings and comparison"), Shortcuts: []help.Shortcut{
			key("M", lang.L("Next method")),
			key("[  ]", lang.L("Quality factor by 1")),
			key(",  .", lang.L("Quality factor by 10")),
			key("B", lang.L("Next block size")),
			key("W", lang.L("Next word length")),
			key("P", lang.L("Pin this result")),
			key("C", lang.L("Next mode of the view")),
			key("Space", lang.L("Hold to see the other side")),
			key("Home  End", lang.L("Move the split")),
			key("J", lang.L("Go to the worst block")),
		}},
		{Title: lang.L("Looking"), Shortcuts: []help.Shortcut{
			key("1 … 7", lang.L("Choose a view")),
			key("+  −", lang.L("Zoom in or out")),
			key("F", lang.L("Fit to the window")),
			key("Z", lang.L("Actual size")),
			key("G", lang.L("Block grid")),
			key("Enter", lang.L("Select the middle block")),
			key(lang.L("Arrows"), lang.L("Move the selection, or pan")),
			key("Esc", lang.L("Cancel, or select nothing")),
			key("F1", lang.L("This page")),
		}},
		{Title: lang.L("Frames"), Shortcuts: []help.Shortcut{
			key("Ctrl+Shift+F", lang.L("Open numbered frames")),
			key("Space", lang.L("Play or pause")),
			key(",  .", lang.L("Previous or next frame")),
			key("J  N", lang.L("Previous or next key frame")),
			key("Home  End", lang.L("First or last frame")),
			key("[  ]", lang.L("Threshold by 1")),
		}},
		{Title: lang.L("Inspecting"), Shortcuts: []help.Shortcut{
			key("H", lang.L("Next channel")),
			key("A  D", lang.L("Previous or next plane")),
			key("X", lang.L("Switch the plane off or on")),
			key("V", lang.L("Coefficients or pixels")),
			key("K  L", lang.L("Previous or next run or digit")),
			key("E", lang.L("Enlarge the block panel")),
		}},
	}
}
