// Package compare is the Compare view: two versions of the picture side by side, split or in turn.
package compare

import (
	"time"
	"weak"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/layout"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
)

type mode int

const (
	sideBySide mode = iota
	split
	flicker
)

const (
	flickerPeriod = 600 * time.Millisecond
	splitStep     = 0.05
	paneGap       = 2
)

type compareView struct {
	*view.Context
	state       app.State
	left, right *side
	pinned      weak.Pointer[app.Pinned] // the last one seen, to notice a new one

	held, ticked bool // each swaps the sides
	clock        *job.Job

	mode           *kit.Choice
	timed          *kit.Check
	hint, alone    *kit.Text
	choices        *fyne.Container
	pin            *kit.Button
	controls       *fyne.Container
	first, second  *viewport.Viewport
	divider        *divider
	panes, heading *fyne.Container
	figure         fyne.CanvasObject
}

// NewView returns the Compare view. pin keeps the present result for comparison; without it, the view offers
// the original and the result alone.
func NewView(shared *view.Context, pin func()) view.View {
	v := &compareView{Context: shared, clock: shared.Jobs.NewJob()}
	v.left, v.right = newSide(shared, original, v.refresh), newSide(shared, current, v.refresh)
	v.mode = kit.NewChoice([]string{lang.L("Side by side"), lang.L("Split"), lang.L("Flicker")}, func(int) { v.restart() })
	v.timed = kit.NewCheck(lang.L("Timed"), func(bool) { v.restart() })
	v.hint = kit.NewCaption(lang.L("or hold Space"))
	v.pin = kit.NewButton(lang.L("Pin"), nil, pin)
	v.choices = kit.Row(v.mode, v.timed, v.hint, layout.NewSpacer())
	if pin != nil {
		v.choices.Objects = append(v.choices.Objects, v.left.choice, kit.NewCaption(lang.L("against")), v.right.choice, v.pin)
	}
	v.alone = kit.NewText(lang.L("Click a block to follow its way into the file."))
	v.alone.Colour = kit.ColourMuted
	v.controls = container.NewStack(v.choices, v.alone)

	v.first, v.second, v.divider = shared.Scene.NewViewport(), shared.Scene.NewViewport(), newDivider(v.refresh)
	v.panes = container.New(halves{}, v.divider.over(v.first), v.second)
	v.heading = container.New(halves{}, v.left.heading, v.right.heading)
	v.figure = kit.Frame(kit.Edges{Top: v.heading}, v.panes)
	return v
}

func (v *compareView) Controls() fyne.CanvasObject { return v.controls }

func (v *compareView) Figure() fyne.CanvasObject { return v.figure }

func (v *compareView) Show(state app.State) {
	wasHidden := v.state.Document == nil
	v.state = state
	if state.Pinned != nil && state.Pinned != v.pinned.Value() && v.right.source != pinned {
		v.left.source = pinned
	}
	v.pinned = weak.Make(state.Pinned)
	v.left.follow(state)
	v.right.follow(state)
	kit.SetEnabled(v.pin, state.CanPin())
	if wasHidden {
		v.restart()
	} else {
		v.refresh()
	}
}

func (v *compareView) Hide() {
	v.state, v.held = app.State{}, false
	v.clock.Cancel()
	v.left.follow(v.state)
	v.right.follow(v.state)
	v.first.SetLayers()
	v.second.SetLayers()
}

// restart starts or stops the clock of the timed flicker.
func (v *compareView) restart() {
	v.clock.Cancel()
	v.ticked = false
	if mode(v.mode.Selected()) == flicker && v.timed.Checked {
		v.clock.Start(func(task job.Task) {
			for task.Rest(flickerPeriod) {
				task.Update(func() { v.ticked = !v.ticked; v.refresh() })
			}
		})
	}
	v.refresh()
}

func (v *compareView) refresh() {
	if v.state.Document == nil {
		return
	}
	how, alone := mode(v.mode.Selected()), v.state.Document.Original == nil
	left, right := v.left, v.right
	if v.held != v.ticked && !alone {
		left, right = right, left
	}
	if alone {
		how = flicker
	}
	switch how {
	case sideBySide:
		v.first.SetLayers(left.layer())
		v.second.SetLayers(right.layer())
	case split:
		v.first.SetLayers(viewport.Split(left.layer(), right.layer(), v.divider.share))
	case flicker:
		v.first.SetLayers(right.layer())
	}
	if how != sideBySide {
		v.second.SetLayers()
	}
	kit.SetVisible(v.second, how == sideBySide)
	kit.SetVisible(v.divider, how == split)
	kit.SetVisible(v.timed, how == flicker)
	kit.SetVisible(v.hint, how == flicker)
	kit.SetVisible(v.choices, !alone)
	kit.SetVisible(v.alone, alone)
	v.heading.Objects = []fyne.CanvasObject{left.heading, right.heading}
	if how == flicker {
		v.heading.Objects = v.heading.Objects[1:]
	}
	kit.Arrange(v.heading, v.panes, v.controls)
}

func (v *compareView) HandleKey(key fyne.KeyName) bool {
	switch {
	case key == keys.NextMode:
		v.mode.Cycle(1)
	case key == keys.OtherSide:
		return v.swaps()
	case key == keys.SplitLeft && v.divider.Visible():
		v.divider.moveTo(v.divider.share - splitStep)
	case key == keys.SplitRight && v.divider.Visible():
		v.divider.moveTo(v.divider.share + splitStep)
	default:
		return false
	}
	return true
}

// swaps reports whether the key for the other side is this view's. For a frame it plays, except while flickering.
func (v *compareView) swaps() bool {
	return v.state.Result == nil || v.state.Result.Frame == nil || mode(v.mode.Selected()) == flicker
}

func (v *compareView) HoldKey(key fyne.KeyName, down bool) {
	if key == keys.OtherSide && (v.swaps() || !down) {
		v.held = down
		v.refresh()
	}
}

// halves gives two visible objects exactly the same whole width, so that both show the same pixels.
type halves struct{}

func (halves) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

func (halves) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if len(objects) == 1 || !objects[1].Visible() {
		kit.Place(objects[0], 0, 0, size.Width, size.Height)
		return
	}
	width := float32(int(size.Width-paneGap) / 2)
	kit.Place(objects[0], 0, 0, width, size.Height)
	kit.Place(objects[1], width+paneGap, 0, width, size.Height)
}
