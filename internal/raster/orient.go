package raster

import "image"

// Orientation is the EXIF code, 1 to 8, of how stored pixels must be turned to stand upright.
// Any other number leaves them as they are.
type Orientation int

// Upright is the orientation of pixels that need no turning.
const Upright Orientation = 1

// Turns reports whether o moves any pixel.
func (o Orientation) Turns() bool { return Upright < o && o <= 8 }

// MirrorsRows reports whether each stored row is read from its end.
func (o Orientation) MirrorsRows() bool { return o == 2 || o == 3 || o == 7 || o == 8 }

// MirrorsColumns reports whether each stored column is read from its end.
func (o Orientation) MirrorsColumns() bool { return o == 3 || o == 4 || o == 6 || o == 7 }

// SwapsSides reports whether stored rows become columns.
func (o Orientation) SwapsSides() bool { return 5 <= o && o <= 8 }

// Inverse turns upright pixels back.
func (o Orientation) Inverse() Orientation {
	if o == 6 || o == 8 {
		return 14 - o
	}
	return o
}

// Size returns the size of a picture once it is turned.
func (o Orientation) Size(stored image.Point) image.Point {
	if o.SwapsSides() {
		return image.Pt(stored.Y, stored.X)
	}
	return stored
}

// Rect returns where a part of a stored picture of some size lies once that is turned.
func (o Orientation) Rect(r image.Rectangle, stored image.Point) image.Rectangle {
	if o.MirrorsRows() {
		r.Min.X, r.Max.X = stored.X-r.Max.X, stored.X-r.Min.X
	}
	if o.MirrorsColumns() {
		r.Min.Y, r.Max.Y = stored.Y-r.Max.Y, stored.Y-r.Min.Y
	}
	return image.Rectangle{o.Size(r.Min), o.Size(r.Max)}
}

// Copy gives dst the pixels of src, turned.
func (o Orientation) Copy(dst, src *Image) {
	if !o.Turns() {
		dst.CopyFrom(src)
		return
	}
	size := src.PixelBytes()
	// The offset in src of dst's corner, and of a step to its right and down.
	corner, right, down := 0, size, src.Stride
	if o.MirrorsRows() {
		corner, right = corner+(src.Width-1)*size, -right
	}
	if o.MirrorsColumns() {
		corner, down = corner+(src.Height-1)*src.Stride, -down
	}
	if o.SwapsSides() {
		right, down = down, right
	}
	const tile = 64 // keeps a turned column in the cache
	for left := 0; left < dst.Width; left += tile {
		for y := range dst.Height {
			gather(dst.Row(y)[left*size:min(left+tile, dst.Width)*size], src.Pix, corner+y*down+left*right, right, size)
		}
	}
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
