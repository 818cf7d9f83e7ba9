// Package sequence is the workspace for frames: their settings, views and timeline.
package sequence

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/wording"
)

// Workspace shows one sequence. It implements view.Workspace.
type Workspace struct {
	shared    *view.Context
	session   *timeline.Session
	attaching *job.Job

	sidebar   *sidebar
	deck      *view.Deck
	transport *transport
	content   *fyne.Container

	pointer   image.Point
	pointedAt bool
}

// New returns the workspace of a session that has not started. openStill opens an animation as a picture instead.
func New(host view.Host, jobs *job.Pool, preferences fyne.Preferences, session *timeline.Session, openStill func()) *Workspace {
	w := &Workspace{shared: view.NewContext(host, jobs), session: session, attaching: jobs.NewJob()}
	tabs := []view.Tab{{Title: lang.L("Compare"), New: func(shared *view.Context) view.View { return newCompareView(shared, session) }}}
	for _, m := range frameMaps() {
		tabs = append(tabs, view.Tab{Title: m.title, New: func(shared *view.Context) view.View { return newMapView(shared, session, m) }})
	}
	w.deck = view.NewDeck(w.shared, tabs, newBlockPanel(w.shared, session))
	w.sidebar, w.transport = newSidebar(session, preferences, jobs, openStill), newTransport(session, host)
	w.content = kit.Frame(kit.Edges{Left: w.sidebar.content}, kit.Frame(kit.Edges{Bottom: w.transport.content}, w.deck.Content))
	w.shared.Scene.SetPictureSize(session.Info.Size)
	w.shared.Scene.OnHover = w.point
	session.OnChange, session.OnError = w.refresh, host.ShowError
	return w
}

// Start shows the first frame and starts encoding, once the workspace is in the window.
func (w *Workspace) Start() { w.session.Start(w.shared.Jobs) }

// pictureState is the frame in view as a picture. The views read the rest from the session.
func (w *Workspace) pictureState() app.State {
	state := app.State{Document: &app.Document{Name: w.session.Name, Size: w.session.Info.Size}}
	if shot := w.session.Shot; shot != nil {
		state.Document.Original, state.Result = shot.Original, &app.Result{Pixels: *shot.Decoded}
	}
	return state
}

func (w *Workspace) refresh() {
	state := &w.session.State
	w.sidebar.show(state)
	w.transport.show(state)
	w.deck.Show(w.pictureState())
	if state.Encoding {
		label := fmt.Sprintf(lang.L("Encoding frame %d of %d"), min(len(state.Frames)+1, state.Count), state.Count)
		w.shared.Host.SetProgress(label, float64(len(state.Frames))/float64(state.Count), w.session.StopEncoding)
	} else {
		w.shared.Host.SetProgress("", 0, nil)
	}
	if w.pointedAt {
		w.point(w.pointer, true)
	}
}

// point tells the status bar about the pixel under the pointer.
func (w *Workspace) point(at image.Point, inside bool) {
	text := ""
	if w.pointer, w.pointedAt = at, inside; inside {
		text = wording.Pixel(w.pictureState(), at)
	}
	w.shared.Host.SetPointer(text)
}

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Tabs implements view.Workspace.
func (w *Workspace) Tabs() fyne.CanvasObject { return container.NewHBox(w.deck.Tabs) }

// Context implements view.Workspace.
func (w *Workspace) Context() *view.Context { return w.shared }

// Figure implements view.Workspace.
func (w *Workspace) Figure() fyne.CanvasObject { return w.deck.Current().Figure() }

// Can implements view.Workspace.
func (w *Workspace) Can(command view.Command) bool {
	switch command {
	case view.Save, view.Export, view.NextView, view.PreviousView:
		return true
	case view.AttachOriginal:
		return w.session.Stored
	default:
		return false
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
		w.attach()
	case view.NextView:
		w.deck.Tabs.Cycle(1)
	case view.PreviousView:
		w.deck.Tabs.Cycle(-1)
	}
}

// HandleKey implements view.Workspace.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	panel := w.sidebar.settings
	return w.transport.handleKey(key, w.arrowsAreFree()) || w.deck.HandleKey(key) || panel != nil && panel.HandleKey(key)
}

// arrowsAreFree reports whether there is neither a selection to move nor a picture to pan.
func (w *Workspace) arrowsAreFree() bool {
	_, selected := w.shared.Selection.At()
	frame := w.shared.Scene.Frame()
	return !selected && frame.Visible().Dx() >= frame.Picture.X
}

// Close implements view.Workspace.
func (w *Workspace) Close() {
	w.attaching.Cancel()
	w.sidebar.measuring.Cancel()
	w.deck.Hide()
	w.session.Close()
}
