// Package errormap is the Error view: where the reconstruction differs from the original, and by how much.
package errormap

import (
	"fmt"
	"image"
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/difference"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
	"nrp-studio/app/pyramid"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

const (
	worstBlockSide = 16
	worstBlockZoom = 8

	// patience is how long a map may take before the view says that it is working.
	patience = 300 * time.Millisecond
)

// subject is what a map is made from.
type subject struct {
	original *app.Pixels
	result   *app.Result
	request  difference.Request
}

type errorView struct {
	*view.Context
	state       app.State
	mapped      subject
	previewed   *app.Preview
	whole, part viewport.Layer
	sought      image.Rectangle // the worst square, until the decoder has named its block

	mapping, previewing, seek *job.Job

	kind, channel, gain *kit.Choice
	worst               *kit.Button
	working             *kit.Text
	controls            *fyne.Container
	picture             *viewport.Viewport
	legend              *legend.Legend
	histogram           *histogram
	cover, figure       fyne.CanvasObject
}

// NewView returns the Error view.
func NewView(shared *view.Context) view.View {
	v := &errorView{Context: shared, mapping: shared.Jobs.NewJob(), previewing: shared.Jobs.NewJob(), seek: shared.Jobs.NewJob()}
	changed := func(int) { v.Show(v.state); v.Reexplain() }
	v.kind = kit.NewChoice([]string{lang.L("Absolute"), lang.L("Signed"), "SSIM"}, changed)
	v.channel = kit.NewChoice([]string{"RGB", "R", "G", "B"}, changed)
	v.gain = view.NewGainChoice(changed)
	v.worst = kit.NewButton(lang.L("Worst block"), nil, v.goToWorstBlock)
	v.working = kit.NewCaption("")
	v.controls = kit.Row(v.kind, v.channel, kit.NewText(lang.L("Gain")), v.gain, v.worst, v.working)

	v.picture, v.legend, v.histogram, v.cover = shared.Scene.NewViewport(), legend.New(), newHistogram(), view.NeedsOriginal()
	below := container.New(ifRoom{}, v.legend, kit.Inset(kit.Gap, 4, v.histogram))
	v.figure = container.NewStack(kit.Frame(kit.Edges{Bottom: below}, v.picture), v.cover)
	shared.Selection.Watch(v.centreWorstBlock)
	return v
}

func (v *errorView) Controls() fyne.CanvasObject { return v.controls }

func (v *errorView) Figure() fyne.CanvasObject { return v.figure }

func (v *errorView) request() difference.Request {
	r := difference.Request{Kind: difference.Kind(v.kind.Selected()), Channel: difference.AllChannels, Gain: view.Gain(v.gain)}
	if v.channel.Visible() {
		r.Channel = v.channel.Selected() - 1
	}
	return r
}

func (v *errorView) Show(state app.State) {
	v.state = state
	original := state.Document.Original
	kit.SetVisible(v.cover, original == nil)
	kit.SetEnabled(v.worst, original != nil && state.Result != nil)
	if original == nil || state.Result == nil {
		v.forget()
		return
	}
	kit.SetVisible(v.channel, original.Stored.Colours() > 1 && difference.Kind(v.kind.Selected()) != difference.SSIM)
	v.showPreview()
	wanted := subject{original, state.Result, v.request()}
	if wanted == v.mapped {
		return
	}
	v.mapped = wanted
	kit.Arrange(v.controls)
	v.mapping.Follow(func(task job.Task) {
		slow := time.AfterFunc(patience, func() { task.Post(func() { v.working.SetText(lang.L("Measuring…")) }) })
		layer, counts, err := wanted.measure(task)
		slow.Stop()
		task.Post(func() {
			v.working.SetText("")
			if err != nil {
				v.Host.ShowError(err)
				return
			}
			if v.whole = layer; v.state.Preview == nil {
				v.part = nil
			}
			v.picture.SetLayers(v.whole, v.part)
			v.explain(wanted.request)
			v.histogram.set(counts, wanted.request.Channel)
		})
	})
}

// showPreview maps the part of a large picture that is ahead of the rest. It stays until the whole has caught up.
func (v *errorView) showPreview() {
	preview, original, request := v.state.Preview, v.state.Document.Original, v.request()
	if preview == v.previewed {
		return
	}
	if v.previewed = preview; preview == nil {
		v.previewing.Cancel()
		return
	}
	v.previewing.Follow(func(task job.Task) {
		if values, err := difference.Map(task, original.Stored.View(preview.Rect), preview.Stored, request); err == nil {
			task.Post(func() {
				v.part = picked(values, preview.Rect.Min, request.Kind)
				v.picture.SetLayers(v.whole, v.part)
			})
		}
	})
}

func (s subject) measure(task job.Task) (viewport.Layer, *metrics.Histogram, error) {
	values, err := difference.Map(task, s.original.Stored, s.result.Stored, s.request)
	if err != nil {
		return nil, nil, err
	}
	counts, err := metrics.ErrorHistogram(task, s.original.Stored, s.result.Stored)
	if s.request.Kind == difference.Signed { // averaging would let errors of opposite sign cancel
		return picked(values, image.Point{}, s.request.Kind), counts, err
	}
	return viewport.Mapped(pyramid.New(values), paletteOf(s.request.Kind)), counts, err
}

func paletteOf(kind difference.Kind) *viewport.Palette {
	if kind == difference.Signed {
		return legend.Diverging.Palette(0, 2*difference.Zero)
	}
	return legend.Inferno.Palette(0, 256)
}

// picked paints a map whose corner is at corner. A reduced view of it picks pixels and does not average them.
func picked(values *raster.Image, corner image.Point, kind difference.Kind) viewport.Layer {
	palette := paletteOf(kind)
	return viewport.Sampled(func(x, y int) color.NRGBA {
		if at := image.Pt(x, y).Sub(corner); at.In(values.Bounds()) {
			return palette[values.Pix[at.Y*values.Stride+at.X]]
		}
		return color.NRGBA{}
	})
}

func (v *errorView) explain(r difference.Request) {
	top := 256 / r.Gain
	channel := v.channel.Options()[r.Channel+1]
	switch r.Kind {
	case difference.Absolute:
		v.legend.SetScale(fmt.Sprintf(lang.L("Absolute error of %s, in levels of 255"), channel), legend.Inferno,
			"0", fmt.Sprint(top/2), fmt.Sprintf("%d+", min(top, 255)))
	case difference.Signed:
		v.legend.SetScale(fmt.Sprintf(lang.L("Reconstruction less original, %s, in levels of 255"), channel), legend.Diverging,
			fmt.Sprintf("−%d", top/2), "0", fmt.Sprintf("+%d", top/2))
	case difference.SSIM:
		span := 1 / float64(r.Gain)
		v.legend.SetScale(lang.L("SSIM around each pixel; 1 is the same"), legend.Inferno,
			"1", fmt.Sprintf("%.3g", 1-span/2), fmt.Sprintf("%.3g", 1-span))
	}
}

func (v *errorView) goToWorstBlock() {
	of := v.mapped
	if of.result == nil {
		return
	}
	channel := min(v.Selection.Channel(), of.result.Stored.Channels-1)
	v.seek.Start(func(task job.Task) {
		worst, err := metrics.WorstBlock(task, of.original.Stored, of.result.Stored, worstBlockSide)
		at := pixelToOpen(task, of.result, worst.Rect, channel)
		task.Post(func() {
			if err != nil {
				v.Host.ShowError(err)
				return
			}
			v.sought = worst.Rect
			v.Selection.Select(at)
			v.Host.SetPointer(fmt.Sprintf(lang.L("Worst square of %d pixels: at %d, %d, PSNR %s"),
				worstBlockSide, worst.Rect.Min.X, worst.Rect.Min.Y, kit.PSNR(worst.PSNR)))
		})
	})
}

// pixelToOpen is the middle of a square, unless its block is empty and another in the square is not.
func pixelToOpen(task job.Task, result *app.Result, square image.Rectangle, channel int) image.Point {
	middle := square.Min.Add(square.Size().Div(2))
	if result.Survey == nil {
		return middle
	}
	if block, err := result.Survey.Block(middle, channel); err == nil && block.Transform && block.Planes == 0 {
		if other, _ := result.Survey.Showcase(task, square, channel); other.In(square) {
			return other
		}
	}
	return middle
}

// centreWorstBlock follows the outline, which is that of the decoder's block and may be larger than the square.
func (v *errorView) centreWorstBlock() {
	sought, block := v.sought, v.Selection.Block()
	if !block.Overlaps(sought) || block.Dx() > 1 {
		v.sought = image.Rectangle{}
	}
	if block.Overlaps(sought) {
		v.Scene.Centre(block.Union(sought), worstBlockZoom)
	}
}

func (v *errorView) HandleKey(key fyne.KeyName) bool {
	switch key {
	case keys.WorstBlock:
		v.goToWorstBlock()
	case keys.NextMode:
		v.kind.Cycle(1)
	default:
		return false
	}
	return true
}

func (v *errorView) Hide() {
	v.state = app.State{}
	v.forget()
}

func (v *errorView) forget() {
	v.mapping.Cancel()
	v.seek.Cancel()
	v.previewing.Cancel()
	v.mapped, v.previewed, v.whole, v.part = subject{}, nil, nil, nil
	v.picture.SetLayers()
	v.working.SetText("")
}
