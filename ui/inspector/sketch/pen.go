// Package sketch draws diagrams into one raster. A diagram of a thousand cells would be slow as Fyne objects,
// and the same code serves the screen and an export at any scale.
package sketch

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/vector"
)

// Pen draws on a sheet of paper. Like the theme that it reads, it belongs to the window's thread.
type Pen struct {
	Colours
	Sheet *image.RGBA

	scale   float64 // pixels in a unit
	regions []region
	pointer *Point // nil unless it is over a region that answers it
	shapes  vector.Rasterizer
}

// NewPen returns a pen on a blank sheet of so many pixels, with scale pixels to a unit.
func NewPen(width, height int, scale float64) *Pen {
	p := &Pen{Colours: themeColours(), Sheet: image.NewRGBA(image.Rect(0, 0, width, height)), scale: scale}
	p.fill(p.Sheet.Rect, p.Paper)
	return p
}

// Area is the whole sheet.
func (p *Pen) Area() Box {
	return Box{W: float64(p.Sheet.Rect.Dx()) / p.scale, H: float64(p.Sheet.Rect.Dy()) / p.scale}
}

func (p *Pen) pixel(v float64) int { return int(math.Floor(v*p.scale + 0.5)) }

// pixels is empty for a box of negative size, as a cramped layout may give.
func (p *Pen) pixels(b Box) image.Rectangle {
	return image.Rectangle{Min: image.Pt(p.pixel(b.X), p.pixel(b.Y)), Max: image.Pt(p.pixel(b.Right()), p.pixel(b.Bottom()))}
}

func (p *Pen) fill(r image.Rectangle, colour color.NRGBA) {
	draw.Draw(p.Sheet, r, image.NewUniform(colour), image.Point{}, draw.Over)
}

// Fill paints a box, with its sides on whole pixels.
func (p *Pen) Fill(b Box, colour color.NRGBA) { p.fill(p.pixels(b), colour) }

// Frame draws a line along the inside of a box.
func (p *Pen) Frame(b Box, width float64, colour color.NRGBA) {
	r, w := p.pixels(b), max(1, p.pixel(width))
	if r.Empty() {
		return
	}
	p.fill(image.Rect(r.Min.X, r.Min.Y, r.Max.X, r.Min.Y+w), colour)
	p.fill(image.Rect(r.Min.X, r.Max.Y-w, r.Max.X, r.Max.Y), colour)
	p.fill(image.Rect(r.Min.X, r.Min.Y, r.Min.X+w, r.Max.Y), colour)
	p.fill(image.Rect(r.Max.X-w, r.Min.Y, r.Max.X, r.Max.Y), colour)
}

// Polygon paints a shape with smooth edges.
func (p *Pen) Polygon(colour color.NRGBA, corners ...Point) {
	low, high := corners[0], corners[0]
	for _, c := range corners {
		low, high = Point{min(low.X, c.X), min(low.Y, c.Y)}, Point{max(high.X, c.X), max(high.Y, c.Y)}
	}
	r := p.pixels(Box{low.X, low.Y, high.X - low.X, high.Y - low.Y}).Inset(-1).Intersect(p.Sheet.Rect)
	if r.Empty() {
		return
	}
	p.shapes.Reset(r.Dx(), r.Dy())
	to := p.shapes.MoveTo
	for _, c := range corners {
		to(float32(c.X*p.scale)-float32(r.Min.X), float32(c.Y*p.scale)-float32(r.Min.Y))
		to = p.shapes.LineTo
	}
	p.shapes.ClosePath()
	p.shapes.Draw(p.Sheet, r, image.NewUniform(colour), image.Point{})
}

// Line joins points with smooth strokes.
func (p *Pen) Line(width float64, colour color.NRGBA, points ...Point) {
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		if length := math.Hypot(b.X-a.X, b.Y-a.Y); length > 0 {
			x, y := (a.Y-b.Y)*width/2/length, (b.X-a.X)*width/2/length
			p.Polygon(colour, Point{a.X + x, a.Y + y}, Point{b.X + x, b.Y + y}, Point{b.X - x, b.Y - y}, Point{a.X - x, a.Y - y})
		}
	}
}

// Arrowhead paints a small triangle whose tip is at tip and that points away from tail.
func (p *Pen) Arrowhead(tail, tip Point, size float64, colour color.NRGBA) {
	if length := math.Hypot(tip.X-tail.X, tip.Y-tail.Y); length > 0 {
		x, y := (tail.X-tip.X)*size/length, (tail.Y-tip.Y)*size/length
		p.Polygon(colour, tip, Point{tip.X + x - y*0.6, tip.Y + y + x*0.6}, Point{tip.X + x + y*0.6, tip.Y + y - x*0.6})
	}
}

// Cells fills b with a grid of opaque colours. Its cost is bounded by b's pixels, however many cells there are.
func (p *Pen) Cells(b Box, columns, rows int, colour func(column, row int) color.NRGBA) {
	r := p.pixels(b)
	if min(b.W/float64(columns), b.H/float64(rows))*p.scale >= 3 {
		for i := range columns * rows {
			p.Fill(b.Cell(i%columns, i/columns, columns, rows), colour(i%columns, i/columns))
		}
		return
	}
	for y := range r.Dy() {
		for x := range r.Dx() {
			p.Sheet.SetRGBA(r.Min.X+x, r.Min.Y+y, color.RGBA(colour((2*x+1)*columns/(2*r.Dx()), (2*y+1)*rows/(2*r.Dy()))))
		}
	}
}

// Rules draws the lines between the cells of a grid.
func (p *Pen) Rules(b Box, columns, rows int, colour color.NRGBA) {
	r, width := p.pixels(b), max(1, int(p.scale*0.6))
	for column := 1; column < columns; column++ {
		x := p.pixel(b.Cell(column, 0, columns, 1).X)
		p.fill(image.Rect(x, r.Min.Y, x+width, r.Max.Y), colour)
	}
	for row := 1; row < rows; row++ {
		y := p.pixel(b.Cell(0, row, 1, rows).Y)
		p.fill(image.Rect(r.Min.X, y, r.Max.X, y+width), colour)
	}
}

// Ramp paints a colour scale from left to right.
func (p *Pen) Ramp(b Box, colour func(share float64) color.NRGBA) {
	const steps = 256
	p.Cells(b, steps, 1, func(column, _ int) color.NRGBA { return colour(float64(column) / (steps - 1)) })
}
