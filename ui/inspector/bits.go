package inspector

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

type bitsRequest struct {
	result  *app.Result
	mode    string
	channel int
}

func (r bitsRequest) channelNames() []string {
	return label.Coded(r.result)
}

// channelUse says which channels a mode can show.
type channelUse int

const (
	allChannels channelUse = iota
	allOrOneChannel
	oneColour
)

// bitsMode is one thing that the Bits view can show.
type bitsMode struct {
	name           string
	sentence, more string
	channels       channelUse
	gather         func(task job.Task, r bitsRequest, progress survey.Progress) (show func(), err error)
}

type bitsView struct {
	mapView
	asked    bitsRequest
	chosen   string // the name of a mode, which the method may lack
	together bool   // all channels, where the mode allows
	offered  []bitsMode
	modes    *kit.Select
	channels *kit.Choice

	ledger ledger
	shares *shareChart // takes the ledger's place
	steps  *stepTables // likewise
	chart  *sketch.Drawing
}

// NewBitsView returns the Bits view.
func NewBitsView(shared *view.Context) view.View {
	v := &bitsView{together: true}
	v.modes = kit.NewSelect(nil, v.choose)
	v.channels = kit.NewChoice(nil, v.chooseChannel)
	v.chart = sketch.NewDrawing(fyne.NewSize(ledgerWidth, 0), func(p *sketch.Pen) {
		switch {
		case v.shares != nil:
			v.shares.draw(p)
		case v.steps != nil:
			v.steps.draw(p)
		default:
			v.ledger.draw(p)
		}
	})
	v.start(shared, v.update, v.modes, v.channels)
	v.arrange(v.picture, v.chart)
	return withLadder(v)
}

func (v *bitsView) modesOf(method codec.Method) []bitsMode {
	cost := bitsMode{
		name: lang.L("Bits per pixel"), gather: v.mapDensity,
		sentence: lang.L("What each block costs in the file: bright parts take the most bits."),
		more: lang.L("The map divides each block's bits by its area. The table sorts every byte of the file: magnitudes and signs are " +
			"the values themselves, bases belong to the papers' positional numbers, and side data says how blocks are coded."),
	}
	if method.HasCoefficients() { // the exact methods code a pixel's channels together
		cost.channels = allOrOneChannel
	}
	if method != codec.Weighted {
		return []bitsMode{cost}
	}
	return []bitsMode{
		cost,
		v.decisionMode(blockSizes(), lang.L("The size chosen for each block: large where the picture is smooth, small along edges."),
			lang.L("With block size auto, the encoder splits a block wherever its parts cost less. Each channel is split on its own.")),
		v.decisionMode(directions(), lang.L("How each block is guessed from the pixels above and to its left: along a line, or by fading."),
			lang.L("A direction copies the decoded pixels at the block's edge along a line, from the end with the dot. "+
				"Smooth and flat let those pixels fade into their mean, slowly or quickly.")),
		v.decisionMode(transforms(), lang.L("The kind of patterns that each block uses for what the prediction missed."),
			lang.L("Cosines (DCT) suit a miss that is spread evenly, sines (DST) one that grows away from the predicting edges. "+
				"A block whose coefficients are all zero is its prediction alone.")),
		v.decisionMode(steps(), lang.L("How coarsely each block is rounded: a larger step saves bits where the eye misses less."),
			lang.L("The step is the distance between two values that the lowest frequency can take, in levels of 255. "+
				"The quality factor sets it for the picture, and the encoder shifts it from place to place.")),
		v.decisionMode(coders(), lang.L("Which parts are coded by the transform, as for a photo, and which as pixels, as for text."),
			lang.L("A transform blurs text and flat colour and spends many bits on them, so such parts go to the lossless coder.")),
		{
			name: lang.L("Predicted picture"), gather: v.showPrediction,
			sentence: lang.L("What the decoder guesses for each block from its decoded neighbours, before it adds the residual."),
			more:     lang.L("The guess costs only side data. Parts that are coded as pixels have none."),
		},
		{
			name: lang.L("Residual"), gather: v.showResidual,
			sentence: lang.L("What the decoder adds to its guess. The coefficients pay for this, and plain grey costs almost nothing."),
			more:     lang.L("The predicted picture and the residual add up to the decoded picture, before its filters smooth the blocks' edges."),
		},
	}
}

func (v *bitsView) Show(state app.State) {
	v.state = state
	v.update()
}

func (v *bitsView) Hide() {
	v.forget()
	v.asked, v.ledger, v.shares, v.steps = bitsRequest{}, ledger{}, nil, nil
}

func (v *bitsView) choose(index int) {
	v.chosen = v.offered[index].name
	v.update()
}

func (v *bitsView) modeIndex() int {
	return max(slices.IndexFunc(v.offered, func(m bitsMode) bool { return m.name == v.chosen }), 0)
}

func (v *bitsView) chooseChannel(index int) {
	if v.offered[v.modeIndex()].channels == allOrOneChannel {
		index--
	}
	if v.together = index < 0; !v.together {
		v.Selection.SetChannel(index)
	}
	v.update()
}

func (v *bitsView) update() {
	result := v.state.Result
	if result == nil {
		return
	}
	v.offered = v.modesOf(result.Options.Method)
	if j := result.JPEG(); j != nil && !j.Whole {
		v.offered = append(v.offered, v.stepsMode())
	}
	mode := v.offered[v.modeIndex()]
	r := bitsRequest{result, mode.name, inspect.AllChannels}
	options, selected := r.channelNames(), 0
	switch {
	case mode.channels == oneColour:
		options, r.channel = options[:result.Stored.Colours()], min(v.channel(), result.Stored.Colours()-1)
		selected = r.channel
	case mode.channels == allOrOneChannel && len(options) > 1:
		if options = append([]string{lang.L("All channels")}, options...); !v.together {
			r.channel, selected = v.channel(), v.channel()+1
		}
	default:
		options = nil
	}
	if r == v.asked {
		return
	}
	v.asked = r
	var names []string
	for _, m := range v.offered {
		names = append(names, m.name)
	}
	v.modes.Set(names, v.modeIndex())
	v.channels.Set(options, selected)
	kit.SetVisible(v.modes, len(names) > 1)
	kit.SetVisible(v.channels, len(options) > 1)
	kit.Arrange(v.controls)
	v.say(view.Explanation{Sentence: mode.sentence, More: mode.more})
	v.gather(func(task job.Task, progress survey.Progress) (show func(), err error) {
		return mode.gather(task, r, progress)
	})
}

// withLedger adds the table of the file's bytes to what a mode shows.
func (v *bitsView) withLedger(task job.Task, r bitsRequest, show func()) (func(), error) {
	breakdown, err := r.result.Survey.Breakdown(task, nil)
	layered := err == nil && r.result.Options.Method == codec.Weighted && shareAsPixels(r.result) > 0
	return func() {
		show()
		v.ledger, v.shares, v.steps = newLedger(breakdown, r.channelNames(), layered), nil, nil
		v.chart.SetMinSize(fyne.NewSize(v.ledger.width(), 0))
	}, err
}

func (v *bitsView) mapDensity(task job.Task, r bitsRequest, progress survey.Progress) (show func(), err error) {
	density, err := r.result.Survey.Density(task, r.channel, progress)
	if err != nil {
		return nil, err
	}
	var text func(image.Rectangle, float64) string
	// The blocks of several channels lie over each other.
	if r.channel != inspect.AllChannels || !r.result.Options.Method.HasCoefficients() || r.result.Stored.Channels == 1 {
		text = densityText(density.Top)
	}
	layer := heatLayer(density, text)
	return v.withLedger(task, r, func() {
		channel := lang.L("All channels")
		if r.channel != inspect.AllChannels {
			channel = r.channelNames()[r.channel]
		}
		v.picture.SetLayers(layer)
		setHeatScale(v.legend, fmt.Sprintf(lang.L("%s: bits per pixel, by block"), channel), density.Top)
		v.read = func(at image.Point) string { return fmt.Sprintf(lang.L("Bits per pixel here: %.2f"), density.At(at)) }
	})
}

func (v *bitsView) decisionMode(d decision, sentence, more string) bitsMode {
	gather := func(task job.Task, r bitsRequest, progress survey.Progress) (show func(), err error) {
		classes, err := r.result.Survey.Classify(task, r.channel, d.classify, progress)
		return func() {
			const mostKeys = 8 // the chart names the colours too
			chart := d.chart(classes)
			title := fmt.Sprintf("%s: %s", r.channelNames()[r.channel], d.title)
			if keys := chart.keys(); len(keys) <= mostKeys {
				v.legend.SetKeys(title, keys...)
			} else {
				v.legend.SetKeys(title, keys[0], keys[len(keys)/2], keys[len(keys)-1])
			}
			v.picture.SetLayers(d.layer(classes, chart, r))
			v.shares = &chart
			v.chart.Refresh()
			v.read = func(at image.Point) string {
				if block, found := r.result.Survey.BlockAt(at, r.channel); found {
					return describe(block)
				}
				return ""
			}
		}, err
	}
	return bitsMode{name: d.title, sentence: sentence, more: more, channels: oneColour, gather: gather}
}

func (v *bitsView) showPrediction(task job.Task, r bitsRequest, progress survey.Progress) (show func(), err error) {
	predicted, err := r.result.Survey.Prediction(task, progress)
	if err != nil {
		return nil, err
	}
	hidden, err := newCover(task, r.result)
	if err != nil {
		return nil, err
	}
	layer := hidden.over(viewport.Picture(pyramid.New(picture.NewDisplay(r.result.Options.Profile).Image(predicted))))
	return v.withLedger(task, r, func() {
		v.picture.SetLayers(layer)
		v.legend.SetKeys(lang.L("Each block as it is predicted, without its coefficients"), hidden.keys()...)
	})
}

func (v *bitsView) showResidual(task job.Task, r bitsRequest, progress survey.Progress) (show func(), err error) {
	const gain = 4
	residual, err := r.result.Survey.Residual(task, gain, progress)
	if err != nil {
		return nil, err
	}
	hidden, err := newCover(task, r.result)
	if err != nil {
		return nil, err
	}
	layer := hidden.over(viewport.Picture(pyramid.New(residual)))
	return v.withLedger(task, r, func() {
		v.picture.SetLayers(layer)
		v.legend.SetScale(hidden.title(lang.L("Added to the prediction, in levels of 255")), legend.Greys,
			fmt.Sprintf("−%d", 128/gain), "0", fmt.Sprintf("+%d", 128/gain))
	})
}

func (v *bitsView) HandleKey(key fyne.KeyName) bool {
	switch {
	case key == keys.NextChannel && v.channels.Visible():
		v.channels.Cycle(1)
	case key == keys.NextMode && len(v.offered) > 0:
		v.choose((v.modeIndex() + 1) % len(v.offered))
	default:
		return false
	}
	return true
}
