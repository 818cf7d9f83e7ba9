package inspector

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// The options of the choice of numbers.
const (
	ofPixels = iota
	ofCoefficients
	byFrequency
)

// The options of the choice of modes.
const (
	onePlane = iota
	everyPlane
	planesLeft
)

// firstPlane stands for the plane that says most: the lowest of coefficients and the top one of pixels.
const firstPlane = math.MinInt

// The least shares of a plane's bits that differ from the rest, if it is to look like something and if it is not to be empty.
const visibleShare, anyShare = 0.002, 1e-12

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
	mode     int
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
	sheet                  *sheet
}

// NewPlanesView returns the Bit planes view.
func NewPlanesView(shared *view.Context) view.View {
	v := &planesView{plane: firstPlane}
	v.source = kit.NewChoice([]string{lang.L("Pixels"), lang.L("Coefficients"), lang.L("By frequency")}, func(int) { v.update() })
	v.channels = kit.NewChoice(nil, shared.Selection.SetChannel)
	modes := []string{lang.L("One plane"), lang.L("All planes"), lang.L("Picture from ticked planes")}
	v.mode = kit.NewChoice(modes, func(int) { v.update() })
	v.restore = kit.NewButton(lang.L("Tick all"), nil, func() { v.dropped = 0; v.update() })
	v.thumbnails = sketch.NewControl(fyne.NewSize(264, 0), v.drawThumbnails, v.handleThumbnailKey)
	v.start(shared, v.update, v.source, v.channels, v.mode, v.restore)
	v.sheet = newSheet(shared.Scene)
	v.arrange(container.NewStack(v.picture, v.sheet.Container), v.thumbnails)
	return v
}

func (v *planesView) Show(state app.State) {
	v.state = state
	v.update()
}

func (v *planesView) Hide() {
	v.forget()
	v.showOne(nil)
	v.asked, v.summarised, v.summaries, v.dropped = planesRequest{}, numbers{}, nil, 0
	v.mode.SetSelected(onePlane)
}

func (v *planesView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	original, transform := v.state.Document.Original, result.Survey.HasCoefficients(0)
	coefficients := v.source.Selected() != ofPixels && v.hasCoefficients(0)
	source := survey.Source{Channel: v.channel(), ByFrequency: v.source.Selected() == byFrequency}
	if !coefficients || !v.hasCoefficients(source.Channel) {
		source = survey.Source{Channel: min(source.Channel, result.Stored.Channels-1), Pixels: result.Stored}
		if transform && original != nil && original.Stored.Channels == result.Stored.Channels {
			source.Pixels = original.Stored
		}
	}
	if (source.Pixels == nil) != (v.asked.source.Pixels == nil) {
		v.plane, v.dropped = firstPlane, 0 // the planes of the one say nothing about the other
	}
	r := planesRequest{numbers{result, source}, original, v.plane, v.mode.Selected(), v.dropped}
	if r == v.asked {
		return
	}
	v.asked = r
	names := label.Samples(result.Stored.Format)
	if coefficients {
		names = label.Coded(result)
	}
	v.channels.Set(names, source.Channel)
	kit.SetVisible(v.channels, len(names) > 1)
	kit.SetVisible(v.source, transform)
	kit.SetVisible(v.restore, v.dropped != 0)
	kit.Arrange(v.controls)
	v.thumbnails.Refresh()
	v.say(v.explain(r))

	var summaries []survey.Summary
	least := visibleShare
	if before := v.summarised.result; v.summarised == r.numbers {
		summaries, least = v.summaries, 0 // the user may open any plane
	} else if before != nil && before.Options.Method == result.Options.Method {
		least = anyShare
	}
	v.gatherNumbers(r.numbers, v.update, func(task job.Task, progress survey.Progress) (show func(), err error) {
		if summaries == nil {
			if summaries, err = result.Survey.Summaries(task, source, thumbnailSide, progress); err != nil {
				return nil, err
			}
		}
		r.plane = r.nearest(summaries, least)
		task.Post(func() {
			v.summarised, v.summaries, v.plane, v.asked.plane = r.numbers, summaries, r.plane, r.plane
			v.thumbnails.Refresh()
		})
		switch r.mode {
		case planesLeft:
			return v.rebuild(task, r, summaries, progress)
		case everyPlane:
			return v.mapAllPlanes(task, r, summaries, names[source.Channel], progress)
		}
		return v.mapPlane(task, r, names[source.Channel])
	})
}

// nearest returns the plane that is asked for, unless these numbers lack it or less than a share of its bits stand out.
func (r planesRequest) nearest(summaries []survey.Summary, least float64) int {
	shows := func(s survey.Summary, least float64) bool { return min(s.Ones, 1-s.Ones) >= least }
	if slices.ContainsFunc(summaries, func(s survey.Summary) bool { return s.Plane == r.plane && shows(s, least) }) {
		return r.plane
	}
	candidates := slices.Clone(summaries)
	if r.ofCoefficients() {
		slices.Reverse(candidates[:len(candidates)-1]) // the signs stay last
	}
	for _, least := range []float64{visibleShare, anyShare} {
		if i := slices.IndexFunc(candidates, func(s survey.Summary) bool { return shows(s, least) }); i >= 0 {
			return candidates[i].Plane
		}
	}
	return candidates[0].Plane
}

func (v *planesView) showOne(locate func(image.Point) image.Point, layers ...viewport.Layer) {
	v.sheet.set(nil, nil)
	v.picture.Locate = locate
	v.picture.SetLayers(layers...)
	kit.SetVisible(v.picture, true)
	kit.SetVisible(v.side, true)
}

func (v *planesView) explain(r planesRequest) view.Explanation {
	e := view.Explanation{More: lang.L("A bit plane takes the same binary digit from every number. Plane 0 is worth 1, plane 1 is worth 2, " +
		"plane 7 is worth 128. Untick a plane to see the picture without it.")}
	if r.ofCoefficients() {
		e.More += " " + lang.L("A coefficient says how much of one pattern a block holds, from flat at its top left to the finest at its "+
			"bottom right. Most are rounded to zero, which is what makes a file small.")
	}
	switch {
	case r.mode == planesLeft:
		e.Sentence = lang.L("The picture that the ticked planes give: untick one to see what it holds.")
	case r.source.ByFrequency:
		e.Sentence = lang.L("One bit of each coefficient, with a small picture for each frequency: coarse at the top left, " +
			"fine further off.")
	case r.ofCoefficients():
		e.Sentence = lang.L("One bit of each coefficient, the numbers that the file stores for a block. White ones gather " +
			"where there is detail.")
	case r.result == v.untransformed && v.source.Selected() != ofPixels:
		e.Sentence = lang.L("All of this picture is coded as pixels, so it has no coefficients. These are the pixels' " +
			"planes.")
	case r.result.Survey.HasCoefficients(0):
		e.Sentence = lang.L("One bit of every pixel: high planes hold the shapes, low ones noise. For what the file stores, " +
			"choose Coefficients.")
	default:
		e.Sentence = lang.L("One bit of every pixel: high planes hold the shapes, low ones noise. This file keeps them all.")
	}
	return e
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
		v.showOne(nil, viewport.Picture(shown))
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
