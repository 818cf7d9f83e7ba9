// Package lossless codes tiles exactly with the weighted word coder; docs/format/lossless.md defines the data.
//
// Encoder and decoder run the same code. A function that codes a value takes it as an argument, which
// the decoder ignores, and returns it.
package lossless

import (
	"math"

	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// TileSize is the side of a tile. It is large because each tile learns its glyphs and colours anew.
const TileSize = 1024

// Coder is the lossless method.
type Coder struct{}

// EncodeTile implements method.Coder.
func (Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	return EncodeWithin(math.MaxInt, dst, tile, p)
}

// EncodeWithin is EncodeTile that gives up, and returns nil, as soon as the result is longer than limit.
func EncodeWithin(limit int, dst []byte, tile *raster.Image, p method.Params) []byte {
	s := &stream{encoder: words.NewEncoder(dst, p.WordLength)}
	h := chooseHeader(tile)
	h.code(s, tile.Format)
	if len(h.palette) != 1 {
		rows := newScanner(s, h, tile)
		for y := 0; y < tile.Height && s.encoder.Len() <= limit; y++ {
			h.load(rows.nextRow(), tile, y)
			rows.codeRow()
		}
	}
	if data := s.encoder.Finish(); len(data) <= limit {
		return data
	}
	return nil
}

// DecodeTile implements method.Coder.
func (Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	s := &stream{decoding: true, decoder: words.NewDecoder(data, p.WordLength)}
	s.observer = newObserver(probe, &s.decoder, tile)
	h := &header{}
	h.code(s, tile.Format)
	s.observer.describe(h)
	if len(h.palette) == 1 {
		h.fill(tile)
	} else {
		rows := newScanner(s, h, tile)
		for y := 0; y < tile.Height && !s.failed(); y++ {
			row := rows.nextRow()
			rows.codeRow()
			if !s.corrupt {
				h.store(tile, y, row)
			}
		}
	}
	if s.corrupt || !s.decoder.Done() {
		return method.ErrCorrupt
	}
	s.observer.finish(len(data))
	return nil
}
