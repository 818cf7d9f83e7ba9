package timeline

import (
	"image"
	"math/bits"

	"nrp-studio/internal/raster"
)

// Change is how far a sample has moved since the previous decoded frame. It is 0 outside the mask.
func (s *Shot) Change(x, y, channel int) int {
	return int(s.Decoded.Stored.Sample(x, y, channel)) - int(s.Previous.Sample(x, y, channel))
}

// Error is how far a decoded sample is from its original.
func (s *Shot) Error(x, y, channel int) int {
	return int(s.Decoded.Stored.Sample(x, y, channel)) - int(s.Original.Stored.Sample(x, y, channel))
}

// Mask describes the mask of one channel of a frame.
type Mask struct {
	Rising, Falling int // samples
	Runs            int
	LongestKept     int
	LongestChanged  int

	// RunHeights gives each pixel the bit length of the run that it lies in.
	RunHeights *raster.Image
}

// Mask cuts a channel's mask into runs as the file does: tile by tile, and on from each row into the next.
func (s *Shot) Mask(channel int) *Mask {
	bounds := s.Previous.Bounds()
	m := &Mask{RunHeights: raster.New(bounds.Dx(), bounds.Dy(), raster.Grey8)}
	for tile := range s.tiles {
		length, changed := 0, false
		for y := tile.Min.Y; y < tile.Max.Y; y++ {
			for x := tile.Min.X; x < tile.Max.X; x++ {
				change := s.Change(x, y, channel)
				if (change != 0) != changed {
					m.endRun(tile, image.Pt(x, y), length, changed)
					length, changed = 0, !changed
				}
				length++
				if change > 0 {
					m.Rising++
				} else if change < 0 {
					m.Falling++
				}
			}
		}
		m.endRun(tile, image.Pt(tile.Max.X, tile.Max.Y-1), length, changed)
	}
	return m
}

func (s *Shot) tiles(yield func(image.Rectangle) bool) {
	bounds := s.Previous.Bounds()
	for y := 0; y < bounds.Max.Y; y += s.TileSize {
		for x := 0; x < bounds.Max.X; x += s.TileSize {
			if !yield(image.Rect(x, y, x+s.TileSize, y+s.TileSize).Intersect(bounds)) {
				return
			}
		}
	}
}

// endRun records the run that ends just before end.
func (m *Mask) endRun(tile image.Rectangle, end image.Point, length int, changed bool) {
	if length == 0 {
		return
	}
	m.Runs++
	if changed {
		m.LongestChanged = max(m.LongestChanged, length)
	} else {
		m.LongestKept = max(m.LongestKept, length)
	}
	height := byte(bits.Len(uint(length)))
	for ; length > 0; end = image.Pt(tile.Max.X, end.Y-1) {
		part := min(length, end.X-tile.Min.X)
		row := m.RunHeights.Row(end.Y)[end.X-part : end.X]
		for x := range row {
			row[x] = height
		}
		length -= part
	}
}
