// Package stage is what the workspaces of a picture and of a sequence share: the views with their block panel, the
// grid and the pointer, and the way to attach and to save. Each workspace has its own session, which feeds it states.
package stage

import (
	"image"

	"fyne.io/fyne/v2"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/ui/inspector/block"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// Shown is what a workspace passes on from its stage. It embeds this alone, so that the rest stays out of its API.
type Shown interface {
	view.KeyHolder
	State() app.State
	Tabs() fyne.CanvasObject
	Context() *view.Context
	Figure() fyne.CanvasObject
}

// Stage implements the part of view.Workspace that does not depend on a session.
type Stage struct {
	Deck *view.Deck

	shared    *view.Context
	state     app.State
	grid      *grid
	attaching *job.Job
	clearings int // tells a dialog that what it was opened for is gone

	pointer  image.Point
	pointing bool
}

// New returns an empty stage with these views.
func New(shared *view.Context, views []view.Tab) *Stage {
	s := &Stage{shared: shared, grid: newGrid(shared), attaching: shared.Jobs.NewJob()}
	s.Deck = view.NewDeck(shared, views, block.NewPanel(shared))
	shared.Scene.Overlay = viewport.Stack(s.grid.paint, s.paintDamage, shared.Selection.Paint)
	shared.Scene.OnHover = func(at image.Point, inside bool) {
		s.pointer, s.pointing = at, inside
		s.describePointer()
	}
	return s
}

// Show brings the views up to a state, which may have no document.
func (s *Stage) Show(state app.State) {
	before := describe(s.state.Document)
	s.state = state
	s.grid.follow(state.Result)
	if state.Document != nil {
		s.Deck.Show(state)
	}
	if s.pointing || describe(state.Document) != before {
		s.describePointer()
	}
	s.shared.Host.Changed()
}

// Clear cancels work and lets go of pictures.
func (s *Stage) Clear() {
	s.clearings++
	s.state, s.pointing = app.State{}, false
	s.attaching.Cancel()
	s.grid.follow(nil)
	s.Deck.Hide()
}

func (s *Stage) describePointer() {
	switch describer, own := s.Deck.Current().(view.PixelDescriber); {
	case s.state.Document == nil:
	case !s.pointing:
		s.shared.Host.SetPointer(describe(s.state.Document))
	case own:
		s.shared.Host.SetPointer(describer.DescribePixel(s.pointer))
	default:
		s.shared.Host.SetPointer(wording.Pixel(s.state, s.pointer))
	}
}

func describe(d *app.Document) string {
	if d == nil {
		return ""
	}
	return d.Name + wording.Dot + wording.Document(d)
}

func (s *Stage) paintDamage(c *viewport.Canvas) {
	if s.state.Result == nil {
		return
	}
	for _, damage := range s.state.Result.Damage {
		if !damage.Rect.Empty() {
			c.Hatch(damage.Rect, viewport.DamageColour)
		}
	}
}

// State returns what the views show.
func (s *Stage) State() app.State { return s.state }

// Tabs implements view.Workspace.
func (s *Stage) Tabs() fyne.CanvasObject { return s.Deck.Tabs }

// Context implements view.Workspace.
func (s *Stage) Context() *view.Context { return s.shared }

// Figure implements view.Workspace.
func (s *Stage) Figure() fyne.CanvasObject {
	if s.state.Document == nil {
		return nil
	}
	return s.Deck.Current().Figure()
}

// HoldKey implements view.KeyHolder.
func (s *Stage) HoldKey(key fyne.KeyName, down bool) { s.Deck.HoldKey(key, down) }

// Turn does the commands that go from view to view.
func (s *Stage) Turn(command view.Command) {
	s.Deck.Tabs.Cycle(map[view.Command]int{view.NextView: 1, view.PreviousView: -1}[command])
}
