package ui

import (
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// action is a line of a menu, with its shortcut. One without a label is a separator.
type action struct {
	label    string
	chord    keys.Chord
	run      func()
	enabled  func() bool // nil is always
	checked  func() bool
	children []action
	quits    bool
}

func (w *Window) command(label string, chord keys.Chord, command view.Command) action {
	return action{
		label: label, chord: chord,
		run:     func() { w.workspace.Do(command) },
		enabled: func() bool { return w.workspace.Can(command) },
	}
}

func (w *Window) cameraAction(label string, chord keys.Chord, move func(*viewport.Scene)) action {
	hasCamera := func() bool { return w.workspace.Context() != nil }
	return action{label: label, chord: chord, run: w.onScene(move), enabled: hasCamera}
}

func (w *Window) onScene(move func(*viewport.Scene)) func() {
	return func() {
		if shared := w.workspace.Context(); shared != nil {
			move(shared.Scene)
		}
	}
}

func (w *Window) fileActions() []action {
	canBrowse := func() bool { return w.browsing != "" }
	return []action{
		{label: lang.L("Open…"), chord: keys.Open, run: w.askToOpen},
		{label: lang.L("Open folder…"), chord: keys.OpenFolder, run: w.askToOpenFolder},
		{label: lang.L("Open numbered frames…"), chord: keys.OpenFrames, run: w.askToOpenFrames},
		{label: lang.L("Open recent"), children: w.recentActions()},
		w.command(lang.L("Attach original…"), keys.Attach, view.AttachOriginal),
		{label: lang.L("Compare with another picture…"), chord: keys.CompareWith, run: w.askToCompare},
		{},
		{label: lang.L("Next picture"), chord: keys.Bare(keys.NextPicture), run: func() { w.browse(1) }, enabled: canBrowse},
		{label: lang.L("Previous picture"), chord: keys.Bare(keys.PreviousPicture), run: func() { w.browse(-1) }, enabled: canBrowse},
		{},
		w.command(lang.L("Save as .nrp…"), keys.Save, view.Save),
		w.command(lang.L("Export picture…"), keys.Export, view.Export),
		{
			label: lang.L("Export view…"), chord: keys.ExportView,
			run: w.ExportView, enabled: func() bool { return w.workspace.Figure() != nil },
		},
		{},
		{label: lang.L("Quit"), chord: keys.Quit, run: w.quit, quits: true},
	}
}

func (w *Window) viewActions() []action {
	return []action{
		w.command(lang.L("Next view"), keys.NextView, view.NextView),
		w.command(lang.L("Previous view"), keys.PreviousView, view.PreviousView),
		{},
		w.cameraAction(lang.L("Zoom in"), keys.MenuZoomIn, (*viewport.Scene).ZoomIn),
		w.cameraAction(lang.L("Zoom out"), keys.MenuZoomOut, (*viewport.Scene).ZoomOut),
		w.cameraAction(lang.L("Fit to the window"), keys.MenuFit, (*viewport.Scene).Fit),
		w.cameraAction(lang.L("Actual size"), keys.MenuActualSize, actualSize),
		{},
		{
			label: lang.L("Block grid"), chord: keys.Bare(keys.Grid), run: w.toggleGrid,
			enabled: func() bool { return w.workspace.Can(view.Grid) },
			checked: func() bool { return w.workspace.Context() != nil && w.workspace.Context().Grid },
		},
		w.command(lang.L("Pin this result"), keys.Bare(keys.Pin), view.Pin),
		{},
		{label: lang.L("Theme"), children: w.themeActions()},
		{label: lang.L("Language"), children: w.languageActions()},
	}
}

func (w *Window) helpActions() []action {
	return []action{
		{label: lang.L("How it works, and shortcuts"), chord: keys.Bare(keys.Help), run: w.showHelp},
		{label: lang.L("Open the sample"), run: w.openSample},
		{},
		{label: lang.L("About NRP Studio"), run: w.showAbout},
	}
}

func (w *Window) toggleGrid() {
	shared := w.workspace.Context()
	shared.Grid = !shared.Grid
	shared.Scene.Refresh()
	w.Changed()
}
