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

// Changes holds what a frame decoder adds to the samples of its mask, with a plane for each channel of a tile.
// A key frame changes from black.
type Changes []inspect.Plane

// NewChanges returns an empty mask.
func NewChanges(tile *raster.Image) Changes {
	c := make(Changes, tile.Channels)
	for channel := range c {
		c[channel] = inspect.Plane{Stride: tile.Width, Values: make([]int16, tile.Width*tile.Height)}
	}
	return c
}

// Set records one sample of the mask.
func (c Changes) Set(at image.Point, channel, change int) {
	c[channel].Values[at.Y*c[channel].Stride+at.X] = int16(change)
}

// ReportChanges gives the probe a survey's Levels and the Coefficients of the detail's block.
func (p *Probe) ReportChanges(c Changes) {
	if p.Tile != nil {
		p.Tile.Levels = c
	}
	if d := p.Detail; d != nil && !d.Rect.Empty() {
		for y, plane := d.Rect.Min.Y, c[p.Channel]; y < d.Rect.Max.Y; y++ {
			for _, change := range plane.Values[y*plane.Stride:][d.Rect.Min.X:d.Rect.Max.X] {
				d.Coefficients = append(d.Coefficients, int32(change))
				d.Planes = max(d.Planes, bits.Len16(uint16(max(change, -change))))
			}
		}
	}
}
