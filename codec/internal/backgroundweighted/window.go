package backgroundweighted

import (
	"image"

	"nrp-studio/internal/raster"
)

const (
	blockSide = 8

	// A window holds a block with the row above it and the column to its left. A byte indexes it,
	// which spares the hot loops their bounds checks.
	windowStride = 16
	firstCell    = windowStride + 1

	toWest      = 1
	toNorth     = windowStride
	toNorthWest = windowStride + 1
	toNorthEast = windowStride - 1
)

type window [256]int16

// rowOf returns the first cell of a block's row y and the cell after its last.
func rowOf(y, width int) (first, end uint8) {
	first = uint8(firstCell + y*windowStride)
	return first, first + uint8(width)
}

// load reads one channel of a block and its border. What lies outside the tile is 0.
func (w *window) load(tile *raster.Image, block image.Rectangle, channel int) {
	w.loadBorder(tile, block, channel)
	w.loadInside(tile, block, channel)
}

func (w *window) loadInside(tile *raster.Image, block image.Rectangle, channel int) {
	pix, step := tile.Pix, tile.Channels
	for y := range block.Dy() {
		at := (block.Min.Y+y)*tile.Stride + block.Min.X*step + channel
		for cell, end := rowOf(y, block.Dx()); cell < end; cell++ {
			w[cell] = int16(pix[at])
			at += step
		}
	}
}

func (w *window) loadBorder(tile *raster.Image, block image.Rectangle, channel int) {
	corner := (block.Min.Y-1)*tile.Stride + (block.Min.X-1)*tile.Channels + channel
	hasLeft, hasAbove := block.Min.X > 0, block.Min.Y > 0
	read := func(inside bool, offset int) int16 {
		if inside {
			return int16(tile.Pix[corner+offset])
		}
		return 0
	}
	w[0] = read(hasLeft && hasAbove, 0)
	for x := 1; x <= block.Dx(); x++ {
		w[uint8(x)] = read(hasAbove, x*tile.Channels)
	}
	for y := 1; y <= block.Dy(); y++ {
		w[uint8(y*windowStride)] = read(hasLeft, y*tile.Stride)
	}
}

func (w *window) store(tile *raster.Image, block image.Rectangle, channel int) {
	pix, step := tile.Pix, tile.Channels
	for y := range block.Dy() {
		at := (block.Min.Y+y)*tile.Stride + block.Min.X*step + channel
		for cell, end := rowOf(y, block.Dx()); cell < end; cell++ {
			pix[at] = byte(w[cell])
			at += step
		}
	}
}
