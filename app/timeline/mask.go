package timeline

import (
	"image"
	"math/bits"

	"nrp-studio/app"
	"nrp-studio/codec/inspect"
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

	changes *inspect.Plane
}

// Mask is MaskOf for the shot.
func (s *Shot) Mask(channel int) *Mask { return MaskOf(s.result, channel) }

// MaskOf has the decoder report the mask of one channel of a frame, and cuts it into runs as the file does: tile by
// tile, and on from each row into the next. A damaged tile has none. It belongs on a worker.
func MaskOf(frame *app.Result, channel int) *Mask {
	width, height := frame.Stored.Width, frame.Stored.Height
	m := &Mask{RunHeights: raster.New(width, height, raster.Grey8)}
	m.changes = &inspect.Plane{Stride: width, Values: make([]int16, width*height)}
	tiles, _ := frame.File.Tiles() // none, if their index is damaged
	for i := range tiles {
		if tile, err := frame.File.Survey(i); err == nil && channel < len(tile.Levels) {
			m.addTile(tile.Rect, tile.Levels[channel])
		}
	}
	return m
}

// Change is what the decoder added to a sample. It is 0 outside the mask.
func (m *Mask) Change(x, y int) int { return int(m.changes.Values[y*m.changes.Stride+x]) }

func (m *Mask) addTile(tile image.Rectangle, changes inspect.Plane) {
	length, changed := 0, false
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		row := changes.Values[(y-tile.Min.Y)*changes.Stride:][:tile.Dx()]
		copy(m.changes.Values[y*m.changes.Stride+tile.Min.X:], row)
		for x, change := range row {
			if (change != 0) != changed {
				m.endRun(tile, image.Pt(tile.Min.X+x, y), length, changed)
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
