package still

import (
	"image"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/compress"
	"nrp-studio/app/search"
	"nrp-studio/codec"
)

// tour is the way from any view to a block under the papers' method, and back.
type tour struct {
	before  *compress.Settings // what the user had, while the method is still the tour's
	waiting bool               // for the result whose block is to be opened
}

// followTour keeps the button beside the view's sentence up to date, and opens the block once there is one.
func (w *Workspace) followTour(state app.State) {
	if state.Document == nil || state.Settings.Options.Method != codec.NRP {
		w.tour = tour{}
	}
	switch {
	case state.Document == nil || state.Document.Source == nil:
		w.stage.Deck.Invite("", nil)
	case w.tour.before != nil:
		w.stage.Deck.Invite(lang.L("Back to my settings"), w.endTour)
	default:
		w.stage.Deck.Invite(lang.L("See the papers' method"), w.startTour)
	}
	if result := state.Result; w.tour.waiting && !state.Busy && result != nil && result.Options.Method == codec.NRP {
		const zoom = 8 // at which Runs draws the runs
		shared := w.Context()
		w.tour.waiting = false
		shared.Selection.SetChannel(0)
		shared.Showcase(result, shared.Scene.Frame().Visible(), func(at image.Point) {
			shared.Selection.Select(at)
			shared.Scene.LookAt(image.Rectangle{Min: at, Max: at}, zoom)
		})
	}
}

func (w *Workspace) startTour() {
	state := w.State()
	if state.Settings.Options.Method != codec.NRP {
		// A target was set for another method, and blocks of 8 have room for their numbers.
		papers := state.ShownSettings()
		papers.Target, papers.Options = search.Target{}, codec.Options{Method: codec.NRP, Quality: papers.Options.Quality}
		w.side.settings.Set(papers) // not remembered, or the next start would write files five times as large
		w.session.SetSettings(papers)
		w.tour.before = &state.Settings
	}
	w.tour.waiting = true
	w.followTour(w.State())
}

func (w *Workspace) endTour() {
	w.Context().Selection.Clear()
	w.Context().Scene.Fit()
	w.side.settings.Adopt(w.ownSettings())
}

// ownSettings undoes what the tour has changed. A choice of metadata or size that was made meanwhile stays.
func (w *Workspace) ownSettings() compress.Settings {
	s := w.State().Settings
	if before := w.tour.before; before != nil {
		s.Options, s.Target = before.Options, before.Target
	}
	return s
}
