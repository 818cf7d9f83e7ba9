// Package colour moves blocks between pixels and the channels Y, U and V, by a reversible transform.
package colour

import (
	"image"

	"nrp-studio/internal/raster"
)

// middle is taken from luma, so that every channel is centred on zero.
const middle = 128

// Block holds the samples of each channel, row by row. A grey picture uses the first channel alone.
type Block [3][]int64

// NewBlock returns a block of so many cells.
func NewBlock(cells int) *Block {
	return &Block{make([]int64, cells), make([]int64, cells), make([]int64, cells)}
}

// Split fills b from the pixels in rect, repeating the last column and row where the tile ends.
func (b *Block) Split(tile *raster.Image, rect image.Rectangle) {
	left, top, n := rect.Min.X, rect.Min.Y, rect.Dx()
	last := tile.Width - 1 - left
	for y := range rect.Dy() {
		row := tile.Row(min(top+y, tile.Height-1))[left*tile.Channels:]
		luma, u, v := b[0][y*n:][:n], b[1][y*n:][:n], b[2][y*n:][:n]
		if tile.Channels == 1 {
			for x := range luma {
				luma[x] = int64(row[min(x, last)]) - middle
			}
			continue
		}
		for x := range luma {
			pixel := row[3*min(x, last):][:3]
			red, green, blue := int64(pixel[0]), int64(pixel[1]), int64(pixel[2])
			luma[x], u[x], v[x] = (red+2*green+blue)>>2-middle, red-green, blue-green
		}
	}
}

// Join writes the part of b that lies inside the tile to the pixels in rect.
func (b *Block) Join(tile *raster.Image, rect image.Rectangle) {
	left, top, n := rect.Min.X, rect.Min.Y, rect.Dx()
	width := min(n, tile.Width-left)
	for y := range min(rect.Dy(), tile.Height-top) {
		row := tile.Row(top + y)[left*tile.Channels:]
		luma, u, v := b[0][y*n:][:width], b[1][y*n:][:width], b[2][y*n:][:width]
		if tile.Channels == 1 {
			for x := range luma {
				row[x] = clamp(luma[x] + middle)
			}
			continue
		}
		for x := range luma {
			pixel, green := row[3*x:][:3], luma[x]+middle-(u[x]+v[x])>>2
			pixel[0], pixel[1], pixel[2] = clamp(u[x]+green), clamp(green), clamp(v[x]+green)
		}
	}
}

func clamp(sample int64) byte { return byte(min(max(sample, 0), 255)) }
