// Package still is the workspace of one picture: settings and result at the side, and the views.
package still

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/app/safefile"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/view"
)

// Workspace implements view.Workspace.
type Workspace struct {
	shown
	stage   *stage.Stage
	session *app.Session
	side    *side
	tour    tour
	content fyne.CanvasObject

	preferences fyne.Preferences
	closings    int // tells a dialog that its picture is gone, which a resized one is not
}

type shown = stage.Shown

// New returns a workspace without a document, with the settings that preferences remember.
func New(host view.Host, jobs *job.Pool, preferences fyne.Preferences) *Workspace {
	w, shared := &Workspace{preferences: preferences}, view.NewContext(host, jobs)
	panel := settings.NewPanel(preferences, func(s compress.Settings) { w.session.SetSettings(s) })
	w.session = app.NewSession(jobs, panel.Settings(), w.refresh)
	w.side, w.stage = newSide(panel), stage.New(shared, w.views())
	w.shown = w.stage
	w.content = kit.Frame(kit.Edges{Left: w.side.Content}, w.stage.Deck.Content)
	shared.Scene.Watch(func() { w.session.SetVisible(shared.Scene.Frame().Visible()) })
	return w
}

// State returns what the workspace shows.
func (w *Workspace) State() app.State { return w.session.State() }

// SetDocument starts on a document.
func (w *Workspace) SetDocument(d *app.Document) {
	w.Close()
	w.Context().Scene.SetPictureSize(d.Size)
	w.session.SetDocument(d)
}

// IsSource reports whether path is the file of the original.
func (w *Workspace) IsSource(path string) bool {
	d := w.State().Document
	return d != nil && d.SourcePath != "" && safefile.Same(path, d.SourcePath)
}

func (w *Workspace) refresh() {
	state, host := w.State(), w.Context().Host
	if d := state.Document; d != nil {
		if scene := w.Context().Scene; d.Size != scene.Frame().Picture { // it has been resized
			w.stage.Clear()
			scene.SetPictureSize(d.Size)
		}
		w.showSide(state)
	}
	switch {
	case !state.Busy:
		host.SetProgress("", 0, nil)
	case state.Settings.Target.IsSet():
		host.SetProgress(lang.L("Searching for the target…"), state.Progress, nil)
	default:
		host.SetProgress(lang.L("Compressing…"), state.Progress, nil)
	}
	w.stage.Show(state)
	w.followTour(state)
}

func (w *Workspace) adopt(o codec.Options) {
	s := w.State().Settings
	s.Options, s.Target = app.SettingsOf(o, s.Strip).Options, search.Target{}
	w.side.settings.Adopt(s)
}

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Can implements view.Workspace.
func (w *Workspace) Can(command view.Command) bool {
	state := w.State()
	switch command {
	case view.Save, view.Export, view.Grid:
		return state.Result != nil || state.Busy
	case view.AttachOriginal:
		return state.Document != nil && state.Document.Opened != nil
	case view.Pin:
		return state.Result != nil && state.Document.Original != nil
	default:
		return command == view.NextView || command == view.PreviousView
	}
}

// Do implements view.Workspace.
func (w *Workspace) Do(command view.Command) {
	switch command {
	case view.Save:
		w.save()
	case view.Export:
		w.export()
	case view.AttachOriginal:
		w.attachOriginal()
	case view.Pin:
		w.session.Pin()
	default:
		w.stage.Turn(command)
	}
}

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	return w.stage.Deck.HandleKey(key) || w.side.settings.Content.Visible() && w.side.settings.HandleKey(key)
}

// Close implements view.Workspace. The workspace can be given another document afterwards.
func (w *Workspace) Close() {
	touring, own := w.tour.before != nil, w.ownSettings()
	w.closings++
	w.side.saved = nil
	w.stage.Clear()
	if w.session.SetDocument(nil); touring {
		w.side.settings.Adopt(own)
	}
}
