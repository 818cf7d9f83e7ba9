package picture

import (
	"context"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// orientation is the EXIF code, 1 to 8, of how stored pixels must be turned to stand upright.
type orientation int

const upright orientation = 1

func (o orientation) mirrorsRows() bool    { return o == 2 || o == 3 || o == 7 || o == 8 }
func (o orientation) mirrorsColumns() bool { return o == 3 || o == 4 || o == 6 || o == 7 }
func (o orientation) swapsSides() bool     { return o >= 5 }

func (p *Picture) exifOrientation() orientation {
	if d := parseEXIF(p.EXIF); d != nil {
		return orientation(d.Int(tagOrientation, int(upright)))
	}
	return upright
}

func (o orientation) turns() bool { return upright < o && o <= 8 }

// turn stands the pixels upright.
func (p *Picture) turn(o orientation) {
	if o.turns() {
		p.Pixels = o.apply(p.Pixels)
	}
	p.turned(o)
}

// turned leaves the metadata of pixels that now stand upright in a form that makes no program turn them again.
func (p *Picture) turned(o orientation) {
	if d := parseEXIF(p.EXIF); d != nil {
		d.Overwrite(tagOrientation, int(upright))
	}
	if !o.turns() {
		return
	}
	r := reshaping{o, p.Pixels.Bounds().Size(), p.Pixels.Bounds().Size()}
	if o.swapsSides() {
		r.from.X, r.from.Y = r.to.Y, r.to.X
	}
	p.follow(r)
}

func (o orientation) apply(m *raster.Image) *raster.Image {
	size := m.PixelBytes()
	// The source offset of the result's corner, and of a step to its right and down.
	corner, right, down := 0, size, m.Stride
	if o.mirrorsRows() {
		corner, right = corner+(m.Width-1)*size, -right
	}
	if o.mirrorsColumns() {
		corner, down = corner+(m.Height-1)*m.Stride, -down
	}
	width, height := m.Width, m.Height
	if o.swapsSides() {
		width, height, right, down = height, width, down, right
	}
	out := raster.New(width, height, m.Format)
	const tile = 64 // keeps a turned column in the cache
	_ = bands.Run(context.Background(), height, tile, func(from, to int) error {
		for left := 0; left < width; left += tile {
			for y := from; y < to; y++ {
				dst := out.Row(y)[left*size : min(left+tile, width)*size]
				gather(dst, m.Pix, corner+y*down+left*right, right, size)
			}
		}
		return nil
	})
	return out
}

// gather fills dst with pixels of size bytes that lie step apart in src.
func gather(dst, src []byte, from, step, size int) {
	if size == 3 {
		for d := 0; d+3 <= len(dst); d, from = d+3, from+step {
			*(*[3]byte)(dst[d:]) = [3]byte(src[from:])
		}
		return
	}
	for d := 0; d < len(dst); d, from = d+size, from+step {
		copy(dst[d:d+size], src[from:])
	}
}
