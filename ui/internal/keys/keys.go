// Package keys declares every shortcut of the window, and lists them for Help. The arrows, Enter, Escape and Tab
// keep their usual meanings in each control, and have no names here.
package keys

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/help"
)

// The bare keys. Where two share a key, the view is asked before the timeline, and that before the settings.
const (
	PreviousPicture, NextPicture = fyne.KeyPageUp, fyne.KeyPageDown
	Help                         = fyne.KeyF1

	Explain = fyne.KeySlash // the key of "?"

	NextMethod, NextBlockSize, NextWordLength = fyne.KeyM, fyne.KeyB, fyne.KeyW
	Less, More                                = fyne.KeyLeftBracket, fyne.KeyRightBracket
	MuchLess, MuchMore                        = fyne.KeyComma, fyne.KeyPeriod

	Pin, NextMode, OtherSide, WorstBlock = fyne.KeyP, fyne.KeyC, fyne.KeySpace, fyne.KeyJ
	SplitLeft, SplitRight                = fyne.KeyHome, fyne.KeyEnd

	ZoomIn, ZoomOut, Fit, ActualSize, Grid = fyne.KeyEqual, fyne.KeyMinus, fyne.KeyF, fyne.KeyZ, fyne.KeyG

	Play                           = fyne.KeySpace
	PreviousFrame, NextFrame       = fyne.KeyComma, fyne.KeyPeriod
	PreviousKeyFrame, NextKeyFrame = fyne.KeyJ, fyne.KeyN
	FirstFrame, LastFrame          = fyne.KeyHome, fyne.KeyEnd

	NextChannel, NextSource, EnlargePanel = fyne.KeyH, fyne.KeyV, fyne.KeyE
	PreviousPlane, NextPlane, TogglePlane = fyne.KeyA, fyne.KeyD, fyne.KeyX
	PreviousDigit, NextDigit, NextPage    = fyne.KeyK, fyne.KeyL, fyne.KeyQ
	WhyThisSize, UndoFlip                 = fyne.KeyY, fyne.KeyU
)

// Chord is the shortcut of a menu item.
type Chord struct {
	Modifier fyne.KeyModifier
	Key      fyne.KeyName
}

// Bare is a key alone.
func Bare(key fyne.KeyName) Chord { return Chord{Key: key} }

func control(key fyne.KeyName) Chord { return Chord{fyne.KeyModifierShortcutDefault, key} }

func shifted(key fyne.KeyName) Chord {
	return Chord{fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift, key}
}

// The chords.
var (
	Open, OpenFolder, OpenFrames = control(fyne.KeyO), shifted(fyne.KeyO), shifted(fyne.KeyF)
	Attach, Save, Quit           = control(fyne.KeyT), control(fyne.KeyS), control(fyne.KeyQ)
	Export, ExportView           = control(fyne.KeyE), shifted(fyne.KeyE)
	CompareWith                  = control(fyne.KeyD)
	Copy, CopyView, Paste        = control(fyne.KeyC), shifted(fyne.KeyC), control(fyne.KeyV)
	PreviousView, NextView       = control(fyne.KeyLeft), control(fyne.KeyRight)
	MenuZoomIn, MenuZoomOut      = control(ZoomIn), control(ZoomOut)
	MenuFit, MenuActualSize      = control(fyne.Key0), control(fyne.Key1)
)

var printed = strings.NewReplacer("Prior", "PgUp", "Next", "PgDn", "=", "+", "-", "−")

func bare(does string, keys ...fyne.KeyName) help.Shortcut {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = printed.Replace(string(key))
	}
	return help.Shortcut{Keys: strings.Join(names, "  "), Does: does}
}

func (c Chord) row(does string) help.Shortcut {
	prefix := "Ctrl+"
	if runtime.GOOS == "darwin" {
		prefix = "Cmd+"
	}
	if c.Modifier&fyne.KeyModifierShift != 0 {
		prefix += "Shift+"
	}
	return help.Shortcut{Keys: prefix + string(c.Key), Does: does}
}

// Groups lists the shortcuts for Help.
func Groups() []help.Group {
	return []help.Group{
		{Title: lang.L("Files"), Shortcuts: []help.Shortcut{
			Open.row(lang.L("Open a file")),
			OpenFolder.row(lang.L("Open a folder as a batch")),
			bare(lang.L("Previous or next picture"), PreviousPicture, NextPicture),
			Attach.row(lang.L("Attach the original")),
			CompareWith.row(lang.L("Compare with another picture")),
			Save.row(lang.L("Save as .nrp")),
			Export.row(lang.L("Export the picture")),
			ExportView.row(lang.L("Export the view")),
			Paste.row(lang.L("Paste a picture")),
			Copy.row(lang.L("Copy the result")),
			CopyView.row(lang.L("Copy the view")),
			Quit.row(lang.L("Quit")),
			bare(lang.L("Open the menus"), "Alt"),
			bare(lang.L("Go through the controls"), fyne.KeyTab),
		}},
		{Title: lang.L("Settings and comparison"), Shortcuts: []help.Shortcut{
			bare(lang.L("Next method"), NextMethod),
			bare(lang.L("Quality factor by 1"), Less, More),
			bare(lang.L("Quality factor by 10"), MuchLess, MuchMore),
			bare(lang.L("Next block size"), NextBlockSize),
			bare(lang.L("Next word length"), NextWordLength),
			bare(lang.L("Pin this result"), Pin),
			bare(lang.L("Next mode of the view"), NextMode),
			bare(lang.L("Hold to see the other side"), OtherSide),
			bare(lang.L("Move the split"), SplitLeft, SplitRight),
			bare(lang.L("Go to the worst block"), WorstBlock),
		}},
		{Title: lang.L("Looking"), Shortcuts: []help.Shortcut{
			bare(lang.L("Choose a view"), "1 … 7"),
			bare(lang.L("Zoom in or out"), ZoomIn, ZoomOut),
			bare(lang.L("Fit to the window"), Fit),
			bare(lang.L("Actual size"), ActualSize),
			bare(lang.L("Block grid"), Grid),
			bare(lang.L("Select a block near the middle"), "Enter"),
			{Keys: lang.L("Arrows"), Does: lang.L("Move the selection, or pan")},
			bare(lang.L("Cancel, or select nothing"), "Esc"),
			bare(lang.L("Explain this view"), "?"),
			bare(lang.L("This page"), Help),
		}},
		{Title: lang.L("Frames"), Shortcuts: []help.Shortcut{
			OpenFrames.row(lang.L("Open numbered frames")),
			bare(lang.L("Play or pause"), Play),
			bare(lang.L("Previous or next frame"), PreviousFrame, NextFrame),
			bare(lang.L("Previous or next key frame"), PreviousKeyFrame, NextKeyFrame),
			bare(lang.L("First or last frame"), FirstFrame, LastFrame),
			bare(lang.L("Threshold by 1"), Less, More),
		}},
		{Title: lang.L("Inspecting"), Shortcuts: []help.Shortcut{
			bare(lang.L("Next channel"), NextChannel),
			bare(lang.L("Previous or next plane"), PreviousPlane, NextPlane),
			bare(lang.L("Switch the plane off or on"), TogglePlane),
			bare(lang.L("Coefficients or pixels"), NextSource),
			bare(lang.L("Previous or next digit or step"), PreviousDigit, NextDigit),
			bare(lang.L("Next page of the block panel"), NextPage),
			bare(lang.L("Enlarge the block panel"), EnlargePanel),
			bare(lang.L("Why this size?"), WhyThisSize),
			bare(lang.L("Undo the flip of a bit"), UndoFlip),
		}},
	}
}
