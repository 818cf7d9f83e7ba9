// Package weighted is the method for photos: predicted and transformed blocks in a quadtree, whose bit
// planes are written with the weighted word coder. docs/format/weighted.md describes its data.
package weighted

import (
	"sync"

	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// TileSize balances threads and random access against the cost of starting a tile afresh.
const TileSize = 512

// Coder implements method.Coder and method.SeamSmoother for 8-bit grey and RGB tiles.
type Coder struct{}

// Both are reused, so that no block allocates.
var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	reserve(&e.planes[0], &e.planes[1], &e.planes[2], &e.source[0], &e.source[1], &e.source[2])
	return e
}}

var decoders = sync.Pool{New: func() any {
	d := new(decoder)
	reserve(&d.planes[0], &d.planes[1], &d.planes[2])
	return d
}}

// EncodeTile appends the tile's data to dst.
func (Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	e, _ := encoders.Get().(*encoder)
	defer encoders.Put(e)
	return e.encode(dst, tile, p)
}

// DecodeTile fills tile from data.
func (Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	d, _ := decoders.Get().(*decoder)
	defer decoders.Put(d)
	if probe == nil {
		return d.decode(tile, data, p, nil)
	}
	report := newReport(probe, &d.canvas, tile)
	if err := d.decode(tile, data, p, report); err != nil {
		return err
	}
	report.finish(len(data))
	return nil
}
