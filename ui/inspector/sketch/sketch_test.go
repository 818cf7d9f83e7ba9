package sketch

import (
	"image"
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"

	"nrp-studio/ui/view/viewtest"
)

func inked(p *Pen) (r image.Rectangle) {
	for i := range len(p.Sheet.Pix) / 4 {
		if x, y := i%p.Sheet.Rect.Dx(), i/p.Sheet.Rect.Dx(); p.Sheet.RGBAAt(x, y) != color.RGBA(p.Paper) {
			r = r.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return r
}

func TestTextStaysInItsBoxAtAnyScale(t *testing.T) {
	viewtest.New(t)
	for _, scale := range []float64{1, 1.5, 2} {
		p, box := NewPen(200, 80, scale), Box{X: 10, Y: 10, W: 50, H: 20}
		p.Text(box, "Довгий рядок, що не вміщається", p.Body())
		assert.False(t, inked(p).Empty())
		assert.True(t, inked(p).In(p.pixels(box).Inset(-1)))
	}
}

func TestANumberTooLongToReadIsLeftOut(t *testing.T) {
	viewtest.New(t)
	p := NewPen(40, 40, 1)
	p.Number(Box{W: 12, H: 12}, "-1234", 11, p.Paper)
	assert.Empty(t, inked(p))
}

func TestScrollMovesNoFurtherThanItMust(t *testing.T) {
	var s Scroll
	for _, step := range []struct{ reveal, first int }{{5, 0}, {9, 1}, {50, 47}, {46, 46}, {99, 91}} {
		s.Reveal(step.reveal)
		first, end := s.Fit(100, 9)
		assert.Equal(t, []int{step.first, step.first + 9}, []int{first, end})
	}
}

func TestTheWheelAndTheBarScrollAList(t *testing.T) {
	bench := viewtest.New(t)
	var s Scroll
	d := NewDrawing(fyne.Size{}, func(p *Pen) {
		s.Fit(1000, 10)
		p.ScrollBar(&s, p.Area(), Box{W: 4, H: p.Area().H}, 3)
	})
	window := bench.Window(d)
	window.Canvas().Capture()
	d.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(50, 50)}, Scrolled: fyne.NewDelta(0, -1250)})
	assert.Equal(t, 3, s.First)
	d.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(90, 9000)}, Dragged: fyne.NewDelta(88, 8990)})
	window.Canvas().Capture()
	assert.Equal(t, 990, s.First)
}
