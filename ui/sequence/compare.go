package sequence

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// compareView shows the frame beside its original.
type compareView struct {
	session *timeline.Session
	shown   *timeline.Shot

	mode              *kit.Choice
	about             *kit.Text
	original, decoded *viewport.Viewport
	originalPane      fyne.CanvasObject
	controls, figure  *fyne.Container
}

func newCompareView(shared *view.Context, session *timeline.Session) view.View {
	v := &compareView{session: session, original: shared.Scene.NewViewport(), decoded: shared.Scene.NewViewport(), about: kit.NewCaption("")}
	v.mode = kit.NewChoice([]string{lang.L("Side by side"), lang.L("Reconstruction")}, func(int) { v.draw() })
	v.controls = kit.Row(v.mode, v.about)
	pane := func(title string, picture fyne.CanvasObject) fyne.CanvasObject {
		return kit.Frame(kit.Edges{Top: kit.Inset(kit.Gap, 4, kit.NewHeading(title))}, picture)
	}
	v.originalPane = pane(lang.L("Original"), v.original)
	v.figure = container.NewGridWithRows(1, v.originalPane, pane(lang.L("Reconstruction"), v.decoded))
	return v
}

func (v *compareView) Controls() fyne.CanvasObject { return v.controls }

func (v *compareView) Figure() fyne.CanvasObject { return v.figure }

func (v *compareView) Show(app.State) {
	if v.session.Shot != v.shown {
		v.draw()
	}
}

func (v *compareView) draw() {
	shot := v.session.Shot
	if v.shown = shot; shot == nil {
		return
	}
	hasOriginal := shot.Original != nil
	both := hasOriginal && v.mode.Selected() == 0
	about := wording.Document(&app.Document{Size: v.session.Info.Size, Original: shot.Decoded}) + wording.Dot + wording.Options(shot.Options)
	if both != v.originalPane.Visible() || hasOriginal != v.mode.Visible() || about != v.about.Text {
		v.about.SetText(about)
		kit.SetVisible(v.mode, hasOriginal)
		kit.SetVisible(v.originalPane, both)
		kit.Arrange(v.controls)
		kit.Arrange(v.figure)
	}
	if both {
		v.original.SetLayers(viewport.Picture(shot.Original.Shown))
	}
	v.decoded.SetLayers(viewport.Picture(shot.Decoded.Shown), damageOf(shot))
}

func damageOf(shot *timeline.Shot) viewport.Layer {
	return func(c *viewport.Canvas) {
		for _, fault := range shot.Damage {
			if !fault.Rect.Empty() {
				c.Hatch(fault.Rect, viewport.DamageColour)
			}
		}
	}
}

func (v *compareView) HandleKey(key fyne.KeyName) bool {
	if key == fyne.KeyC {
		v.mode.Cycle(1)
	}
	return key == fyne.KeyC
}

func (v *compareView) Hide() {
	v.shown = nil
	v.original.SetLayers()
	v.decoded.SetLayers()
}
