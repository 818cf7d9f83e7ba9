// Package method is the contract between the container and the methods that code one tile.
package method

import (
	"cmp"
	"errors"
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Effort is how hard an encoder searches. Decoding does not depend on it.
type Effort uint8

// The efforts.
const (
	Default Effort = iota
	Fast
	Best
)

// Params are a file's settings, checked and with defaults filled in.
type Params struct {
	Quality     int // 1 to 100, or 0 where nothing is quantised
	BlockSize   int // 4, 8, 16 or 32, or 0 where the method chooses block by block
	BlockHeight int // 0 for square blocks
	WordLength  int // 16 to 64, in steps of 8
	Threshold   int
	Effort      Effort
	Tools       Tools

	// DropPlanes makes a transform decoder clear these bit planes of every magnitude before it reconstructs.
	DropPlanes uint32
	// Persist makes a decoder that paints last go on past an error, so that the tile shows what it has read.
	Persist bool
}

// Block is the width and height of a fixed block.
func (p Params) Block() image.Point { return image.Pt(p.BlockSize, cmp.Or(p.BlockHeight, p.BlockSize)) }

// ErrCorrupt reports tile data that no encoder writes.
var ErrCorrupt = errors.New("invalid tile data")

// Coder codes the tiles of a still picture. Its methods are called from many goroutines at once.
// A tile is a view into the picture, so its stride is not its width.
type Coder interface {
	// EncodeTile appends the tile's data to dst.
	EncodeTile(dst []byte, tile *raster.Image, p Params) []byte
	// DecodeTile fills tile from data. It must not panic, hang or over-allocate, whatever data holds.
	DecodeTile(tile *raster.Image, data []byte, p Params, probe *Probe) error
}

// SeamSmoother is a Coder whose tiles are blended where they meet, once all are decoded.
type SeamSmoother interface {
	// SmoothSeam blends the colour channels across the left edge of tile, or else across its top edge.
	// All left edges come before any top edge, and an edge of a damaged tile is skipped.
	SmoothSeam(picture *raster.Image, tile image.Rectangle, left bool, p Params)
}

// Probe asks a decoder to report what it reads; a nil Probe asks for nothing.
// The decoder counts pixels from the tile's corner and bits from the start of data.
type Probe struct {
	// Tile, when not nil, receives the survey.
	Tile *inspect.Tile

	// Detail, when not nil, receives the block that holds At in Channel.
	Detail  *inspect.Detail
	At      image.Point
	Channel int
}
