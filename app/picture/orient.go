package picture

import (
	"bytes"
	"context"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/raster"
)

// orientation is the EXIF code, 1 to 8, of how stored pixels must be turned to stand upright.
type orientation int

const upright orientation = 1

const (
	tagOrientation ifd.Tag = 274
	tagExifWidth   ifd.Tag = 40962
	tagExifHeight  ifd.Tag = 40963

	exifPrefix = "Exif\x00\x00"
)

// setEXIF keeps a file's EXIF block and applies its orientation.
func (p *Picture) setEXIF(exif []byte) {
	exif = bytes.TrimPrefix(exif, []byte(exifPrefix))
	o := upright
	if d, err := ifd.Parse(exif); err == nil {
		o = orientation(d.Int(tagOrientation, int(upright)))
	}
	p.turn(o, exif)
}

// turn stands the pixels upright, and keeps exif in a form that makes no program turn them again.
func (p *Picture) turn(o orientation, exif []byte) {
	turned := upright < o && o <= 8
	if turned {
		p.Pixels = o.apply(p.Pixels)
	}
	if len(exif) == 0 {
		return
	}
	p.EXIF = bytes.Clone(exif)
	d, err := ifd.Parse(p.EXIF)
	if err != nil {
		return
	}
	d.Overwrite(tagOrientation, int(upright))
	if !turned {
		return
	}
	d.Unlink() // the thumbnail still lies the old way
	if e := d.Find(ifd.ExifDirectory); e != nil && e.Sub != nil {
		e.Sub.Overwrite(tagExifWidth, p.Pixels.Width)
		e.Sub.Overwrite(tagExifHeight, p.Pixels.Height)
	}
}

func (o orientation) apply(m *raster.Image) *raster.Image {
	size := m.PixelBytes()
	// The source offset of the result's corner, and of a step to its right and down.
	corner, right, down := 0, size, m.Stride
	if o == 2 || o == 3 || o == 7 || o == 8 {
		corner, right = corner+(m.Width-1)*size, -right
	}
	if o == 3 || o == 4 || o == 6 || o == 7 {
		corner, down = corner+(m.Height-1)*m.Stride, -down
	}
	width, height := m.Width, m.Height
	if o >= 5 {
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
