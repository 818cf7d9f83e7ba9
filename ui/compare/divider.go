package compare

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

const gripWidth = 22

// divider is the line of the split, which can be dragged.
type divider struct {
	widget.BaseWidget
	share   float64
	across  fyne.Size
	onMoved func()
}

func newDivider(onMoved func()) *divider {
	d := &divider{share: 0.5, onMoved: onMoved}
	d.ExtendBaseWidget(d)
	return d
}

func (d *divider) moveTo(share float64) {
	d.share = min(max(share, 0.02), 0.98)
	d.place()
	d.onMoved()
}

func (d *divider) place() {
	kit.Place(d, d.across.Width*float32(d.share)-gripWidth/2, 0, gripWidth, d.across.Height)
}

func (d *divider) Dragged(e *fyne.DragEvent) {
	d.moveTo(d.share + float64(e.Dragged.DX/d.across.Width))
}

func (*divider) DragEnd() {}

func (*divider) Cursor() desktop.Cursor { return desktop.HResizeCursor }

func (*divider) CreateRenderer() fyne.WidgetRenderer {
	edge := color.NRGBA{A: 0x80}
	line := canvas.NewRectangle(color.White)
	knob := &canvas.Rectangle{FillColor: color.White, StrokeColor: edge, StrokeWidth: 1, CornerRadius: 6}
	knob.SetMinSize(fyne.NewSize(12, 44))
	return widget.NewSimpleRenderer(container.NewStack(kit.Inset(gripWidth/2-1, 0, line), container.NewCenter(knob)))
}

// over returns a container that keeps the divider in its place over a picture.
func (d *divider) over(picture fyne.CanvasObject) *fyne.Container {
	return container.New(dividerLayout{d}, picture, d)
}

type dividerLayout struct{ divider *divider }

func (dividerLayout) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

func (l dividerLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	l.divider.across = size
	l.divider.place()
}
