// Package repack codes the quantised coefficients of a JPEG with the word coder: see docs/format/jpeg.md.
package repack

import (
	"image"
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
	s, _ := t.code(stream{encoder: words.NewEncoder(nil, WordLength)})
	return s.encoder.Finish()
}

// Decode fills the tile, which holds zeros, from its data.
func (t Tile) Decode(data []byte) error { return t.decode(data, nil) }

func (t Tile) decode(data []byte, o observer) error {
	if s, valid := t.code(stream{reading: true, decoder: words.NewDecoder(data, WordLength), observer: o}); !valid || !s.decoder.Done() {
		return method.ErrCorrupt
	}
	return nil
}

var coders = sync.Pool{New: func() any { return new(blockCoder) }}

func (t Tile) code(s stream) (_ stream, valid bool) {
	c, _ := coders.Get().(*blockCoder)
	defer coders.Put(c)
	c.stream = s
	previous, summaries := jpeg.Plane{}, []summary(nil)
	for component, plane := range t.Planes {
		c.start(component, &t.Frame.Components[component].Steps)
		if summaries, valid = c.plane(component, plane, previous, summaries); !valid {
			break
		}
		previous = plane
	}
	return c.stream, valid
}

// plane codes blocks row by row, and returns their summaries for the next component.
func (c *blockCoder) plane(component int, p, previous jpeg.Plane, previousSummaries []summary) (summaries []summary, valid bool) {
	summaries = make([]summary, 0, p.Across*p.Down)
	above, own := make([]trace, p.Across+2), make([]trace, p.Across+2)
	c.previous, c.previousSummary = new(jpeg.Block), new(summary)
	for y := range p.Down {
		row := p.Row(y)
		for x := range row {
			c.own, c.left, c.aboveLeft, c.above, c.aboveRight = &own[x+1], &own[x], &above[x], &above[x+1], &above[x+2]
			if len(previousSummaries) > 0 {
				px, py := x*previous.Across/p.Across, y*previous.Down/p.Down
				c.previous, c.previousSummary = &previous.Row(py)[px], &previousSummaries[py*previous.Across+px]
			}
			if c.observer != nil {
				c.observer.enter(&c.stream, component, x, y)
			}
			if !c.block(&row[x]) || c.decoder.Overrun() {
				return nil, false
			}
			if c.observer != nil {
				c.observer.leave(&c.stream, &row[x])
			}
			summaries = append(summaries, c.own.summary)
		}
		above, own = own, above
	}
	return summaries, true
}
