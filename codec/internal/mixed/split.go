package mixed

import (
	"image"

	"nrp-studio/internal/raster"
)

// A tile is judged in cells of this side.
const cellSide = 16

// rgb is a pixel's colour channels, of which a grey pixel has three equal ones.
type rgb [3]uint8

// analysis is a tile as the encoder sees it.
type analysis struct {
	width, height int
	colours       []rgb
	contrast      []uint8 // the largest step from each pixel to one of its eight neighbours
	across        int     // cells
	tallies       []tally
	shaded        []bool // by cell: it is a photo or a gradient, and goes to the transform
	shadedCells   int
}

func step(a, b rgb) uint8 {
	return max(max(a[0], b[0])-min(a[0], b[0]), max(a[1], b[1])-min(a[1], b[1]), max(a[2], b[2])-min(a[2], b[2]))
}

func colourAt(row []byte, x int, f raster.Format) rgb {
	p := row[x*f.Channels:]
	if f.Colours() == 1 {
		return rgb{p[0], p[0], p[0]}
	}
	return rgb(p)
}

func analyse(tile *raster.Image) *analysis {
	w, h := tile.Width, tile.Height
	a := &analysis{width: w, height: h, colours: make([]rgb, w*h), contrast: make([]uint8, w*h), across: (w + cellSide - 1) / cellSide}
	for y := range h {
		row := tile.Row(y)
		for x := range w {
			i := y*w + x
			a.colours[i] = colourAt(row, x, tile.Format)
			if x > 0 {
				a.meet(i, i-1)
			}
			for above := max(x-1, 0); y > 0 && above < min(x+2, w); above++ {
				a.meet(i, i-x-w+above)
			}
		}
	}
	a.tally()
	a.findShaded()
	return a
}

func (a *analysis) meet(i, j int) {
	if a.colours[i] != a.colours[j] {
		d := step(a.colours[i], a.colours[j])
		a.contrast[i], a.contrast[j] = max(a.contrast[i], d), max(a.contrast[j], d)
	}
}

func (a *analysis) cellOf(x, y int) int { return y/cellSide*a.across + x/cellSide }

// tally sorts the pixels of a cell.
type tally struct {
	flat   int
	soft   int // they change by small steps, as in a gradient
	sharp  int
	stroke int // sharp, and of the colour of the pixel to the left or above, as in a line or a glyph
}

// lean is positive if the transform suits the cell better than pixels do.
func (t tally) lean() int { return (10*t.soft + 5*(t.sharp-t.stroke) - 10*t.stroke - t.flat) / 10 }

func (a *analysis) tally() {
	a.tallies = make([]tally, a.across*((a.height+cellSide-1)/cellSide))
	for y := range a.height {
		for x := range a.width {
			i, t := y*a.width+x, &a.tallies[a.cellOf(x, y)]
			switch {
			case a.contrast[i] == 0:
				t.flat++
			case a.contrast[i] < contrastClasses[1].floor:
				t.soft++
			default:
				t.sharp++
				if x > 0 && a.colours[i] == a.colours[i-1] || y > 0 && a.colours[i] == a.colours[i-a.width] {
					t.stroke++
				}
			}
		}
	}
}

// findShaded lets neighbours sway each cell, since a border between the layers costs bits in both.
func (a *analysis) findShaded() {
	const rounds, sway = 4, 45
	a.shaded = make([]bool, len(a.tallies))
	cells := image.Rect(0, 0, a.across, len(a.tallies)/a.across)
	for round := range rounds + 1 {
		a.shadedCells = 0
		for i, t := range a.tallies {
			vote := t.lean()
			for _, d := range []image.Point{{X: -1}, {X: 1}, {Y: -1}, {Y: 1}} {
				switch at := image.Pt(i%a.across, i/a.across).Add(d); {
				case round == 0 || !at.In(cells):
				case a.shaded[at.Y*a.across+at.X]:
					vote += sway
				default:
					vote -= sway
				}
			}
			if a.shaded[i] = vote > 0; a.shaded[i] {
				a.shadedCells++
			}
		}
	}
}

// hasDrawing reports whether there are enough strokes outside the shaded cells to pay for a layer of pixels.
func (a *analysis) hasDrawing() bool {
	const enough = 256
	strokes := 0
	for i, t := range a.tallies {
		if !a.shaded[i] {
			strokes += t.stroke
		}
	}
	return strokes >= enough
}

func (a *analysis) isDrawn(x, y int) bool { return !a.shaded[a.cellOf(x, y)] }

// underlay returns the tile with what the pixels will cover made cheap for the transform: the pixel to the left,
// drawn out, which prediction gives for nothing.
func (a *analysis) underlay(tile *raster.Image) *raster.Image {
	under, size, colours := tile.Clone(), tile.Channels, tile.Colours()
	for y := range a.height {
		row := under.Row(y)
		for x := range a.width {
			switch {
			case !a.isDrawn(x, y):
			case x > 0:
				copy(row[x*size:][:colours], row[(x-1)*size:])
			case y > 0:
				copy(row[:colours], under.Row(y-1))
			}
		}
	}
	return under
}
