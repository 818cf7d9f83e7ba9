package method

import (
	"image"
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// FrameCoder codes the tiles of a sequence, at 8 bits a sample. Its methods are called from many goroutines
// at once. In both, previous is the same tile of the previous decoded frame, or nil in a key frame.
type FrameCoder interface {
	// EncodeFrame appends the data of source to dst, and fills decoded with what DecodeFrame will give.
	EncodeFrame(dst []byte, decoded, source, previous *raster.Image, p Params) []byte
	// DecodeFrame fills tile from data. It must not panic, hang or over-allocate, whatever data holds.
	DecodeFrame(tile, previous *raster.Image, data []byte, p Params, probe *Probe) error
}

// ThresholdOf returns the error allowed in one channel of a frame. Alpha is always exact.
func (p Params) ThresholdOf(f raster.Format, channel int) int {
	if channel == f.Colours() {
		return 0
	}
	return p.Threshold
}

// ReportChanges gives the probe the change of each sample since the previous frame: a survey's Levels and the
// Coefficients of the detail's block. A key frame changes from black.
func (p *Probe) ReportChanges(tile, previous *raster.Image) {
	if p.Tile != nil {
		p.Tile.Levels = make([]inspect.Plane, tile.Colours())
		for channel := range p.Tile.Levels {
			values := changes[int16](tile, previous, tile.Bounds(), channel)
			p.Tile.Levels[channel] = inspect.Plane{Stride: tile.Width, Values: values}
		}
	}
	if p.Detail != nil && !p.Detail.Rect.Empty() {
		p.Detail.Coefficients = changes[int32](tile, previous, p.Detail.Rect, p.Channel)
		for _, change := range p.Detail.Coefficients {
			p.Detail.Planes = max(p.Detail.Planes, bits.Len32(uint32(max(change, -change))))
		}
	}
}

func changes[T int16 | int32](tile, previous *raster.Image, r image.Rectangle, channel int) []T {
	values := make([]T, 0, r.Dx()*r.Dy())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			change := T(tile.Sample(x, y, channel))
			if previous != nil {
				change -= T(previous.Sample(x, y, channel))
			}
			values = append(values, change)
		}
	}
	return values
}
