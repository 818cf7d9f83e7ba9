package sequence

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// subject is what a map is drawn from.
type subject struct {
	frame         *app.Result
	channel, gain int
}

// mapView shows a frameMap of the frame in view.
type mapView struct {
	frameMap
	shared  *view.Context
	state   app.State
	drawn   subject
	drawing *job.Job

	channel, gain    *kit.Choice
	picture          *viewport.Viewport
	legend           *legend.Legend
	cover            fyne.CanvasObject
	controls, figure *fyne.Container
}

func (m frameMap) newView(shared *view.Context) view.View {
	v := &mapView{frameMap: m, shared: shared, drawing: shared.Jobs.NewJob(), legend: legend.New(), picture: shared.Scene.NewViewport()}
	v.channel = kit.NewChoice(nil, shared.Selection.SetChannel)
	v.gain = view.NewGainChoice(func(int) { v.draw() })
	v.controls = kit.Row(v.channel)
	if m.hasGain {
		v.controls = kit.Row(v.channel, kit.NewText(lang.L("Gain")), v.gain)
	}
	reason := kit.NewText(lang.L("A key frame is coded whole. Step to the next frame to see what changes."))
	reason.Colour = kit.ColourMuted
	v.cover = kit.On(kit.ColourBackdrop, container.NewCenter(reason))
	v.cover.Hide()
	v.figure = container.NewStack(kit.Frame(kit.Edges{Bottom: v.legend}, v.picture), v.cover)
	shared.Selection.Watch(v.draw)
	return v
}

func (v *mapView) Controls() fyne.CanvasObject { return v.controls }

func (v *mapView) Figure() fyne.CanvasObject { return v.figure }

// Explain implements view.Explainer.
func (v *mapView) Explain(state app.State) view.Explanation {
	return view.Explanation{
		Sentence: fmt.Sprintf(v.sentence, state.Result.Options.Method),
		More: lang.L("A frame is coded as its changes since the frame before. The mask marks the samples that change; all others are kept, " +
			"and cost almost nothing. A higher threshold keeps more. A key frame is coded whole, so it has no mask."),
	}
}

func (v *mapView) Show(state app.State) {
	v.state = state
	v.draw()
}

func (v *mapView) draw() {
	frame := v.state.Result
	if frame == nil || frame.Frame.Key && v.state.Playing { // a notice for one frame would only flash
		return
	}
	s := subject{frame, min(v.shared.Selection.Channel(), frame.Stored.Channels-1), view.Gain(v.gain)}
	if s == v.drawn {
		return
	}
	v.drawn = s
	names := label.Samples(frame.Stored.Format)
	if !slices.Equal(names, v.channel.Options()) || s.channel != v.channel.Selected() {
		v.channel.Set(names, s.channel)
		kit.Arrange(v.controls)
	}
	if frame.Frame.Key {
		v.drawing.Cancel()
		v.cover.Show()
		kit.Arrange(v.figure)
		return
	}
	v.drawing.Follow(func(t job.Task) {
		d := v.frameMap.draw(timeline.MaskOf(frame, s.channel), s.gain)
		t.Post(func() {
			kit.SetVisible(v.cover, false)
			v.picture.SetLayers(d.layer)
			d.explain(v.legend)
		})
	})
}

func (v *mapView) HandleKey(key fyne.KeyName) bool {
	if key == keys.NextChannel {
		v.channel.Cycle(1)
	}
	return key == keys.NextChannel
}

func (v *mapView) Hide() {
	v.drawing.Cancel()
	v.state, v.drawn = app.State{}, subject{}
	v.picture.SetLayers()
}
