package survey

import (
	"context"
	"image"
	"sync"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Class is one kind of block in a ClassMap. 0 stands for no block.
type Class = uint8

// Share is what the blocks of a class add up to.
type Share struct {
	Pixels int64
	Bits   float64
}

// ClassMap sorts the blocks of a channel.
type ClassMap struct {
	Classes *raster.Image // the class of each pixel
	Shares  [256]Share    // by class
}

// Classify gives each block of a channel a class. An empty block is one whose coefficients are all zero.
// Where a block that is coded exactly lies over another, the pixels count as its own.
func (s *Survey) Classify(ctx context.Context, channel int, classOf func(b inspect.Block, empty bool) Class, progress Progress) (
	*ClassMap, error,
) {
	m := &ClassMap{Classes: s.newMap()}
	var lock sync.Mutex
	return m, s.eachTile(ctx, progress, func(_ int, t *tile) {
		var shares [256]Share
		for b := range t.levelBlocks(channel) {
			class := classOf(b.Block, b.levels != nil && b.filled() == 0)
			shares[class].Bits += b.Bits
			fill(m.Classes.View(b.Rect.Intersect(t.Rect)), class)
		}
		for y := t.Rect.Min.Y; y < t.Rect.Max.Y; y++ {
			for _, class := range m.Classes.Row(y)[t.Rect.Min.X:t.Rect.Max.X] {
				shares[class].Pixels++
			}
		}
		lock.Lock()
		defer lock.Unlock()
		for class, share := range shares {
			m.Shares[class].Pixels += share.Pixels
			m.Shares[class].Bits += share.Bits
		}
	})
}

func fill(m *raster.Image, value byte) {
	for y := range m.Height {
		row := m.Row(y)
		for x := range row {
			row[x] = value
		}
	}
}

const midGrey = 128

// Prediction returns the picture of what the decoder predicts for each block. It is mid grey where nothing is predicted.
func (s *Survey) Prediction(ctx context.Context, progress Progress) (*raster.Image, error) {
	return s.stagePicture(ctx, progress, func(t *inspect.Tile) image.Image { return t.Prediction })
}

// Residual returns the picture of what the decoder adds to the prediction, times gain, around mid grey.
func (s *Survey) Residual(ctx context.Context, gain int, progress Progress) (*raster.Image, error) {
	m, err := s.stagePicture(ctx, progress, func(t *inspect.Tile) image.Image { return t.Residual })
	for i, level := range m.Pix {
		m.Pix[i] = byte(min(max(midGrey+gain*(int(level)-midGrey), 0), 0xff))
	}
	return m, err
}

// stagePicture decodes the tiles again, as their pictures would take too much memory to keep.
func (s *Survey) stagePicture(ctx context.Context, progress Progress, of func(*inspect.Tile) image.Image) (*raster.Image, error) {
	m := raster.New(s.info.Width, s.info.Height, raster.Format{Channels: s.decoded.Colours(), Depth: 8})
	return m, s.eachTile(ctx, progress, func(index int, t *tile) {
		report, err := s.file.Survey(index)
		if err != nil || of(report) == nil {
			fill(m.View(t.Rect), midGrey)
			return
		}
		m.View(t.Rect).CopyFrom(raster.From(of(report)))
		for _, b := range report.Blocks {
			if b.Exact && b.Channel < m.Channels {
				fill(m.View(b.Rect.Intersect(t.Rect)), midGrey)
			}
		}
	})
}
