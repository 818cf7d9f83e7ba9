// Package sequence is the workspace for frames: their settings, views and timeline.
package sequence

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/compare"
	"nrp-studio/ui/errormap"
	"nrp-studio/ui/internal/stage"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

// Workspace shows one sequence. It implements view.Workspace.
type Workspace struct {
	shown
	stage     *stage.Stage
	session   *timeline.Session
	side      *side
	transport *transport
	content   *fyne.Container

	preferences fyne.Preferences
}

type shown = stage.Shown

// New returns the workspace of a session that has not started. openStill opens an animation as a picture instead.
func New(host view.Host, jobs *job.Pool, preferences fyne.Preferences, session *timeline.Session, openStill func()) *Workspace {
	w := &Workspace{stage: stage.New(view.NewContext(host, jobs), views()), session: session, preferences: preferences}
	w.shown = w.stage
	w.side, w.transport = newSide(session, preferences, jobs, openStill, w.attach), newTransport(session, host)
	w.content = kit.Frame(kit.Edges{Left: w.side.Content}, kit.Frame(kit.Edges{Bottom: w.transport.content}, w.stage.Deck.Content))
	w.Context().Scene.SetPictureSize(session.Info.Size)
	session.OnChange, session.OnError = w.refresh, host.ShowError
	return w
}

func views() []view.Tab {
	return []view.Tab{
		{Title: lang.L("Compare"), New: func(shared *view.Context) view.View { return compare.NewView(shared, nil) }},
		{Title: lang.L("Error"), New: errormap.NewView},
		{Title: lang.L("Difference"), New: frameMap{
			draw: drawDifference, hasGain: true,
			sentence: lang.L("What %s adds to the frame before to make this one: orange is lighter, blue darker."),
		}.newView},
		{Title: lang.L("Mask"), New: frameMap{
			draw: drawMask, sentence: lang.L("The samples that %s changes in this frame. The rest are kept from the frame before."),
		}.newView},
		{Title: lang.L("Signs"), New: frameMap{
			draw: drawSigns, sentence: lang.L("Whether each sample that %s changes in this frame gets lighter or darker."),
		}.newView},
		{Title: lang.L("Runs"), New: frameMap{
			draw: drawRuns, sentence: lang.L("The mask of %s as runs of changed and of kept samples: the longer they are, the less it costs."),
		}.newView},
	}
}

// Start shows the first frame and starts encoding, once the workspace is in the window.
func (w *Workspace) Start() { w.session.Start(w.Context().Jobs) }

func (w *Workspace) refresh() {
	state, host := &w.session.State, w.Context().Host
	w.side.show(state)
	w.transport.show(state)
	w.stage.Show(state.Picture())
	if state.Encoding {
		label := fmt.Sprintf(lang.L("Encoding frame %d of %d"), min(len(state.Frames)+1, state.Count), state.Count)
		host.SetProgress(label, float64(len(state.Frames))/float64(state.Count), w.session.StopEncoding)
	} else {
		host.SetProgress("", 0, nil)
	}
}

// Content implements view.Workspace.
func (w *Workspace) Content() fyne.CanvasObject { return w.content }

// Can implements view.Workspace.
func (w *Workspace) Can(command view.Command) bool {
	switch command {
	case view.Save, view.Export, view.Grid, view.NextView, view.PreviousView:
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
	default:
		w.stage.Turn(command)
	}
}

// HandleKey implements view.Workspace. A key that means something in the view does so here too, as for a picture.
func (w *Workspace) HandleKey(key fyne.KeyName) bool {
	panel := w.side.settings
	return w.stage.Deck.HandleKey(key) || w.transport.handleKey(key, w.arrowsAreFree()) || panel != nil && panel.HandleKey(key)
}

// arrowsAreFree reports whether there is neither a selection to move nor a picture to pan.
func (w *Workspace) arrowsAreFree() bool {
	_, selected := w.Context().Selection.At()
	frame := w.Context().Scene.Frame()
	return !selected && frame.Visible().Dx() >= frame.Picture.X
}

// Close implements view.Workspace.
func (w *Workspace) Close() {
	w.side.measuring.Cancel()
	w.stage.Clear()
	w.session.Close()
}
