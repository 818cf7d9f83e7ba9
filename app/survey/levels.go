package survey

import (
	"cmp"
	"context"
	"image"
	"iter"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// levelBlock is a block with its levels, if it has any.
type levelBlock struct {
	inspect.Block
	size   image.Point // in levels
	levels []int16     // nil for a block that is coded exactly
	stride int
}

// all yields the place in the block and the value of each level that is not zero.
func (b levelBlock) all(yield func(image.Point, int16) bool) {
	for y := range b.size.Y {
		for x, level := range b.levels[y*b.stride:][:b.size.X] {
			if level != 0 && !yield(image.Pt(x, y), level) {
				return
			}
		}
	}
}

// filled is the number of levels that are not zero.
func (b levelBlock) filled() (count int) {
	for range b.all {
		count++
	}
	return count
}

func (d *digest) hasLevels(b inspect.Block) bool {
	return !b.Exact && b.Channel != inspect.AllChannels && d.levelsOf(b.Channel).stride > 0
}

// levelBlocks unpacks the blocks of a channel.
func (t *tile) levelBlocks(channel int) iter.Seq[levelBlock] {
	return func(yield func(levelBlock) bool) {
		d := t.digest()
		sparse := d.levelsOf(channel)
		levels := make([]int16, 64*len(sparse.present))
		for i, level := range sparse.all {
			levels[i] = int16(level)
		}
		for block := range d.blocksOf(channel) {
			b := levelBlock{Block: block}
			if at := block.Rect.Min.Sub(t.Rect.Min); sparse.inOrder {
				b.size, b.levels, b.stride, levels = image.Pt(8, 8), levels, 8, levels[64:]
			} else if d.hasLevels(block) {
				b.size, b.levels, b.stride = block.Rect.Size(), levels[at.Y*sparse.stride+at.X:], sparse.stride
			}
			if !yield(b) {
				return
			}
		}
	}
}

// placedLevels yields the levels of a tile that are not zero, each with its pixels of a map: more than one for
// subsampled colour. They may lie past the map's edge.
func (s *Survey) placedLevels(t *tile, src Source) iter.Seq2[image.Rectangle, int32] {
	across, down := s.Bands()
	return func(yield func(image.Rectangle, int32) bool) {
		for b := range t.levelBlocks(src.Channel) {
			for cell, level := range b.all {
				scale := image.Pt(b.Rect.Dx()/b.size.X, b.Rect.Dy()/b.size.Y)
				at := b.Rect.Min.Add(image.Pt(cell.X*scale.X, cell.Y*scale.Y))
				if src.ByFrequency {
					at = image.Pt(across.place(b.Rect.Min.X, b.size.X, cell.X), down.place(b.Rect.Min.Y, b.size.Y, cell.Y))
				}
				if !yield(image.Rectangle{at, at.Add(scale)}, int32(level)) {
					return
				}
			}
		}
	}
}

func eachPixel(r image.Rectangle, m *raster.Image, visit func(x, y int)) {
	for y := max(r.Min.Y, 0); y < min(r.Max.Y, m.Height); y++ {
		for x := max(r.Min.X, 0); x < min(r.Max.X, m.Width); x++ {
			visit(x, y)
		}
	}
}

// Bands cut one side of a map into a strip for each frequency. A strip is that side of the picture, reduced.
type Bands struct{ Count, Length int }

// Bands returns those of the width and the height. Where blocks differ in size, they are those of an 8x8 block.
func (s *Survey) Bands() (across, down Bands) {
	width := cmp.Or(s.info.BlockSize, 8)
	return Bands{width, s.info.Width}, Bands{cmp.Or(s.info.BlockHeight, width), s.info.Height}
}

// Start is where a band begins.
func (b Bands) Start(band int) int { return band * b.Length / b.Count }

// Locate returns the band that holds a place of the map, and the place in the picture that this stands for.
func (b Bands) Locate(place int) (band, pixel int) {
	band = ((place+1)*b.Count - 1) / b.Length
	return band, min((place-b.Start(band))*b.Count+b.Count/2, b.Length-1)
}

// place puts a frequency of the block that starts at a pixel. A longer block has several frequencies in each band, and
// shorter ones take turns. It gives Length for a block at the edge whose band has no room left.
func (b Bands) place(start, side, frequency int) int {
	start = max(start, 0)
	band, offset := (frequency*b.Count+start%b.Count*min(b.Count/side/2, 1))/side, start/b.Count+frequency%max(side/b.Count, 1)
	if place := b.Start(band) + offset; place < b.Start(band+1) {
		return place
	}
	return b.Length
}

// SignBit is the bit of a LevelMap that is set for a negative coefficient.
const SignBit = 15

// LevelMap returns all planes of a source's coefficients at once, as 16-bit grey.
func (s *Survey) LevelMap(ctx context.Context, src Source) (*raster.Image, error) {
	m := raster.New(s.info.Width, s.info.Height, raster.Format{Channels: 1, Depth: 16})
	return m, s.eachTile(ctx, nil, func(_ int, t *tile) {
		for at, level := range s.placedLevels(t, src) {
			eachPixel(at, m, func(x, y int) { m.SetSample(x, y, 0, uint16(max(level, -level))|uint16(level)&(1<<SignBit)) })
		}
	})
}

// BlocksIn yields the blocks of a channel that overlap r. It decodes the tiles there that no question has read yet.
func (s *Survey) BlocksIn(r image.Rectangle, channel int) iter.Seq[inspect.Block] {
	return func(yield func(inspect.Block) bool) {
		for _, t := range s.tiles {
			if !t.Rect.Overlaps(r) {
				continue
			}
			for block := range t.digest().blocksOf(channel) {
				if block.Rect.Overlaps(r) && !yield(block) {
					return
				}
			}
		}
	}
}

// AllAsPixels reports whether the lossless coder holds all that can be read of a transform method's file.
func (s *Survey) AllAsPixels(ctx context.Context) bool {
	exact := false
	for _, t := range s.tiles {
		if ctx.Err() != nil {
			return false
		}
		for block := range t.digest().blocksOf(0) {
			if exact = block.Exact; !exact {
				return false
			}
		}
	}
	return exact
}
