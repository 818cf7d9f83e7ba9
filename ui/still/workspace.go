// Package still is the workspace of one picture: settings and result at the side, and the views.
package still

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/ui/inspector/block"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// Workspace implements view.Workspace.
type Workspace struct {
	shared    *view.Context
	session   *app.Session
	attaching *job.Job

	sidebar *sidebar
	deck    *view.Deck
	grid    *grid
	content fyne.CanvasObject

	pointer  image.Point
	pointing bool
}

// New returns a workspace without a document, with the settings that preferences remember.
func New(host view.Host, jobs *job.Pool, preferences fyne.Preferences) *Workspace {
	w := &Workspace{shared: view.NewContext(host, jobs), attaching: jobs.NewJob()}
	panel := settings.NewPanel(preferences, func(s compress.Settings) { w.session.SetSettings(s) })
	w.session = app.NewSession(jobs, panel.Settings(), w.refresh)
	w.sidebar, w.grid = newSidebar(panel, w.accept), newGrid(w.shared)
	w.deck = view.NewDeck(w.shared, w.views(), block.NewPanel(w.shared))
	w.content = kit.Frame(kit.Edges{Left: w.sidebar.content}, w.deck.Content)

	scene := w.shared.Scene
	scene.Overlay = viewport.Stack(w.grid.paint, w.paintDamage, w.shared.Selection.Paint)
	scene.Watch(func() { w.session.SetVisible(scene.Frame().Visible()) })
	scene.OnHover = func(at image.Point, inside bool) {
		w.pointer, w.pointing = at, inside
		w.describePointer()
	}
	return w
}

// State returns what the workspace shows.
func (w *Workspace) State() app.State { return w.session.State() }

// SetDocument starts on a document.
func (w *Workspace) SetDocument(d *app.Document) {
	w.Close()
	w.shared.Scene.SetPictureSize(d.Size)
	w.session.SetDocument(d)
	w.describePointer()
}

// IsSource reports whether path is the file of the original.
func (w *Workspace) IsSource(path string) bool {
	d := w.State().Document
	return d != nil && d.SourcePath != "" && safefile.Same(path, d.SourcePath)
}

func (w *Workspace) refresh() {
	state, host := w.State(), w.shared.Host
	w.grid.follow(state.Result)
	if state.Document != nil {
		w.sidebar.show(state)
		w.deck.Show(state)
	}
	switch {
	case !state.Busy:
		host.SetProgress("", 0, nil)
	case state.Settings.Target.IsSet():
		host.SetProgress(lang.L("Searching for the target…"), state.Progress, nil)
	default:
		host.SetProgress(lang.L("Compressing…"), state.Progress, nil)
	}
	if w.pointing {
		w.describePointer()
	}
	host.Changed()
}

func (w *Workspace) describePointer() {
	switch state := w.State(); {
	case state.Document == nil:
	case w.pointing:
		w.shared.Host.SetPointer(wording.Pixel(state, w.pointer))
	default:
		w.shared.Host.SetPointer(state.Document.Name + wording.Dot + wording.Document(state.Document))
	}
}

func (w *Workspace) paintDamage(c *viewport.Canvas) {
	if result := w.State().Result; result != nil {
		for _, damage := range result.Damage {
			c.Hatch(damage.Rect, viewport.DamageColour)
		}
	}
}

func (w *Workspace) accept(o offer) {
	if o == offerOriginal {
		w.attachOriginal()
	} else {
		w.sidebar.settings.Adopt(app.AsLossless(w.State().Settings))
	}
}

func (w *Workspace) adopt(o codec.Options) {
	w.sidebar.settings.Adopt(app.SettingsOf(o, w.State().Settings.Strip))
}

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Tabs implements view.Workspace.
func (w *Workspace) Tabs() fyne.CanvasObject { return w.deck.Tabs }

// Context implements view.Workspace.
func (w *Workspace) Context() *view.Context { return w.shared }

// Figure implements view.Workspace.
func (w *Workspace) Figure() fyne.CanvasObject {
	if w.State().Document == nil {
		return nil
	}
	return w.deck.Current().Figure()
}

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
	case view.NextView:
		w.deck.Tabs.Cycle(1)
	case view.PreviousView:
		w.deck.Tabs.Cycle(-1)
	}
}

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	return w.deck.HandleKey(key) || w.sidebar.settings.Content.Visible() && w.sidebar.settings.HandleKey(key)
}

// HoldKey implements view.KeyHolder.
func (w *Workspace) HoldKey(key fyne.KeyName, down bool) { w.deck.HoldKey(key, down) }

// Close implements view.Workspace. The workspace can be given another document afterwards.
func (w *Workspace) Close() {
	w.pointing = false
	w.attaching.Cancel()
	w.deck.Hide()
	w.session.SetDocument(nil)
}
