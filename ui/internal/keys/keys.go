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
	PreviousPicture = fyne.KeyPageUp
	NextPicture     = fyne.KeyPageDown
	Help            = fyne.KeyF1

	Explain = fyne.KeySlash // the key of "?"

	NextMethod     = fyne.KeyM
	NextBlockSize  = fyne.KeyB
	NextWordLength = fyne.KeyW
	Less           = fyne.KeyLeftBracket
	More           = fyne.KeyRightBracket
	MuchLess       = fyne.KeyComma
	MuchMore       = fyne.KeyPeriod

	Pin        = fyne.KeyP
	NextMode   = fyne.KeyC
	OtherSide  = fyne.KeySpace
	WorstBlock = fyne.KeyJ
	SplitLeft  = fyne.KeyHome
	SplitRight = fyne.KeyEnd

	ZoomIn     = fyne.KeyEqual
	ZoomOut    = fyne.KeyMinus
	Fit        = fyne.KeyF
	ActualSize = fyne.KeyZ
	Grid       = fyne.KeyG

	Play             = fyne.KeySpace
	PreviousFrame    = fyne.KeyComma
	NextFrame        = fyne.KeyPeriod
	PreviousKeyFrame = fyne.KeyJ
	NextKeyFrame     = fyne.KeyN
	FirstFrame       = fyne.KeyHome
	LastFrame        = fyne.KeyEnd

	NextChannel   = fyne.KeyH
	NextSource    = fyne.KeyV
	EnlargePanel  = fyne.KeyE
	PreviousPlane = fyne.KeyA
	NextPlane     = fyne.KeyD
	TogglePlane   = fyne.KeyX
	PreviousDigit = fyne.KeyK
	NextDigit     = fyne.KeyL
	NextPage      = fyne.KeyQ
	WhyThisSize   = fyne.KeyY
	UndoFlip      = fyne.KeyU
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
	Open           = control(fyne.KeyO)
	OpenFolder     = shifted(fyne.KeyO)
	OpenFrames     = shifted(fyne.KeyF)
	Attach         = control(fyne.KeyT)
	Save           = control(fyne.KeyS)
	Quit           = control(fyne.KeyQ)
	Export         = control(fyne.KeyE)
	ExportView     = shifted(fyne.KeyE)
	CompareWith    = control(fyne.KeyD)
	Copy           = control(fyne.KeyC)
	CopyView       = shifted(fyne.KeyC)
	Paste          = control(fyne.KeyV)
	PreviousView   = control(fyne.KeyLeft)
	NextView       = control(fyne.KeyRight)
	MenuZoomIn     = control(ZoomIn)
	MenuZoomOut    = control(ZoomOut)
	MenuFit        = control(fyne.Key0)
	MenuActualSize = control(fyne.Key1)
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
