// Package mixed codes screenshots, drawings and pages with photos on them. A tile has up to two layers: transform
// blocks for what is shaded, and over them pixels of the lossless coder for what is flat or sharp.
// docs/format/layers.md describes the data.
package mixed

import (
	"math"

	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// TileSize is that of the lossless method, so that an exact tile is no larger than there.
const TileSize = lossless.TileSize

// Layout is the first byte of a tile, and says which layers follow.
type Layout byte

// The layouts.
const (
	TransformOnly Layout = iota
	PixelsOverTransform
	PixelsOnly
	ExactPixels // decoded as PixelsOnly; the encoder changed no colour
)

// Coder implements method.Coder for 8-bit tiles.
type Coder struct {
	Transform method.Coder // codes the lower layer, with the tile's alpha
}

// EncodeTile tries each layout that has a chance, and keeps the shortest. The colours of pixels are reduced about as
// far as the quality blurs transform blocks, so that lengths can be compared.
func (c Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	a := analyse(tile)
	var best []byte
	limit := math.MaxInt / 2
	keep := func(data []byte) {
		if data != nil && len(data) <= limit {
			best, limit = data, len(data)
		}
	}
	if a.shadedCells > 0 || p.Effort != method.Fast {
		keep(c.Transform.EncodeTile([]byte{byte(TransformOnly)}, tile, p))
		limit += limit / 16 // edges that do not ring are worth that much
	}
	if 4*a.shadedCells <= len(a.shaded) {
		keep(lossless.EncodeWithin(limit, []byte{byte(PixelsOnly)}, a.reduced(tile, p.Quality), p))
	}
	if a.shadedCells > 0 && a.hasDrawing() {
		if pixels := lossless.EncodeWithin(limit, nil, a.overlay(tile, p.Quality), p); pixels != nil {
			data := method.AppendPart([]byte{byte(PixelsOverTransform)}, pixels)
			keep(c.Transform.EncodeTile(data, a.underlay(tile), p))
		}
	}
	// A lossy tile must save enough to pay for the layouts of the others, or the file could outgrow a lossless one.
	limit = len(best) + len(best)/50 + 8
	keep(lossless.EncodeWithin(limit, []byte{byte(ExactPixels)}, tile, p))
	return append(dst, best...)
}

// DropLayout takes the first byte off all tiles if they all have that layout, and reports whether it did.
func DropLayout(tiles [][]byte, layout Layout) bool {
	for _, tile := range tiles {
		if Layout(tile[0]) != layout {
			return false
		}
	}
	for i := range tiles {
		tiles[i] = tiles[i][1:]
	}
	return true
}
