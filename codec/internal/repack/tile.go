// Package repack codes the quantised coefficients of a JPEG with the word coder: see docs/format/jpeg.md.
package repack

import (
	"image"
	"slices"
	"sync"

	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/jpeg"
)

// TileSize is the side of a tile in pixels.
const TileSize = 512

// WordLength is that of all its words.
const WordLength = 64

// Tile is the blocks of each component whose corners lie in one square of the picture as it is stored.
type Tile struct {
	Frame  *jpeg.File
	Planes []jpeg.Plane
}

// Blocks returns which blocks of a component belong to the tile with these pixels.
// The last tiles also take those that only fill up a coding unit.
func Blocks(f *jpeg.File, component int, tile image.Rectangle) image.Rectangle {
	c := &f.Components[component]
	first := func(pixel, size, factor, largest, all int) int {
		switch pixel {
		case 0:
			return 0
		case size:
			return all
		}
		return (pixel-1)*factor/(8*largest) + 1
	}
	return image.Rect(
		first(tile.Min.X, f.Width, c.H, f.MaxH, c.Across), first(tile.Min.Y, f.Height, c.V, f.MaxV, c.Down),
		first(tile.Max.X, f.Width, c.H, f.MaxH, c.Across), first(tile.Max.Y, f.Height, c.V, f.MaxV, c.Down))
}

// TileOf returns a view of the tile with these pixels in the planes of the whole picture.
func TileOf(f *jpeg.File, planes []jpeg.Plane, tile image.Rectangle) Tile {
	t := Tile{Frame: f}
	for i, p := range planes {
		r := Blocks(f, i, tile)
		start := min(r.Min.Y*p.Stride+r.Min.X, len(p.Blocks))
		t.Planes = append(t.Planes, jpeg.Plane{Across: r.Dx(), Down: r.Dy(), Stride: p.Stride, Blocks: p.Blocks[start:]})
	}
	return t
}

// NewTile returns zeros for the tile with these pixels.
func NewTile(f *jpeg.File, tile image.Rectangle) Tile {
	t := Tile{Frame: f}
	for i := range f.Components {
		r := Blocks(f, i, tile)
		t.Planes = append(t.Planes, jpeg.NewPlane(r.Dx(), r.Dy()))
	}
	return t
}

// Clear makes every coefficient 0.
func (t Tile) Clear() {
	for _, p := range t.Planes {
		for y := range p.Down {
			clear(p.Row(y))
		}
	}
}

// DropPlanes clears some bit planes of every magnitude.
func (t Tile) DropPlanes(planes uint32) {
	for _, p := range t.Planes {
		for y := range p.Down {
			row := p.Row(y)
			for x := range row {
				for k, level := range &row[x] {
					row[x][k] = int16(withSign(int(abs(int64(level))&^int64(planes)), int64(level)))
				}
			}
		}
	}
}

// Encode returns the tile's data.
func (t Tile) Encode() []byte {
	c := takeCoder()
	defer coders.Put(c)
	c.tile(t, stream{encoder: words.NewEncoder(c.output[:0], WordLength)})
	c.output = c.encoder.Finish()
	return slices.Clone(c.output)
}

// Decode fills the tile, which holds zeros, from its data.
func (t Tile) Decode(data []byte) error { return t.decode(data, nil) }

func (t Tile) decode(data []byte, o observer) error {
	c := takeCoder()
	defer coders.Put(c)
	if !c.tile(t, stream{reading: true, decoder: words.NewDecoder(data, WordLength), observer: o}) || !c.decoder.Done() {
		return method.ErrCorrupt
	}
	return nil
}

// coders are kept with their buffers, whose garbage would otherwise grow with the picture.
var coders = sync.Pool{New: func() any { return new(blockCoder) }}

func takeCoder() *blockCoder {
	c, _ := coders.Get().(*blockCoder)
	return c
}

// tile codes all components, and reports whether the data was valid.
func (c *blockCoder) tile(t Tile, s stream) bool {
	c.stream = s
	var previous jpeg.Plane
	for component, plane := range t.Planes {
		if c.start(component, &t.Frame.Components[component].Steps); !c.plane(component, plane, previous) {
			return false
		}
		previous = plane
	}
	return true
}

// plane codes blocks row by row, and leaves their summaries for the next component.
func (c *blockCoder) plane(component int, p, previous jpeg.Plane) bool {
	c.summaries, c.previousSummaries = c.previousSummaries[:0], c.summaries
	c.traces = append(c.traces[:0], make([]trace, 2*(p.Across+2))...)
	above, own := c.traces[:p.Across+2], c.traces[p.Across+2:]
	c.previous, c.previousSummary = new(jpeg.Block), new(summary)
	for y := range p.Down {
		row := p.Row(y)
		for x := range row {
			c.own, c.left, c.aboveLeft, c.above, c.aboveRight = &own[x+1], &own[x], &above[x], &above[x+1], &above[x+2]
			if previous.Across*previous.Down > 0 {
				px, py := x*previous.Across/p.Across, y*previous.Down/p.Down
				c.previous, c.previousSummary = &previous.Row(py)[px], &c.previousSummaries[py*previous.Across+px]
			}
			if c.observer != nil {
				c.observer.enter(&c.stream, component, x, y)
			}
			if !c.block(&row[x]) || c.decoder.Overrun() {
				return false
			}
			if c.observer != nil {
				c.observer.leave(&c.stream, &row[x])
			}
			c.summaries = append(c.summaries, c.own.summary)
		}
		above, own = own, above
	}
	return true
}
