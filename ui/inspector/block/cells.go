package block

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/internal/raster"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
	"nrp-studio/ui/viewport"
)

var (
	pointed = viewport.SelectionColour
	white   = legend.Greys.At(1)
	black   = legend.Greys.At(0)
)

// pointedRow lies behind a line of text that is pointed at.
func pointedRow(p *sketch.Pen) color.NRGBA { return p.Tint(p.Accent, 0.24) }

// grid is the shape in which the block's cells are drawn. A piece of one row is folded like a text.
func (d *diagram) grid() (columns, rows int) {
	const fold = 8
	if size := d.Size(); size.Y > 1 || size.X <= fold {
		return size.X, size.Y
	}
	columns = fold * int(math.Ceil(math.Sqrt(float64(d.cells()))/fold))
	return columns, (d.cells() + columns - 1) / columns
}

// table is one way to show the block's cells.
type table struct {
	colour func(cell int) color.NRGBA
	text   func(cell int) string // nil for none
	hover  func(cell int)
	apart  bool // its cells are not those that the pointer lights
	bare   bool // it has no line for a legend
}

// blank reports whether there is no text in the square of cells whose rows and columns run from first to end.
func (t table) blank(first, end, columns int) bool {
	for row := first; row < end; row++ {
		for column := first; column < end; column++ {
			if t.text(row*columns+column) != "" {
				return false
			}
		}
	}
	return true
}

// drawTable returns the box of the cells, and the line under it for a legend.
func (d *diagram) drawTable(p *sketch.Pen, body sketch.Box, t table) (cells, caption sketch.Box) {
	columns, rows := d.grid()
	if !t.bare {
		caption = body.CutBottom(captionHeight)
	}
	cells = body.Fit(columns, rows)
	caption.Y = cells.Bottom() + 1
	place := func(cell int) sketch.Box { return cells.Cell(cell%columns, cell/columns, columns, rows) }

	p.Cells(cells, columns, rows, func(column, row int) color.NRGBA {
		if cell := row*columns + column; cell < d.cells() {
			return t.colour(cell)
		}
		return p.Paper
	})
	side := place(0).W
	if side >= 7 && t.text != nil {
		p.Rules(cells, columns, rows, sketch.Faded(p.Muted, 0.22))
	}
	p.Frame(cells, 1, p.Rule)
	for cell := 0; t.text != nil && side >= numberedSide && cell < d.cells(); cell++ {
		p.Number(place(cell), t.text(cell), min(side*0.58, 14), t.colour(cell))
	}
	if t.text != nil && side < numberedSide && !t.apart {
		d.drawLoupe(p, body, cells, t)
	}
	if !t.apart {
		d.drawLit(p, place, columns)
	}
	p.On(cells, sketch.Actions{Hover: func(at sketch.Point) {
		if cell := int((at.Y-cells.Y)/side)*columns + int((at.X-cells.X)/side); cell < d.cells() {
			t.hover(cell)
		}
	}})
	return cells, caption
}

// numberedSide is the least side of a cell that can hold a number.
const numberedSide = 13

func (d *diagram) drawLit(p *sketch.Pen, place func(cell int) sketch.Box, columns int) {
	lit := make(map[int]bool, len(d.lit))
	for _, cell := range d.lit {
		lit[cell] = true
	}
	// outline draws the sides of the lit cells that face no other, reaching out and in from each side.
	outline := func(out, in float64, colour color.NRGBA) {
		for _, cell := range d.lit {
			b, width := place(cell).Inset(-out, -out), out+in
			for side, shared := range [...]bool{
				lit[cell-columns], lit[cell+columns], cell%columns > 0 && lit[cell-1], (cell+1)%columns > 0 && lit[cell+1],
			} {
				if rest := b; !shared {
					p.Fill([...]func(float64) sketch.Box{rest.CutTop, rest.CutBottom, rest.CutLeft, rest.CutRight}[side](width), colour)
				}
			}
		}
	}
	strength := 0.22
	if place(0).W < numberedSide {
		strength = 0.7
	}
	for _, cell := range d.lit {
		p.Fill(place(cell), sketch.Faded(pointed, strength))
	}
	outline(1, 0, black)
	outline(0, 2, pointed)
	if d.cell != none {
		mark(p, place(d.cell))
	}
}

// mark rings the thing that is pointed at, so that it shows on any ground.
func mark(p *sketch.Pen, b sketch.Box) {
	p.Frame(b.Inset(-2, -2), 3, black)
	p.Frame(b.Inset(-1, -1), 2, pointed)
}

// drawLoupe enlarges the cells around the pointed one, in a corner that is far from it. While nothing is pointed
// at, it shows the first cells, if the corner that it would cover is blank. An oblong block leaves it room of its own in body.
func (d *diagram) drawLoupe(p *sketch.Pen, body, cells sketch.Box, t table) {
	const across = 4
	columns, rows := d.grid()
	if min(columns, rows) < across || columns*rows == across*across || columns*rows != d.cells() && d.cell == none {
		return
	}
	side := min(cells.W/2, cells.H, 24*across)
	loupe := sketch.Box{X: cells.Right() - side, Y: cells.Bottom() - side, W: side, H: side}
	spare := min(max(body.H-cells.H-4, body.W-cells.W-8), body.W, body.H, 24*across)
	apart := columns != rows && spare >= numberedSide*across
	if apart {
		loupe = sketch.Box{X: body.X, Y: cells.Bottom() + captionHeight + 4, W: spare, H: spare}
		if columns < rows {
			loupe.X, loupe.Y = cells.Right()+8, body.Y
		}
	}
	var from image.Point
	if d.cell != none {
		from = image.Pt(min(max(d.cell%columns-1, 0), columns-across), min(max(d.cell/columns-1, 0), rows-across))
		if !apart && loupe.Inset(-8, -8).Contains(cells.Cell(d.cell%columns, d.cell/columns, columns, rows).Centre()) {
			loupe.X, loupe.Y = cells.X, cells.Y
		}
	} else if first := int(float64(columns)*(1-side/cells.W) + 0.01); !apart &&
		(columns != rows || t.blank(0, across, columns) || !t.blank(first, columns, columns)) {
		return
	}
	source := cells.Cell(from.X, from.Y, columns, rows)
	source.W, source.H = across*source.W, across*source.H
	p.Frame(source, 1, p.Ink)
	if !apart {
		p.Line(0.7, p.Muted, sketch.Point{X: source.Right(), Y: source.Y}, sketch.Point{X: loupe.Right(), Y: loupe.Y})
		p.Line(0.7, p.Muted, sketch.Point{X: source.X, Y: source.Bottom()}, sketch.Point{X: loupe.X, Y: loupe.Bottom()})
	}
	for i := range across * across {
		cell, b := (from.Y+i/across)*columns+from.X+i%across, loupe.Cell(i%across, i/across, across, across)
		if cell < d.cells() {
			p.Fill(b, t.colour(cell))
			p.Number(b, t.text(cell), 10.5, t.colour(cell))
		}
		if cell == d.cell {
			p.Frame(b, 2, pointed)
		}
	}
	p.Rules(loupe, across, across, sketch.Faded(p.Muted, 0.22))
	p.Frame(loupe, 1, p.Ink)
}

func (d *diagram) colourAt(at image.Point) color.NRGBA { return colourAt(d.Picture, at) }

// colourAt flattens a pixel on white. A block that reaches past the picture repeats its edge, as the encoder does.
func colourAt(picture *raster.Image, at image.Point) color.NRGBA {
	c := sampleAt(picture, at)
	return sketch.Mix(white, c, float64(c.A)/0xff)
}

func sampleAt(picture *raster.Image, at image.Point) color.NRGBA {
	at = image.Pt(min(max(at.X, 0), picture.Width-1), min(max(at.Y, 0), picture.Height-1))
	c, _ := color.NRGBAModel.Convert(picture.At(at.X, at.Y)).(color.NRGBA)
	return c
}

func (d *diagram) pixelText(at image.Point) string {
	if !at.In(d.Picture.Bounds()) {
		return lang.L("Padding past the edge of the picture")
	}
	c := sampleAt(d.Picture, at)
	samples := fmt.Sprintf("%d %d %d", c.R, c.G, c.B)
	if d.Picture.Colours() == 1 {
		samples = strconv.Itoa(int(c.R))
	}
	if d.Picture.HasAlpha() {
		samples += fmt.Sprintf(" α %d", c.A)
	}
	return fmt.Sprintf(lang.L("Pixel %d, %d shows %s"), at.X, at.Y, samples)
}

func (d *diagram) pixelTable(p *sketch.Pen, picture *raster.Image) table {
	t := table{hover: d.pointAtCell, apart: d.Transform, colour: func(cell int) color.NRGBA {
		at := d.pixelOf(cell)
		if !at.In(picture.Bounds()) {
			return p.Tint(colourAt(picture, at), 0.3)
		}
		return colourAt(picture, at)
	}}
	if d.Transform {
		t.hover = d.pointAtSample
	}
	return t
}

func (d *diagram) drawPixels(p *sketch.Pen, body sketch.Box) {
	t := d.pixelTable(p, d.Picture)
	t.bare = d.Transform
	_, caption := d.drawTable(p, body, t)
	source := lang.L("decoded")
	if d.Original {
		source = lang.L("original")
	}
	if _, rows := d.grid(); rows != d.Size().Y {
		source = lang.L("one row, folded")
	}
	if !t.bare {
		p.Text(caption, source, p.Caption())
	}
}

func (d *diagram) drawCosts(p *sketch.Pen, body sketch.Box) {
	top := max(math.Ceil(slices.Max(d.CellBits)), 1)
	shade := func(share float64) color.NRGBA { return legend.Viridis.At(share) }
	t := table{
		hover: d.pointAtCell,
		colour: func(cell int) color.NRGBA {
			if d.CellBits[cell] == 0 {
				return p.Paper
			}
			return shade(d.CellBits[cell] / top)
		},
		text: func(cell int) string {
			switch bits := d.CellBits[cell]; {
			case bits < 0.05:
				return ""
			case bits < 9.95:
				return fmt.Sprintf("%.1f", bits)
			default:
				return fmt.Sprintf("%.0f", bits)
			}
		},
	}
	if body.H < smallStage {
		t.text = nil
	}
	cells, caption := d.drawTable(p, body, t)
	caption.W = max(cells.W, min(body.W, smallStage))
	drawScale(p, caption, "0", fmt.Sprintf(lang.L("%.0f bits"), top), shade)
}

// drawScale draws a legend of one line: a ramp between its two ends.
func drawScale(p *sketch.Pen, line sketch.Box, low, high string, shade func(share float64) color.NRGBA) {
	p.Write(&line, low, p.Caption(), 4)
	p.Text(line.CutRight(p.Width(high, p.Caption())+4), high, p.Caption().At(sketch.Right))
	p.Ramp(line.Inset(0, 5), shade)
}
