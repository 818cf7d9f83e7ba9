package viewport

import (
	"encoding/binary"
	"image"
	"image/color"
	"runtime"
	"sync"
)

// Canvas is what a layer paints on: opaque screen pixels, and where the picture lies among them.
// Only the pixels inside Rect may be touched.
type Canvas struct {
	*image.RGBA
	Frame
}

// Layer paints on a canvas. It runs on the window's thread at every pan, so it looks at what is Visible alone.
type Layer func(*Canvas)

// Stack paints layers in order, skipping nil ones.
func Stack(layers ...Layer) Layer {
	return func(c *Canvas) {
		for _, layer := range layers {
			if layer != nil {
				layer(c)
			}
		}
	}
}

// Split paints left up to a share of the screen's width, and right from there on.
func Split(left, right Layer, share float64) Layer {
	return func(c *Canvas) {
		before, after := c.Rect, c.Rect
		before.Max.X = int(share * float64(c.Screen.X))
		after.Min.X = before.Max.X
		Stack(left)(c.clipped(before))
		Stack(right)(c.clipped(after))
	}
}

func (c *Canvas) clipped(r image.Rectangle) *Canvas {
	return &Canvas{RGBA: c.SubImage(r).(*image.RGBA), Frame: c.Frame}
}

// row returns the bytes of screen row y between the sides of r.
func (c *Canvas) row(r image.Rectangle, y int) []byte {
	return c.Pix[c.PixOffset(r.Min.X, y):][:4*r.Dx()]
}

// FillScreen blends a colour over a rectangle of screen pixels.
func (c *Canvas) FillScreen(r image.Rectangle, colour color.NRGBA) {
	r = r.Intersect(c.Rect)
	if r.Empty() || colour.A == 0 {
		return
	}
	ink := premultiply(colour.R, colour.G, colour.B, colour.A)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := c.row(r, y)
		if colour.A == 0xff && y > r.Min.Y {
			copy(row, c.row(r, r.Min.Y))
			continue
		}
		for ; len(row) >= 4; row = row[4:] {
			binary.LittleEndian.PutUint32(row, over(ink, binary.LittleEndian.Uint32(row)))
		}
	}
}

// inBands paints the rows of r on all processors.
func inBands(r image.Rectangle, paint func(top, bottom int)) {
	const fewestRows = 64
	rows := max(fewestRows, r.Dy()/runtime.GOMAXPROCS(0)+1)
	var bands sync.WaitGroup
	for top := r.Min.Y + rows; top < r.Max.Y; top += rows {
		bands.Go(func() { paint(top, min(top+rows, r.Max.Y)) })
	}
	paint(r.Min.Y, min(r.Min.Y+rows, r.Max.Y))
	bands.Wait()
}

// A packed pixel has red in its low byte and premultiplied alpha in its high one, as image.RGBA has in memory.
const (
	opaque    = 0xff000000
	evenBytes = 0x00ff00ff00ff00ff
)

func pack(c color.NRGBA) uint32 { return premultiply(c.R, c.G, c.B, c.A) }

func premultiply(r, g, b, a byte) uint32 {
	pixel := uint32(r) | uint32(g)<<8 | uint32(b)<<16
	if a == 0xff {
		return pixel | opaque
	}
	return mix(0, pixel, uint64(a)) | uint32(a)<<24
}

// over lays a premultiplied pixel on an opaque one.
func over(top, under uint32) uint32 {
	return (top + mix(0, under, uint64(0xff-top>>24))) | opaque
}

// mix goes weight/256 of the way from a to b, in all four channels at once.
func mix(a, b uint32, weight uint64) uint32 {
	spread := func(p uint32) uint64 { return (uint64(p) | uint64(p)<<24) & evenBytes }
	sum := (spread(a)*(256-weight) + spread(b)*weight) >> 8 & evenBytes
	return uint32(sum | sum>>24)
}
