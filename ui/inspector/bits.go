package inspector

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

type bitsRequest struct {
	result  *app.Result
	channel int
}

type bitsView struct {
	mapView
	asked    bitsRequest
	channels *kit.Choice // all of them, then each
	ledger   ledger
	chart    *sketch.Drawing
}

// NewBitsView returns the Bits view.
func NewBitsView(shared *view.Context) view.View {
	v := &bitsView{}
	v.channels = kit.NewChoice(nil, func(index int) {
		if index > 0 {
			shared.Selection.SetChannel(index - 1)
		}
		v.update()
	})
	v.chart = sketch.NewDrawing(fyne.NewSize(ledgerWidth, 0), func(p *sketch.Pen) { v.ledger.draw(p) })
	v.start(shared, v.update, v.channels)
	v.arrange(v.picture, v.chart)
	return v
}

func (v *bitsView) Show(state app.State) {
	v.state = state
	v.update()
}

func (v *bitsView) Hide() {
	v.forget()
	v.asked, v.ledger = bitsRequest{}, ledger{}
}

func (v *bitsView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	transform := result.Options.Method.IsTransform()
	names := label.Channels(result.Stored.Format, result.Options.Method)
	apart := transform && len(names) > 1 // the exact methods code a pixel's channels together
	r := bitsRequest{result, inspect.AllChannels}
	if apart && v.channels.Selected() > 0 {
		r.channel = v.channel()
	}
	if r == v.asked {
		return
	}
	v.asked = r
	options := []string{lang.L("All channels")}
	if apart {
		options = append(options, names...)
	}
	v.channels.Set(options, r.channel+1)
	v.gather(func(task job.Task, progress survey.Progress) (show func(), err error) {
		density, err := result.Survey.Density(task, r.channel, progress)
		if err != nil {
			return nil, err
		}
		var text func(image.Rectangle, float64) string
		if !apart || r.channel != inspect.AllChannels { // the blocks of several channels lie over each other
			decimals := 1
			if density.Top < 2 {
				decimals = 2
			}
			text = func(_ image.Rectangle, bits float64) string { return fmt.Sprintf("%.*f", decimals, bits) }
		}
		layer := heatLayer(density, text)
		breakdown, err := result.Survey.Breakdown(task, nil)
		return func() {
			v.picture.SetLayers(layer)
			setHeatScale(v.legend, fmt.Sprintf(lang.L("%s: bits per pixel, by block"), options[r.channel+1]), density.Top)
			v.read = func(at image.Point) string {
				return fmt.Sprintf(lang.L("Bits per pixel here: %.2f"), density.At(at))
			}
			v.ledger = newLedger(breakdown, names)
			v.chart.SetMinSize(fyne.NewSize(v.ledger.width(), 0))
		}, err
	})
}

func (v *bitsView) HandleKey(key fyne.KeyName) bool {
	if key == keys.NextChannel {
		v.channels.Cycle(1)
	}
	return key == keys.NextChannel
}
