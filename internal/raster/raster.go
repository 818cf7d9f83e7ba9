// Package raster holds the one pixel layout that the codec, the loaders and the window share.
package raster

import (
	"image"
	"image/color"
)

// Format says how the samples of one pixel are stored.
type Format struct {
	Channels int // 1 grey, 2 grey and alpha, 3 RGB, 4 RGB and alpha
	Depth    int // bits a sample: 8, or 16 stored high byte first
}

// The formats that every method codes.
var (
	Grey8 = Format{Channels: 1, Depth: 8}
	RGB8  = Format{Channels: 3, Depth: 8}
)

// HasAlpha reports whether the last channel is alpha.
func (f Format) HasAlpha() bool { return f.Channels%2 == 0 }

// Colours is the number of channels without alpha: 1 or 3.
func (f Format) Colours() int { return (f.Channels - 1) | 1 }

// PixelBytes is the size of one pixel.
func (f Format) PixelBytes() int { return f.Channels * f.Depth / 8 }

// Image is a picture of interleaved samples with its origin at (0, 0).
// Alpha is not premultiplied, so the colour under a clear pixel survives.
type Image struct {
	Format
	Width, Height int
	Stride        int
	Pix           []byte
}

// New returns a black, tightly packed picture.
func New(width, height int, f Format) *Image {
	stride := width * f.PixelBytes()
	return &Image{Format: f, Width: width, Height: height, Stride: stride, Pix: Allocate(stride * height)}
}

// Row returns the bytes of row y.
func (m *Image) Row(y int) []byte {
	start := y * m.Stride
	return m.Pix[start : start+m.Width*m.PixelBytes()]
}

// View returns the part of m inside r, sharing its pixels. The view's origin is r's corner.
func (m *Image) View(r image.Rectangle) *Image {
	r = r.Intersect(m.Bounds())
	return &Image{
		Format: m.Format, Width: r.Dx(), Height: r.Dy(), Stride: m.Stride,
		Pix: m.Pix[r.Min.Y*m.Stride+r.Min.X*m.PixelBytes():],
	}
}

// Clone returns a tightly packed copy.
func (m *Image) Clone() *Image {
	out := New(m.Width, m.Height, m.Format)
	out.CopyFrom(m)
	return out
}

// CopyFrom gives m the pixels of src, which has the same size and format.
func (m *Image) CopyFrom(src *Image) {
	for y := range m.Height {
		copy(m.Row(y), src.Row(y))
	}
}

// Sample returns one stored value.
func (m *Image) Sample(x, y, channel int) uint16 {
	if m.Depth == 8 {
		return uint16(m.Pix[y*m.Stride+x*m.Channels+channel])
	}
	i := y*m.Stride + 2*(x*m.Channels+channel)
	return uint16(m.Pix[i])<<8 | uint16(m.Pix[i+1])
}

// SetSample stores one value.
func (m *Image) SetSample(x, y, channel int, v uint16) {
	if m.Depth == 8 {
		m.Pix[y*m.Stride+x*m.Channels+channel] = byte(v)
		return
	}
	i := y*m.Stride + 2*(x*m.Channels+channel)
	m.Pix[i], m.Pix[i+1] = byte(v>>8), byte(v)
}

// Bounds implements image.Image.
func (m *Image) Bounds() image.Rectangle { return image.Rect(0, 0, m.Width, m.Height) }

// ColorModel implements image.Image.
func (m *Image) ColorModel() color.Model { return m.Model() }

// Model is the standard colour model that holds f without loss.
func (f Format) Model() color.Model {
	switch {
	case f == Grey8:
		return color.GrayModel
	case f.Channels == 1:
		return color.Gray16Model
	case f.Depth == 8:
		return color.NRGBAModel
	default:
		return color.NRGBA64Model
	}
}

// At implements image.Image.
func (m *Image) At(x, y int) color.Color {
	var c color.NRGBA64
	if image.Pt(x, y).In(m.Bounds()) {
		next := m.Colours() / 3 // grey repeats its one channel
		c = color.NRGBA64{R: m.Sample(x, y, 0), G: m.Sample(x, y, next), B: m.Sample(x, y, 2*next), A: 0xffff}
		if m.HasAlpha() {
			c.A = m.Sample(x, y, m.Channels-1)
		}
	}
	switch {
	case m.Format == Grey8:
		return color.Gray{Y: byte(c.R)}
	case m.Channels == 1:
		return color.Gray16{Y: c.R}
	case m.Depth == 8:
		return color.NRGBA{R: byte(c.R), G: byte(c.G), B: byte(c.B), A: byte(c.A)}
	default:
		return c
	}
}

// LargestStep is the largest difference between the high bytes of two pixels' samples.
func LargestStep(a, b []byte, depth int) (largest uint8) {
	for i := 0; i < len(a); i += depth / 8 {
		largest = max(largest, max(a[i], b[i])-min(a[i], b[i]))
	}
	return largest
}
