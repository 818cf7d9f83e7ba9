package inspector

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// The options of the two choices.
const (
	ofCoefficients, ofPixels = 0, 1
	onePlane, planesLeft     = 0, 1
)

// firstPlane stands for the plane that says most: the lowest of coefficients and the top one of pixels.
const firstPlane = math.MinInt

// numbers names a stack of planes.
type numbers struct {
	result *app.Result
	source survey.Source
}

// planesRequest is all that the Bit planes view is made from.
type planesRequest struct {
	numbers
	original *app.Pixels
	plane    int
	rebuild  bool
	dropped  uint32
}

type planesView struct {
	mapView
	asked   planesRequest
	plane   int
	dropped uint32

	summarised numbers
	summaries  []survey.Summary

	source, channels, mode *kit.Choice
	restore                *kit.Button
	thumbnails             *sketch.Control
}

// NewPlanesView returns the Bit planes view.
func NewPlanesView(shared *view.Context) view.View {
	v := &planesView{plane: firstPlane}
	v.source = kit.NewChoice([]string{lang.L("Coefficients"), lang.L("Pixels")}, func(int) { v.update() })
	v.channels = kit.NewChoice(nil, shared.Selection.SetChannel)
	v.mode = kit.NewChoice([]string{lang.L("One plane"), lang.L("Picture from ticked planes")}, func(int) { v.update() })
	v.restore = kit.NewButton(lang.L("Tick all"), nil, func() { v.dropped = 0; v.update() })
	v.thumbnails = sketch.NewControl(fyne.NewSize(264, 0), v.drawThumbnails, v.handleThumbnailKey)
	v.start(shared, v.update, v.source, v.channels, v.mode, v.restore)
	v.arrange(v.picture, v.thumbnails)
	return v
}

func (v *planesView) Show(state app.State) {
	v.state = state
	v.update()
}

func (v *planesView) Hide() {
	v.forget()
	v.asked, v.summarised, v.summaries, v.dropped = planesRequest{}, numbers{}, nil, 0
	v.mode.SetSelected(onePlane)
}

func (v *planesView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	original, transform := v.state.Document.Original, result.Options.Method.IsTransform()
	coefficients, source := transform && v.source.Selected() == ofCoefficients, survey.Source{Channel: v.channel()}
	if !coefficients || !result.Survey.HasCoefficients(source.Channel) {
		source.Pixels = result.Stored
		if transform && original != nil && original.Stored.Channels == result.Stored.Channels {
			source.Pixels = original.Stored
		}
	}
	if (source.Pixels == nil) != (v.asked.source.Pixels == nil) {
		v.plane, v.dropped = firstPlane, 0 // the planes of the one say nothing about the other
	}
	r := planesRequest{numbers{result, source}, original, v.plane, v.mode.Selected() == planesLeft, v.dropped}
	if r == v.asked {
		return
	}
	v.asked = r
	names := label.Samples(result.Stored.Format)
	if coefficients {
		names = label.Channels(result.Stored.Format, result.Options.Method)
	}
	v.channels.Set(names, source.Channel)
	kit.SetVisible(v.channels, len(names) > 1)
	kit.SetVisible(v.source, transform)
	kit.SetVisible(v.restore, v.dropped != 0)
	kit.Arrange(v.controls)
	v.thumbnails.Refresh()

	var summaries []survey.Summary
	if v.summarised == r.numbers {
		summaries = v.summaries
	}
	v.gather(func(task job.Task, progress survey.Progress) (show func(), err error) {
		if summaries == nil {
			if summaries, err = result.Survey.Summaries(task, source, thumbnailSide, progress); err != nil {
				return nil, err
			}
		}
		r.plane = r.nearest(summaries)
		task.Post(func() {
			v.summarised, v.summaries, v.plane, v.asked.plane = r.numbers, summaries, r.plane, r.plane
			v.thumbnails.Refresh()
		})
		if r.rebuild {
			return v.rebuild(task, r, summaries, progress)
		}
		return v.mapPlane(task, r, names[source.Channel])
	})
}

// nearest returns the plane that is asked for, or another if these numbers lack it.
func (r planesRequest) nearest(summaries []survey.Summary) int {
	switch {
	case slices.ContainsFunc(summaries, func(s survey.Summary) bool { return s.Plane == r.plane }):
		return r.plane
	case r.plane < 0 && r.source.Pixels == nil:
		return 0
	}
	return summaries[0].Plane
}

func (v *planesView) mapPlane(task job.Task, r planesRequest, channel string) (show func(), err error) {
	bits, err := r.result.Survey.PlaneMap(task, r.source, r.plane)
	if err != nil {
		return nil, err
	}
	palette := legend.Greys.Palette(0, 0xff)
	for shade := 0; r.source.Pixels == nil && shade < len(palette); shade++ {
		palette[shade] = legend.Greys.At(math.Sqrt(float64(shade) / 0xff)) // or a reduced view would lose the few ones
	}
	layer := viewport.Mapped(pyramid.New(bits), palette)
	return func() {
		title, zero, one := lang.L("%s of the %s pixels"), "0", "1"
		if r.source.Pixels == nil {
			title = lang.L("%s of the %s coefficients, each block's in its place")
		}
		if r.plane == survey.Signs {
			zero, one = lang.L("0, positive or zero"), lang.L("1, negative")
		}
		v.picture.SetLayers(layer)
		v.legend.SetKeys(fmt.Sprintf(title, label.Plane(r.plane), channel), legend.Key{Colour: palette[0], Label: zero},
			legend.Key{Colour: palette[0xff], Label: one}, legend.Key{Colour: legend.Grey, Label: lang.L("both, when zoomed out")})
	}, nil
}

// rebuild makes the picture that the ticked planes give, and measures it against the best reference that there is.
func (v *planesView) rebuild(task job.Task, r planesRequest, all []survey.Summary, progress survey.Progress) (show func(), err error) {
	left, shown := r.result.Stored, r.result.Shown
	if r.dropped != 0 || r.source.Pixels != nil && r.source.Pixels != left {
		if left, err = r.result.Survey.Without(task, r.source, r.dropped, progress); err != nil {
			return nil, err
		}
		shown = pyramid.New(picture.NewDisplay(r.result.Options.Profile).Image(left))
	}
	psnr, err := metrics.PSNR(task, r.reference(), left)
	return func() {
		var off []string
		for _, s := range slices.Backward(all) {
			if isDropped(r.dropped, s.Plane) {
				off = append(off, label.ShortPlane(s.Plane))
			}
		}
		title, against := lang.L("All planes are on"), lang.L("PSNR against the original: %s")
		if len(off) > 0 {
			title = fmt.Sprintf(lang.L("Planes switched off: %s"), strings.Join(off, ", "))
		}
		if r.original == nil {
			against = lang.L("PSNR against the picture with all planes: %s")
		}
		v.picture.SetLayers(viewport.Picture(shown))
		v.legend.SetKeys(title + wording.Dot + fmt.Sprintf(against, kit.PSNR(psnr)))
	}, err
}

func (r planesRequest) reference() *raster.Image {
	if r.original == nil {
		return r.result.Stored
	}
	return r.original.Stored
}

func isDropped(dropped uint32, plane int) bool { return plane >= 0 && dropped>>plane&1 == 1 }

func (v *planesView) open(plane int) {
	v.plane = plane
	v.mode.SetSelected(onePlane)
	v.update()
}

func (v *planesView) toggle(plane int) {
	if plane >= 0 {
		v.plane, v.dropped = plane, v.dropped^1<<plane
		v.mode.SetSelected(planesLeft)
		v.update()
	}
}

func (v *planesView) step(by int) {
	if i := slices.IndexFunc(v.summaries, func(s survey.Summary) bool { return s.Plane == v.plane }); i >= 0 {
		v.plane = v.summaries[(i+by+len(v.summaries))%len(v.summaries)].Plane
		v.update()
	}
}

func (v *planesView) HandleKey(key fyne.KeyName) bool {
	switch {
	case planeStep(key) != 0:
		v.step(planeStep(key))
	case key == keys.TogglePlane:
		v.toggle(v.plane)
	case key == keys.NextMode:
		v.mode.Cycle(1)
	case key == keys.NextSource && v.source.Visible():
		v.source.Cycle(1)
	case key == keys.NextChannel:
		v.channels.Cycle(1)
	default:
		return false
	}
	return true
}
