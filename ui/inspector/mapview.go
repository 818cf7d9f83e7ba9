// Package inspector holds the views that show where the bits go: Bit planes, Runs, Bits and File.
package inspector

import (
	"fmt"
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// mapView is what the views share: a map of the picture with a legend, a chart beside it, and the work behind them.
type mapView struct {
	*view.Context
	state app.State
	work  *job.Job

	controls *fyne.Container
	figure   *fyne.Container
	picture  *viewport.Viewport
	legend   *legend.Legend
	meter    *kit.Meter
	readout  *kit.Text
	read     func(at image.Point) string // what the map holds at a pixel; may be nil
	side     *fyne.Container

	explanation   view.Explanation
	untransformed *app.Result // found to be coded as pixels, or nearly so, although its method has a transform
}

// start lays the view out. update is called whenever the state or the selection may have changed.
func (v *mapView) start(shared *view.Context, update func(), controls ...fyne.CanvasObject) {
	v.Context, v.work = shared, shared.Jobs.NewJob()
	v.picture, v.legend, v.meter = shared.Scene.NewViewport(), legend.New(), kit.NewMeter()
	v.readout = kit.NewText("").With(kit.Shorten)
	v.readout.Alignment = fyne.TextAlignTrailing
	v.controls = kit.Frame(kit.Edges{Left: kit.Row(controls...)}, v.readout)
	v.picture.OnHover = func(at image.Point, inside bool) {
		text := ""
		if inside && v.read != nil {
			text = v.read(at)
		}
		v.readout.SetText(text)
	}
	shared.Selection.Watch(update)
}

// arrange makes the figure: body with a chart at its side, over the legend.
func (v *mapView) arrange(body, side fyne.CanvasObject) {
	v.side = kit.Frame(kit.Edges{Left: widget.NewSeparator()}, side)
	// The legend may be cut off, so that a long one never widens the window.
	below := kit.Frame(kit.Edges{Top: widget.NewSeparator()}, container.NewHScroll(v.legend))
	v.figure = container.NewStack(kit.Frame(kit.Edges{Right: v.side, Bottom: below}, body), container.NewVBox(v.meter))
}

func (v *mapView) Controls() fyne.CanvasObject { return v.controls }

func (v *mapView) Figure() fyne.CanvasObject { return v.figure }

// Explain implements view.Explainer.
func (v *mapView) Explain(app.State) view.Explanation { return v.explanation }

func (v *mapView) say(e view.Explanation) {
	v.explanation = e
	v.Reexplain()
}

// hasCoefficients reports whether a channel has any, as far as is known.
func (v *mapView) hasCoefficients(channel int) bool {
	return v.state.Result != v.untransformed && v.state.Result.Survey.HasCoefficients(channel)
}

// gatherNumbers is gather for work on n. If those turn out to be coefficients that the file lacks, it calls update instead.
func (v *mapView) gatherNumbers(n numbers, update func(), work func(job.Task, survey.Progress) (show func(), err error)) {
	v.gather(func(task job.Task, progress survey.Progress) (show func(), err error) {
		if n.ofCoefficients() && n.result.Survey.AllAsPixels(task) {
			return func() { v.untransformed = n.result; update() }, nil
		}
		return work(task, progress)
	})
}

// channel is the selection's, or the last that the picture has.
func (v *mapView) channel() int { return min(v.Selection.Channel(), v.state.Result.CodedChannels()-1) }

// gather runs work in place of any that is running, and then what it returns, on the window's thread.
func (v *mapView) gather(work func(job.Task, survey.Progress) (show func(), err error)) {
	// The old map stays until the new one comes, unless the two together would take too much memory.
	const huge = 40_000_000
	if size := v.state.Document.Size; size.X*size.Y > huge {
		v.read = nil
		v.picture.SetLayers()
	}
	v.work.Start(func(task job.Task) {
		const unnoticed = 200 * time.Millisecond
		start := time.Now()
		show, err := work(task, func(share float64) {
			if time.Since(start) > unnoticed {
				task.Update(func() {
					v.meter.SetShare(share)
					v.readout.SetText(fmt.Sprintf(lang.L("Reading the file… %.0f%%"), 100*share))
				})
			}
		})
		task.Post(func() {
			v.meter.SetShare(0)
			v.readout.SetText("")
			if err != nil {
				v.Host.ShowError(err)
				return
			}
			v.read = nil
			show()
			kit.Arrange(v.controls, v.figure)
		})
	})
}

func (v *mapView) forget() {
	v.work.Cancel()
	v.state, v.read, v.untransformed = app.State{}, nil, nil
	v.meter.SetShare(0)
	v.readout.SetText("")
	v.picture.SetLayers()
}

// cramped reports whether the enlarged block panel has left a chart too little height, and says so in its place.
func cramped(p *sketch.Pen) bool {
	const leastHeight = 150
	if p.Area().H >= leastHeight {
		return false
	}
	p.Text(p.Area(), lang.L("Shrink the block panel to see the chart."), p.Caption().At(sketch.Middle))
	return true
}

// heatLayer paints a map of blocks. Once they are large on the screen it draws their edges and, given text, their numbers.
// It belongs on a worker.
func heatLayer(m *survey.BlockMap, text func(block image.Rectangle, value float64) string) viewport.Layer {
	const leastZoom, leastSide = 3, 28
	return viewport.Stack(viewport.Mapped(pyramid.New(m.Shades), legend.Viridis.Palette(0, 0xff)), func(c *viewport.Canvas) {
		if c.Zoom < leastZoom || text == nil {
			return
		}
		for block, value := range m.In(c.Visible()) {
			if float64(block.Dx())*c.Zoom >= leastSide && c.LabelFits(block.Dy(), 1) {
				c.GridCell(block)
				c.Label(block, text(block, value))
			}
		}
	})
}

func densityText(top float64) func(image.Rectangle, float64) string {
	decimals := 1
	if top < 2 {
		decimals = 2
	}
	return func(_ image.Rectangle, value float64) string { return fmt.Sprintf("%.*f", decimals, value) }
}

func setHeatScale(l *legend.Legend, title string, top float64) {
	l.SetScale(title, legend.Viridis, "0", fmt.Sprintf("%.4g", top/2), fmt.Sprintf("%.4g+", top))
}

// planeStep is the direction in which a key goes through the planes, or 0.
func planeStep(key fyne.KeyName) int {
	return map[fyne.KeyName]int{keys.PreviousPlane: -1, keys.NextPlane: 1}[key]
}
