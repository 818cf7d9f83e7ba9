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
	v.start(shared, v.update, v.planes, v.channels)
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
}

func (v *runsView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	r := runsRequest{numbers{result, survey.Source{Channel: v.channel()}}, v.plane}
	if !result.Survey.HasCoefficients(r.source.Channel) {
		r.source.Pixels = result.Stored
	}
	if r == v.asked {
		return
	}
	v.asked = r
	transform := result.Options.Method.IsTransform()
	names := label.Channels(result.Stored.Format, result.Options.Method)
	v.channels.Set(names, r.source.Channel)
	kit.SetVisible(v.channels, len(names) > 1 && (transform || !r.ofEqualPixels()))
	v.gather(func(task job.Task, progress survey.Progress) (show func(), err error) {
		planes, err := result.Survey.Planes(task, r.source, progress)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(planes, r.plane) {
			r.plane = survey.AllPlanes
		}
		task.Post(func() { v.offer(r, planes) })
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
	layer := heatLayer(runs, func(_ image.Rectangle, count float64) string { return strconv.Itoa(int(count)) })
	return func() {
		title := fmt.Sprintf(lang.L("%s of %s: runs per block"), label.Plane(r.plane), channel)
		if r.source.Pixels != nil {
			title += fmt.Sprintf(" %d×%d", survey.PixelBlockSide, survey.PixelBlockSide)
		}
		v.picture.SetLayers(layer)
		setHeatScale(v.legend, title, runs.Top)
		v.read = func(at image.Point) string { return fmt.Sprintf(lang.L("Runs in this block: %.0f"), runs.At(at)) }
		v.histogram = histogram{lengths: lengths}
		v.chart.Refresh()
	}, nil
}

func setHeatScale(l *legend.Legend, title string, top float64) {
	l.SetScale(title, legend.Viridis, "0", fmt.Sprintf("%.4g", top/2), fmt.Sprintf("%.4g+", top))
}

func (v *runsView) mapPixelRuns(task job.Task, result *app.Result, progress survey.Progress) (show func(), err error) {
	runs, lengths, err := result.Survey.PixelRuns(task, progress)
	return func() {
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

func pixelRunColour(length int) color.NRGBA {
	return legend.Viridis.At(math.Log2(float64(length)) / math.Log2(survey.LongestPixelRun))
}

// pixelRunsLayer colours each run by its length, with the picture showing through in grey so that the legend holds.
// Once there is room, it shows the picture itself, with each run outlined, underlined in its colour and numbered.
func pixelRunsLayer(runs survey.PixelRuns, shown *pyramid.Pyramid) viewport.Layer {
	const leastZoom = 8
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
		green := byte(pixels.Sample(x, y, pixels.Colours()/2)) // near enough to brightness
		return sketch.Mix(colours[length], color.NRGBA{R: green, G: green, B: green}, 0.25)
	})
	return func(c *viewport.Canvas) {
		if c.Zoom < leastZoom {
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
