package sequence

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

// mapView shows a frameMap of the frame in view.
type mapView struct {
	frameMap
	shared  *view.Context
	session *timeline.Session
	inSight bool
	drawn   subject
	drawing *job.Job

	channel, gain    *kit.Choice
	picture          *viewport.Viewport
	legend           *legend.Legend
	reason           *kit.Text
	cover            fyne.CanvasObject
	controls, figure *fyne.Container
}

func newMapView(shared *view.Context, session *timeline.Session, m frameMap) view.View {
	v := &mapView{frameMap: m, shared: shared, session: session, drawing: shared.Jobs.NewJob(), legend: legend.New(), reason: kit.NewText("")}
	v.channel = kit.NewChoice(nil, shared.Selection.SetChannel)
	v.gain = view.NewGainChoice(func(int) { v.draw() })
	v.controls = kit.Row(v.channel)
	if m.hasGain {
		v.controls = kit.Row(v.channel, kit.NewText(lang.L("Gain")), v.gain)
	}
	v.picture, v.reason.Colour = shared.Scene.NewViewport(), kit.ColourMuted
	v.cover = kit.On(kit.ColourBackdrop, container.NewCenter(v.reason))
	v.figure = container.NewStack(kit.Frame(kit.Edges{Bottom: v.legend}, v.picture), v.cover)
	shared.Selection.Watch(v.draw)
	return v
}

func (v *mapView) Controls() fyne.CanvasObject { return v.controls }

func (v *mapView) Figure() fyne.CanvasObject { return v.figure }

func (v *mapView) Show(app.State) {
	v.inSight = true
	v.draw()
}

func channelIn(shot *timeline.Shot, selection *view.Selection) int {
	return min(selection.Channel(), shot.Decoded.Stored.Channels-1)
}

func (v *mapView) draw() {
	shot := v.session.Shot
	if shot == nil || !v.inSight {
		return
	}
	s := subject{shot, channelIn(shot, v.shared.Selection), view.Gain(v.gain)}
	if s == v.drawn {
		return
	}
	v.drawn = s
	names := label.Samples(shot.Decoded.Stored.Format)
	if !slices.Equal(names, v.channel.Options()) || s.channel != v.channel.Selected() {
		v.channel.Set(names, s.channel)
		kit.Arrange(v.controls)
	}
	switch {
	case v.needsOriginal && shot.Original == nil:
		v.explainWhyNot(lang.L("This view needs the frames that the file was made from: File › Attach original."))
	case v.needsOriginal || shot.Previous != nil:
		v.drawing.Follow(func(t job.Task) {
			d := v.frameMap.draw(s)
			t.Post(func() {
				kit.SetVisible(v.cover, false)
				v.picture.SetLayers(d.layer, damageOf(shot))
				d.explain(v.legend)
			})
		})
	case !v.session.Playing || v.cover.Visible(): // while playing, a notice for one frame would only flash
		v.explainWhyNot(lang.L("A key frame is coded whole. Step to the next frame to see what changes."))
	default:
		v.drawn = subject{}
	}
}

func (v *mapView) explainWhyNot(reason string) {
	v.drawing.Cancel()
	v.reason.SetText(reason)
	v.cover.Show()
	kit.Arrange(v.figure)
}

func (v *mapView) HandleKey(key fyne.KeyName) bool {
	if key == fyne.KeyC {
		v.channel.Cycle(1)
	}
	return key == fyne.KeyC
}

func (v *mapView) Hide() {
	v.drawing.Cancel()
	v.inSight, v.drawn = false, subject{}
	v.picture.SetLayers()
}
