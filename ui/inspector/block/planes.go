package block

import (
	"image/color"
	"slices"
	"strconv"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/survey"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/planes"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
)

// planeOrder lists the block's planes as they are stored: from the top down, then the signs.
func (d *diagram) planeOrder() []int { return survey.PlaneOrder(d.Planes, true) }

// bitColour gives each plane a hue, strong for ones and pale for zeros, which its runs keep in every stage.
func bitColour(p *sketch.Pen, plane int, one bool) color.NRGBA {
	const hues = 6 // the seventh is the yellow of the pointer
	hue := legend.Grey
	if plane != survey.Signs {
		hue = legend.Category(plane % hues)
	}
	if one {
		return hue
	}
	return p.Tint(hue, 0.2)
}

func (d *diagram) bitAt(plane, cell int) bool { return survey.Bit(d.Coefficients[cell], plane) }

// drawPlanes draws the stack of planes, and beside it the open one with its scan path.
func (d *diagram) drawPlanes(p *sketch.Pen, body sketch.Box) {
	side := min(body.H-captionHeight, body.W*0.72)
	stack := body.CutLeft(body.W - side)
	stack.W, stack.H = stack.W-6, side
	d.drawStack(p, stack)

	cells, caption := d.drawTable(p, body, table{
		hover:  d.pointAtCell,
		colour: func(cell int) color.NRGBA { return bitColour(p, d.plane, d.bitAt(d.plane, cell)) },
	})
	d.drawScanPath(p, cells)
	caption.X, caption.Y, caption.W = stack.X, max(caption.Y, stack.Bottom()+1), caption.Right()-stack.X
	p.Write(&caption, label.Plane(d.plane), p.Caption().In(p.Ink), 8)
	p.Key(&caption, bitColour(p, d.plane, true), "1")
	p.Key(&caption, bitColour(p, d.plane, false), "0")
	p.Text(caption, lang.L("scan path"), p.Caption().At(sketch.Right))
}

// drawStack draws each plane as a sheet that lies flat, seen from above and aside.
func (d *diagram) drawStack(p *sketch.Pen, area sketch.Box) {
	order, n, height := d.planeOrder(), d.Size().X, d.Size().Y
	pitch := min(area.H/float64(len(order)), area.W*0.6)
	for i, plane := range order {
		row := sketch.Box{X: area.X, Y: area.Y + pitch*float64(i), W: area.W, H: pitch}
		p.On(row, sketch.Actions{Hover: func(sketch.Point) { d.pointAtPlane(plane) }})
		style, edge := p.Caption(), p.Tint(p.Muted, 0.6)
		if plane == d.plane {
			style.Colour, style.Face, edge = p.Ink, sketch.Bold, p.Ink
		}
		style.Size = min(style.Size, pitch)
		p.Text(row.CutLeft(12), label.ShortPlane(plane), style)

		sheet := row.Inset(0, 1)
		lean := sheet.W * 0.25
		corners := func(x, y, across, down int) []sketch.Point {
			at := func(x, y int) sketch.Point {
				u, v := float64(x)/float64(n), float64(y)/float64(height)
				return sketch.Point{X: sheet.X + lean*(1-v) + (sheet.W-lean)*u, Y: sheet.Y + sheet.H*v}
			}
			return []sketch.Point{at(x, y), at(x+across, y), at(x+across, y+down), at(x, y+down), at(x, y)}
		}
		p.Polygon(bitColour(p, plane, false), corners(0, 0, n, height)...)
		for cell := range d.Coefficients {
			if d.bitAt(plane, cell) {
				p.Polygon(bitColour(p, plane, true), corners(cell%n, cell/n, 1, 1)...)
			}
		}
		p.Line(0.8, edge, corners(0, 0, n, height)...)
	}
}

// drawScanPath draws each anti-diagonal as an arrow, and faintly the way back to the next.
func (d *diagram) drawScanPath(p *sketch.Pen, cells sketch.Box) {
	size := d.Size()
	side, diagonals := cells.W/float64(size.X), planes.Diagonals(size)
	centre := func(cell int) sketch.Point { return cells.Cell(cell%size.X, cell/size.X, size.X, size.Y).Centre() }
	ink := sketch.Faded(p.Ink, min(0.2+side/40, 0.75))
	for i, diagonal := range diagonals {
		first, last := centre(diagonal[0]), centre(diagonal[len(diagonal)-1])
		if side >= 7 || i%4 == 3 { // every arrow would hide cells as small as these
			p.Line(0.9, ink, first, last)
			p.Arrowhead(first, last, min(max(side/3.5, 3.5), 7), ink)
		}
		if i+1 < len(diagonals) && side >= numberedSide {
			p.Line(0.7, sketch.Faded(p.Ink, 0.17), last, centre(diagonals[i+1][0]))
		}
	}
}

// bar is one run among others in a row.
type bar struct {
	length       int
	colour       color.NRGBA
	array, value int
}

// drawBars shares a row among runs. Each has a least width, so that short ones can be seen and pointed at.
func (d *diagram) drawBars(p *sketch.Pen, row sketch.Box, bars []bar, lit func(bar) bool) {
	total := 0
	for _, b := range bars {
		total += b.length
	}
	least := min(9, row.W*0.7/float64(len(bars)))
	unit := (row.W - least*float64(len(bars))) / float64(total)
	var marked []sketch.Box
	for _, b := range bars {
		place := row.CutLeft(least + unit*float64(b.length))
		p.On(place.Inset(0, -2.5), sketch.Actions{Hover: func(sketch.Point) { d.pointAtValue(b.array, b.value) }})
		if least >= 4 {
			place.W--
		}
		p.Fill(place, b.colour)
		p.Number(place, strconv.Itoa(b.length), min(max(row.H*0.45, 10), 13), b.colour)
		if lit(b) {
			marked = append(marked, place)
		} else if d.value == none && d.note != "" && b.array == d.array && b.value/d.Arrays[b.array].Rows == d.column {
			p.Fill(sketch.Box{X: place.X, Y: place.Bottom() - 3, W: place.W, H: 3}, pointed)
		}
	}
	for _, place := range marked {
		mark(p, place)
	}
}

func (d *diagram) drawPlaneRuns(p *sketch.Pen, body sketch.Box) {
	order, caption := d.planeOrder(), body.CutBottom(captionHeight)
	pitch := min(body.H/float64(len(order)), 44)
	for _, plane := range order {
		var bars []bar
		for i, run := range d.runs {
			if run.Plane == plane {
				array, value := d.valueOfRun(i)
				bars = append(bars, bar{run.Length, bitColour(p, plane, run.One), array, value})
			}
		}
		row, style := body.CutTop(pitch), p.Caption()
		row.H -= min(pitch/7, 5)
		style.Size = min(style.Size, pitch)
		p.Text(row.CutLeft(13), label.ShortPlane(plane), style)
		d.drawBars(p, row, bars, func(b bar) bool { return b.array == d.array && b.value == d.value })
	}
	caption.Y = body.Y + 1
	p.Text(caption, lang.L("lengths along the scan path"), p.Caption())
}

// drawPixelRuns draws the runs of equal pixels in their own colours, in at most eight rows.
func (d *diagram) drawPixelRuns(p *sketch.Pen, body sketch.Box) {
	array, caption := d.arrayOf(inspect.PixelRuns), body.CutBottom(captionHeight)
	var bars []bar
	for value, place := range d.Arrays[array].Places {
		if !place.Empty() {
			bars = append(bars, bar{place.Dx(), d.colourAt(place.Min), array, value})
		}
	}
	inRow := max(8, (len(bars)+7)/8)
	pitch := min(body.H/float64((len(bars)+inRow-1)/inRow), 36)
	for part := range slices.Chunk(bars, inRow) {
		row := body.CutTop(pitch)
		row.H, row.W = row.H-3, row.W*float64(max(len(part), 2))/float64(inRow)
		p.Fill(row.Inset(0, -1), p.Rule)
		row.CutLeft(1)
		d.drawBars(p, row, part, func(b bar) bool { return b.value == d.value })
	}
	caption.Y = body.Y
	p.Text(caption, lang.L("lengths in pixels"), p.Caption())
}
