package curveview

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

const (
	marginLeft, marginTop, marginRight, marginBottom = 52, 28, 20, 42

	dotRadius = 3.5
	reach     = 14 // how near the pointer must come to a point
)

// dot is a point of a chart.
type dot struct {
	bytes, value float64
	id           int
}

// line is the points of one method, in order of size. A peer's are squares, so that colour is not the only sign.
type line struct {
	colour color.NRGBA
	peer   bool
	dots   []dot
}

// exact is a result without loss. It has a size, but no place on the scale of a measure.
type exact struct {
	bytes  float64
	colour color.NRGBA
	label  string
}

const noDot = -1

// chart plots a measure against size.
type chart struct {
	widget.BaseWidget
	onPoint, onPick func(id int)

	title   string
	lines   []line
	exacts  []exact
	current *dot // the present result
	pointed int
	x, y    axis
}

func newChart(onPoint, onPick func(id int)) *chart {
	c := &chart{onPoint: onPoint, onPick: onPick, pointed: noDot}
	c.ExtendBaseWidget(c)
	c.set("", nil, nil, nil)
	return c
}

func (c *chart) set(title string, lines []line, exacts []exact, current *dot) {
	c.title, c.lines, c.current = title, lines, current
	var sizes, values []float64
	for _, l := range lines {
		for _, d := range l.dots {
			sizes, values = append(sizes, d.bytes), append(values, d.value)
		}
	}
	if current != nil {
		sizes, values = append(sizes, current.bytes), append(values, current.value)
	}
	c.exacts = nil
	for _, e := range exacts {
		if len(sizes) > 0 && e.bytes <= slices.Max(sizes) { // a larger one beats no point, and would only squeeze them
			sizes, c.exacts = append(sizes, e.bytes), append(c.exacts, e)
		}
	}
	slices.SortStableFunc(c.exacts, func(a, b exact) int { return cmp.Compare(b.bytes, a.bytes) })
	c.x, c.y = fitAxis(sizes, true), fitAxis(values, false)
	c.Refresh()
}

func (c *chart) place(d dot) fyne.Position {
	size := c.Size()
	return fyne.NewPos(marginLeft+c.x.share(d.bytes)*(size.Width-marginLeft-marginRight),
		size.Height-marginBottom-c.y.share(d.value)*(size.Height-marginTop-marginBottom))
}

func (c *chart) nearest(to fyne.Position) int {
	id, least := noDot, float64(reach)
	for _, l := range c.lines {
		for _, d := range l.dots {
			offset := c.place(d).Subtract(to)
			if distance := math.Hypot(float64(offset.X), float64(offset.Y)); distance < least {
				id, least = d.id, distance
			}
		}
	}
	return id
}

func (c *chart) point(id int) {
	if id != c.pointed {
		c.pointed = id
		c.Refresh()
		c.onPoint(id)
	}
}

// step points at a dot further along its line, or on another line.
func (c *chart) step(along, across int) {
	if len(c.lines) == 0 {
		return
	}
	row, column := 0, 0
	for i, l := range c.lines {
		for j, d := range l.dots {
			if d.id == c.pointed {
				row, column = (i+across+len(c.lines))%len(c.lines), j+along
			}
		}
	}
	dots := c.lines[row].dots
	c.point(dots[min(max(column, 0), len(dots)-1)].id)
}

func (c *chart) Tapped(e *fyne.PointEvent) { c.onPick(c.nearest(e.Position)) }

func (c *chart) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

func (c *chart) MouseMoved(e *desktop.MouseEvent) { c.point(c.nearest(e.Position)) }

func (c *chart) MouseOut() { c.point(noDot) }

func (c *chart) CreateRenderer() fyne.WidgetRenderer { return &chartRenderer{chart: c} }

type chartRenderer struct {
	*chart
	objects []fyne.CanvasObject
}

func (*chartRenderer) MinSize() fyne.Size { return fyne.NewSize(240, 120) }

func (r *chartRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (*chartRenderer) Destroy() {}

func (r *chartRenderer) Refresh() {
	r.Layout(r.Size())
	canvas.Refresh(r.chart)
}

func (r *chartRenderer) Layout(size fyne.Size) {
	r.objects = nil
	if len(r.lines) == 0 {
		return
	}
	r.drawAxes(size)
	r.drawExacts(size)
	for _, l := range r.lines {
		for i, d := range l.dots {
			if i > 0 {
				r.stroke(r.place(l.dots[i-1]), r.place(d), l.colour, 1.5)
			}
			radius := float32(dotRadius)
			if d.id == r.pointed {
				radius *= 2
			}
			mark := &canvas.Rectangle{FillColor: l.colour}
			if !l.peer {
				mark.CornerRadius = radius
			}
			r.centre(mark, r.place(d), radius)
		}
	}
	if r.current != nil {
		ring := &canvas.Circle{StrokeColor: kit.Colour(theme.ColorNameForeground), StrokeWidth: 2}
		at := r.place(*r.current)
		r.centre(ring, at, 8)
		r.label(lang.L("now"), fyne.NewPos(at.X-12, max(at.Y-14, marginTop+10)), fyne.TextAlignTrailing)
	}
}

func (r *chartRenderer) drawAxes(size fyne.Size) {
	rule, bottom := kit.Colour(theme.ColorNameSeparator), size.Height-marginBottom
	for _, bytes := range r.x.ticks() {
		x := r.place(dot{bytes: bytes}).X
		r.stroke(fyne.NewPos(x, marginTop), fyne.NewPos(x, bottom), rule, 1)
		round := strings.NewReplacer(".00 ", " ", ".0 ", " ").Replace(kit.Bytes(int64(math.Round(bytes))))
		r.label(round, fyne.NewPos(x, bottom+11), fyne.TextAlignCenter)
	}
	for _, value := range r.y.ticks() {
		y := r.place(dot{bytes: 1, value: value}).Y
		r.stroke(fyne.NewPos(marginLeft, y), fyne.NewPos(size.Width-marginRight, y), rule, 1)
		r.label(fmt.Sprintf("%.5g", value), fyne.NewPos(marginLeft-6, y), fyne.TextAlignTrailing)
	}
	r.label(r.title, fyne.NewPos(kit.Gap, marginTop/2), fyne.TextAlignLeading)
	r.label(lang.L("File size, on a logarithmic scale"), fyne.NewPos((marginLeft+size.Width-marginRight)/2, bottom+29), fyne.TextAlignCenter)
}

// drawExacts marks each size with a dashed line. The largest ends highest, clear of the labels of the others.
func (r *chartRenderer) drawExacts(size fyne.Size) {
	const dash, row = 6, 16
	for i, e := range r.exacts {
		x, bottom := r.place(dot{bytes: e.bytes}).X, size.Height-marginBottom-row*float32(len(r.exacts)-1-i)
		for y := float32(marginTop + i%2*dash); y+dash <= bottom; y += 2 * dash {
			r.stroke(fyne.NewPos(x, y), fyne.NewPos(x, y+dash), e.colour, 1.5)
		}
		at, align := fyne.NewPos(x+dash, bottom-row/2), fyne.TextAlignLeading
		if x > size.Width*2/3 {
			at.X, align = x-dash, fyne.TextAlignTrailing
		}
		r.label(e.label, at, align)
	}
}

func (r *chartRenderer) stroke(from, to fyne.Position, colour color.Color, width float32) {
	r.objects = append(r.objects, &canvas.Line{Position1: from, Position2: to, StrokeColor: colour, StrokeWidth: width})
}

func (r *chartRenderer) centre(object fyne.CanvasObject, at fyne.Position, radius float32) {
	kit.Place(object, at.X-radius, at.Y-radius, 2*radius, 2*radius)
	r.objects = append(r.objects, object)
}

func (r *chartRenderer) label(text string, at fyne.Position, align fyne.TextAlign) {
	label := canvas.NewText(text, kit.Colour(kit.ColourMuted))
	label.TextSize = theme.CaptionTextSize()
	size := label.MinSize()
	kit.Place(label, at.X-size.Width*float32(align)/2, at.Y-size.Height/2, size.Width, size.Height)
	r.objects = append(r.objects, label)
}
