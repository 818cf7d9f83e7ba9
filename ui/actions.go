package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

const (
	control      = fyne.KeyModifierShortcutDefault
	controlShift = fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift
)

// action is a line of a menu, with its shortcut. One without a label is a separator.
type action struct {
	label    string
	modifier fyne.KeyModifier
	key      fyne.KeyName
	run      func()
	enabled  func() bool // nil is always
	checked  func() bool
	children []action
	quits    bool
}

func (w *Window) command(label string, modifier fyne.KeyModifier, key fyne.KeyName, command view.Command) action {
	return action{
		label: label, modifier: modifier, key: key,
		run:     func() { w.workspace.Do(command) },
		enabled: func() bool { return w.workspace.Can(command) },
	}
}

func (w *Window) cameraAction(label string, key fyne.KeyName, move func(*viewport.Scene)) action {
	hasCamera := func() bool { return w.workspace.Context() != nil }
	return action{label: label, modifier: control, key: key, run: w.onScene(move), enabled: hasCamera}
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
		{label: lang.L("Open…"), modifier: control, key: fyne.KeyO, run: w.askToOpen},
		{label: lang.L("Open folder…"), modifier: controlShift, key: fyne.KeyO, run: w.askToOpenFolder},
		{label: lang.L("Open numbered frames…"), modifier: controlShift, key: fyne.KeyF, run: w.askToOpenFrames},
		{label: lang.L("Open recent"), children: w.recentActions()},
		w.command(lang.L("Attach original…"), control, fyne.KeyT, view.AttachOriginal),
		{},
		{label: lang.L("Next picture"), key: fyne.KeyPageDown, run: func() { w.browse(1) }, enabled: canBrowse},
		{label: lang.L("Previous picture"), key: fyne.KeyPageUp, run: func() { w.browse(-1) }, enabled: canBrowse},
		{},
		w.command(lang.L("Save as .nrp…"), control, fyne.KeyS, view.Save),
		w.command(lang.L("Export picture…"), control, fyne.KeyE, view.Export),
		{
			label: lang.L("Export view…"), modifier: controlShift, key: fyne.KeyE,
			run: w.ExportView, enabled: func() bool { return w.workspace.Figure() != nil },
		},
		{},
		{label: lang.L("Quit"), modifier: control, key: fyne.KeyQ, run: w.quit, quits: true},
	}
}

func (w *Window) viewActions() []action {
	return []action{
		w.command(lang.L("Next view"), control, fyne.KeyRight, view.NextView),
		w.command(lang.L("Previous view"), control, fyne.KeyLeft, view.PreviousView),
		{},
		w.cameraAction(lang.L("Zoom in"), fyne.KeyEqual, (*viewport.Scene).ZoomIn),
		w.cameraAction(lang.L("Zoom out"), fyne.KeyMinus, (*viewport.Scene).ZoomOut),
		w.cameraAction(lang.L("Fit to the window"), fyne.Key0, (*viewport.Scene).Fit),
		w.cameraAction(lang.L("Actual size"), fyne.Key1, actualSize),
		{},
		{
			label: lang.L("Block grid"), key: fyne.KeyG, run: w.toggleGrid,
			enabled: func() bool { return w.workspace.Can(view.Grid) },
			checked: func() bool { return w.workspace.Context() != nil && w.workspace.Context().Grid },
		},
		w.command(lang.L("Pin this result"), 0, fyne.KeyP, view.Pin),
		{},
		{label: lang.L("Theme"), children: w.themeActions()},
		{label: lang.L("Language"), children: w.languageActions()},
	}
}

func (w *Window) helpActions() []action {
	return []action{
		{label: lang.L("How it works, and shortcuts"), key: fyne.KeyF1, run: w.showHelp},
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
