// Package errormap is the Error view: where the reconstruction differs from the original, and by how much.
package errormap

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/difference"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
	"nrp-studio/app/pyramid"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

const (
	worstBlockSide = 16
	worstBlockZoom = 8
)

var gains = []int{1, 2, 4, 8, 16, 32}

// subject is what a map is made from.
type subject struct {
	original *app.Pixels
	result   *app.Result
	request  difference.Request
}

type errorView struct {
	*view.Context
	state         app.State
	mapped        subject
	mapping, seek *job.Job

	kind, channel, gain *kit.Choice
	worst               *kit.Button
	controls            *fyne.Container
	picture             *viewport.Viewport
	legend              *legend.Legend
	histogram           *histogram
	cover, figure       fyne.CanvasObject
}

// NewView returns the Error view.
func NewView(shared *view.Context) view.View {
	v := &errorView{Context: shared, mapping: shared.Jobs.NewJob(), seek: shared.Jobs.NewJob()}
	changed := func(int) { v.Show(v.state) }
	v.kind = kit.NewChoice([]string{lang.L("Absolute"), lang.L("Signed"), "SSIM"}, changed)
	v.channel = kit.NewChoice([]string{"RGB", "R", "G", "B"}, changed)
	labels := make([]string, len(gains))
	for i, gain := range gains {
		labels[i] = fmt.Sprintf("×%d", gain)
	}
	v.gain = kit.NewChoice(labels, changed)
	v.gain.SetSelected(3)
	v.worst = kit.NewButton(lang.L("Worst block"), nil, v.goToWorstBlock)
	v.controls = kit.Row(v.kind, v.channel, kit.NewText(lang.L("Gain")), v.gain, v.worst)

	v.picture, v.legend, v.histogram, v.cover = shared.Scene.NewViewport(), legend.New(), newHistogram(), view.NeedsOriginal()
	below := kit.Frame(kit.Edges{Right: kit.Inset(kit.Gap, 4, v.histogram)}, v.legend)
	v.figure = container.NewStack(kit.Frame(kit.Edges{Bottom: below}, v.picture), v.cover)
	return v
}

func (v *errorView) Controls() fyne.CanvasObject { return v.controls }

func (v *errorView) Figure() fyne.CanvasObject { return v.figure }

func (v *errorView) request() difference.Request {
	r := difference.Request{Kind: difference.Kind(v.kind.Selected()), Channel: difference.AllChannels, Gain: gains[v.gain.Selected()]}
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
	wanted := subject{original, state.Result, v.request()}
	if wanted == v.mapped {
		return
	}
	v.mapped = wanted
	v.controls.Refresh()
	v.mapping.Follow(func(task job.Task) {
		layer, counts, err := wanted.measure(task)
		task.Post(func() {
			if err != nil {
				v.Host.ShowError(err)
				return
			}
			v.picture.SetLayers(layer)
			v.explain(wanted.request)
			v.histogram.set(counts, wanted.request.Channel)
		})
	})
}

func (s subject) measure(task job.Task) (viewport.Layer, *metrics.Histogram, error) {
	values, err := difference.Map(task, s.original.Stored, s.result.Stored, s.request)
	if err != nil {
		return nil, nil, err
	}
	counts, err := metrics.ErrorHistogram(task, s.original.Stored, s.result.Stored)
	return layerOf(values, s.request.Kind), counts, err
}

func layerOf(values *raster.Image, kind difference.Kind) viewport.Layer {
	if kind != difference.Signed {
		return viewport.Mapped(pyramid.New(values), legend.Inferno.Palette(0, 256))
	}
	// Averaging would let errors of opposite sign cancel, so a reduced view picks pixels.
	palette := legend.Diverging.Palette(0, 2*difference.Zero)
	return viewport.Sampled(func(x, y int) color.NRGBA {
		if x >= values.Width || y >= values.Height {
			return color.NRGBA{}
		}
		return palette[values.Pix[y*values.Stride+x]]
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
	v.seek.Start(func(task job.Task) {
		worst, err := metrics.WorstBlock(task, of.original.Stored, of.result.Stored, worstBlockSide)
		task.Post(func() {
			if err != nil {
				v.Host.ShowError(err)
				return
			}
			v.Scene.LookAt(worst.Rect, worstBlockZoom)
			v.Selection.Select(worst.Rect.Min.Add(worst.Rect.Size().Div(2)))
			v.Host.SetPointer(fmt.Sprintf(lang.L("Worst square of %d pixels: at %d, %d, PSNR %s"),
				worstBlockSide, worst.Rect.Min.X, worst.Rect.Min.Y, kit.PSNR(worst.PSNR)))
		})
	})
}

func (v *errorView) HandleKey(key fyne.KeyName) bool {
	switch key {
	case fyne.KeyJ:
		v.goToWorstBlock()
	case fyne.KeyC:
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
	v.mapped = subject{}
	v.picture.SetLayers()
}
