// Package view is the contract between the window and the things that it shows.
// Everything in it belongs to the window's thread; background work goes through Context.Jobs.
package view

import (
	"image"

	"fyne.io/fyne/v2"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/ui/viewport"
)

// Context is what the views of one workspace share.
type Context struct {
	Host      Host
	Jobs      *job.Pool
	Scene     *viewport.Scene
	Selection *Selection
	Grid      bool // the user wants the block grid on every viewport

	deck    *Deck
	seeking *job.Job
}

// NewContext returns a context in which a click on any viewport selects, and the selection is outlined on all.
func NewContext(host Host, jobs *job.Pool) *Context {
	c := &Context{Host: host, Jobs: jobs, Scene: viewport.NewScene(), Selection: &Selection{}, seeking: jobs.NewJob()}
	c.Scene.OnTap = c.Selection.Select
	c.Scene.Overlay = c.Selection.Paint
	c.Selection.Watch(c.Scene.Refresh)
	return c
}

// Follower is a part of the window that follows the state while it is in sight.
type Follower interface {
	// Show is called when the part comes into sight and after every change of state, which always has a Document.
	// It is called often: compare state.Result with the last one before starting work.
	Show(state app.State)
	// Hide is called when the part goes out of sight. It cancels work and lets go of pictures.
	Hide()
}

// View is one tab of the window.
type View interface {
	Follower
	// Controls is one row above the figure, at most 960 wide, or nil.
	Controls() fyne.CanvasObject
	// Figure is the picture or chart with its legend. Export view saves it as a PNG.
	Figure() fyne.CanvasObject
}

// Panel lies under the figure of every view while a block is selected.
type Panel interface {
	Follower
	Content() fyne.CanvasObject
}

// PixelDescriber is a view that shows other pictures than the original and the result, and names them in the status.
type PixelDescriber interface {
	DescribePixel(at image.Point) string
}

// KeyHandler is a view or panel that has bare keys of its own. It is asked before the window acts on a key.
type KeyHandler interface {
	HandleKey(key fyne.KeyName) (handled bool)
}

// KeyHolder is a view or workspace that acts for as long as a key is held down.
type KeyHolder interface {
	HoldKey(key fyne.KeyName, down bool)
}
