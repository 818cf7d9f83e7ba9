package inspector

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// runsRequest is all that the Runs view is made from. For pixels, survey.AllPlanes asks for runs of equal pixels.
type runsRequest struct {
	numbers
	plane int
}

func (r runsRequest) ofEqualPixels() bool {
	return r.source.Pixels != nil && r.plane == survey.AllPlanes
}

type runsView struct {
	mapView
	asked   runsRequest
	plane   int
	offered []int // the plane of each option

	near     bool   // the zoom is large enough for the runs themselves
	setLayer func() // and its legend, for that zoom; may be nil
	zoom     *kit.Button

	channels, planes *kit.Choice
	histogram        histogram
	chart            *sketch.Drawing
}

// NewRunsView returns the Runs view.
func NewRunsView(shared *view.Context) view.View {
	v := &runsView{plane: survey.AllPlanes}
	v.channels = kit.NewChoice(nil, shared.Selection.SetChannel)
	v.planes = kit.NewChoice(nil, func(index int) { v.plane = v.offered[index]; v.update() })
	v.chart = sketch.NewDrawing(fyne.NewSize(264, 0), func(p *sketch.Pen) { v.histogram.draw(p) })
	v.zoom = kit.NewButton("", nil, v.toggleZoom)
	v.start(shared, v.update, v.planes, v.channels, v.zoom)
	shared.Scene.Watch(v.followZoom)
	v.arrange(v.picture, v.chart)
	return v
}

func (v *runsView) Show(state app.State) {
	v.state = state
	v.update()
}

func (v *runsView) Hide() {
	v.forget()
	v.asked, v.histogram = runsRequest{}, histogram{}
	v.setLayer = nil
}

func (v *runsView) nearZoom() float64 {
	if v.asked.ofEqualPixels() {
		return pixelRunsZoom
	}
	return pathZoom
}

func (v *runsView) followZoom() {
	if v.asked.result != nil && v.near != (v.Scene.Frame().Zoom >= v.nearZoom()) {
		v.describe()
	}
}

func (v *runsView) describe() {
	was := v.near
	if v.near = v.Scene.Frame().Zoom >= v.nearZoom(); v.near {
		v.zoom.SetText(lang.L("Whole picture"))
	} else {
		v.zoom.SetText(lang.L("Zoom in to the runs"))
	}
	if v.setLayer != nil && v.near != was {
		v.setLayer()
	}
	kit.Arrange(v.controls)
	v.say(v.explain())
}

func (v *runsView) toggleZoom() {
	const readable = 16
	at, selected := v.Selection.At()
	lookAt := func(at image.Point) { v.Scene.LookAt(image.Rectangle{Min: at, Max: at}, readable) }
	switch {
	case v.near:
		v.Scene.Fit()
	case selected:
		lookAt(at)
	case v.asked.result != nil:
		v.Showcase(v.asked.result, v.Scene.Frame().Visible(), lookAt)
	}
}

func (v *runsView) explain() view.Explanation {
	r, method := v.asked, v.asked.result.Options.Method
	e := view.Explanation{More: lang.L("Each bit plane of a block is read diagonal by diagonal, each from its upper end. The nrp and " +
		"aop methods store only the lengths of its runs: few long ones cost little. Zoomed in, the number where a run starts is " +
		"its length.")}
	if r.ofEqualPixels() {
		e.More = lang.L("The polyadic method stores each run as a length and a colour, which suits flat drawings and " +
			"does not suit photos. Zoomed in, each run is outlined and numbered.")
	}
	switch {
	case r.ofEqualPixels() && method == codec.Polyadic:
		e.Sentence = lang.L("A run is a stretch of equal pixels, stored as a length and a colour. Long runs are bright, and " +
			"cost least.")
	case r.ofEqualPixels():
		e.Sentence = lang.L("A run is a stretch of equal pixels. Long runs are bright and compress well, though this file " +
			"stores no list of them.")
	case !r.ofCoefficients():
		e.Sentence = lang.L("A run is a stretch of equal bits. These are the runs in one plane of the pixels, which this " +
			"file does not store.")
	case v.near:
		e.Sentence = lang.L("A run is a stretch of equal bits. Here each block's scan path is cut into its runs.")
	default:
		e.Sentence = lang.L("A run is a stretch of equal bits. Bright blocks have many short runs, so they cost the most.")
	}
	switch {
	case !r.ofCoefficients():
	case method == codec.NRP || method == codec.AOP:
		e.Sentence += " " + lang.L("The file stores their lengths.")
	default:
		e.Sentence += " " + lang.L("Only nrp and aop store these runs.")
		if method == codec.Weighted {
			e.Offer = lang.L("Switch to nrp")
		}
	}
	return e
}

func (v *runsView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	r := runsRequest{numbers{result, survey.Source{Channel: v.channel()}}, v.plane}
	if !v.hasCoefficients(r.source.Channel) {
		r.source.Pixels = result.Stored
	}
	if r == v.asked {
		return
	}
	v.asked = r
	transform, names := v.hasCoefficients(0), label.Samples(result.Stored.Format)
	if transform {
		names = label.Coded(result)
	}
	v.channels.Set(names, r.source.Channel)
	kit.SetVisible(v.channels, len(names) > 1 && (transform || !r.ofEqualPixels()))
	v.describe()
	v.gatherNumbers(r.numbers, v.update, func(task job.Task, progress survey.Progress) (show func(), err error) {
		planes, err := result.Survey.Planes(task, r.source, progress)
		if err != nil {
			return nil, err
		}
		const nearlyAll = 0.95 // the map of a screenshot's few coefficients would be blank
		if r.ofCoefficients() && shareAsPixels(result) > nearlyAll {
			return func() { v.untransformed = result; v.update() }, nil
		}
		if !slices.Contains(planes, r.plane) {
			r.plane = survey.AllPlanes
		}
		task.Post(func() {
			v.asked.plane, v.plane = r.plane, r.plane
			v.offer(r, planes)
			v.describe()
		})
		if r.ofEqualPixels() {
			return v.mapPixelRuns(task, result, progress)
		}
		return v.mapPlaneRuns(task, r, names[r.source.Channel], progress)
	})
}

func (v *runsView) offer(r runsRequest, planes []int) {
	v.offered = append([]int{survey.AllPlanes}, planes...)
	options := make([]string, len(v.offered))
	for i, plane := range v.offered {
		if options[i] = label.ShortPlane(plane); plane < 0 || i == 1 {
			options[i] = label.Plane(plane)
		}
	}
	if r.source.Pixels != nil {
		options[0] = lang.L("Equal pixels")
	}
	v.planes.Set(options, slices.Index(v.offered, r.plane))
}

func (v *runsView) mapPlaneRuns(task job.Task, r runsRequest, channel string, progress survey.Progress) (show func(), err error) {
	runs, lengths, err := r.result.Survey.Runs(task, r.source, r.plane, progress)
	if err != nil {
		return nil, err
	}
	density, err := runs.PerPixel(task)
	if err != nil {
		return nil, err
	}
	drawn := r.plane
	if drawn == survey.AllPlanes {
		drawn = 0 // a path goes through one plane, and this one has the most runs
	}
	hidden, err := r.cover(task)
	far, near := hidden.over(heatLayer(density, densityText(density.Top))), hidden.over(pathsLayer(r.numbers, drawn))
	return func() {
		v.setLayer = func() {
			if !v.near {
				title := fmt.Sprintf(lang.L("%s of %s: runs per pixel, by block"), label.Plane(r.plane), channel)
				v.picture.SetLayers(far)
				setHeatScale(v.legend, hidden.title(title), density.Top)
				return
			}
			title := fmt.Sprintf(lang.L("%s of %s, scanned diagonal by diagonal from each block's top left"), label.Plane(drawn), channel)
			v.picture.SetLayers(near)
			v.legend.SetKeys(title, hidden.keys(
				legend.Key{Colour: runColours[1], Label: lang.L("run of ones")}, legend.Key{Colour: runColours[0], Label: lang.L("run of zeros")},
				legend.Key{Colour: tailColour, Label: lang.L("zeros to the end")}, legend.Key{Colour: legend.Greys.At(0),
					Label: lang.L("no such plane")},
			)...)
		}
		v.setLayer()
		v.read = func(at image.Point) string {
			return fmt.Sprintf(lang.L("Runs in this block: %.0f, or %.2f per pixel"), runs.At(at), density.At(at))
		}
		v.histogram = histogram{lengths: lengths}
		v.chart.Refresh()
	}, err
}

func (v *runsView) mapPixelRuns(task job.Task, result *app.Result, progress survey.Progress) (show func(), err error) {
	runs, lengths, err := result.Survey.PixelRuns(task, progress)
	return func() {
		v.setLayer = nil
		v.picture.SetLayers(pixelRunsLayer(runs, result.Shown))
		v.legend.SetScale(lang.L("Length of the run of equal pixels, in pixels, over the picture"), legend.Viridis,
			"1", "2", "4", "8", "16", "32", "64", "128")
		v.read = func(at image.Point) string {
			if !at.In(result.Stored.Bounds()) {
				return ""
			}
			length, _ := runs.At(at.X, at.Y)
			return fmt.Sprintf(lang.L("Length of this run: %d"), length)
		}
		v.histogram = histogram{lengths: lengths, ofPixels: true}
		v.chart.Refresh()
	}, err
}

const pixelRunsZoom = 8

func pixelRunColour(length int) color.NRGBA {
	return legend.Viridis.At(math.Log2(float64(length)) / math.Log2(survey.LongestPixelRun))
}

// pixelRunsLayer colours each run by its length, with the picture showing through in grey so that the legend holds.
// Once there is room, it shows the picture itself, with each run outlined, underlined in its colour and numbered.
func pixelRunsLayer(runs survey.PixelRuns, shown *pyramid.Pyramid) viewport.Layer {
	var colours [survey.LongestPixelRun + 1]color.NRGBA
	for length := 1; length < len(colours); length++ {
		colours[length] = pixelRunColour(length)
	}
	pixels, picture := shown.Base(), viewport.Picture(shown)
	overview := viewport.Sampled(func(x, y int) color.NRGBA {
		if x >= pixels.Width || y >= pixels.Height {
			return color.NRGBA{}
		}
		length, _ := runs.At(x, y)
		return overGrey(colours[length], pixels, x, y)
	})
	return func(c *viewport.Canvas) {
		if c.Zoom < pixelRunsZoom {
			overview(c)
			return
		}
		picture(c)
		visible := c.Visible().Intersect(pixels.Bounds())
		for y := visible.Min.Y; y < visible.Max.Y; y++ {
			for x := max(visible.Min.X-survey.LongestPixelRun, 0); x < visible.Max.X; x++ {
				length, first := runs.At(x, y)
				if run := image.Rect(x, y, x+length, y+1); first && run.Overlaps(visible) {
					line := c.ToScreen(run)
					line.Min = image.Pt(line.Min.X+2, line.Max.Y-line.Dy()/5-1)
					c.FillScreen(line, colours[length])
					c.GridCell(run)
					if length > 1 {
						c.Label(run.Intersect(visible), strconv.Itoa(length))
					}
				}
			}
		}
	}
}

func (v *runsView) HandleKey(key fyne.KeyName) bool {
	switch {
	case planeStep(key) != 0:
		v.planes.Cycle(planeStep(key))
	case key == keys.NextChannel && v.channels.Visible():
		v.channels.Cycle(1)
	default:
		return false
	}
	return true
}
