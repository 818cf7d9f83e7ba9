package raster

import (
	"image"
	"image/color"
	"image/draw"
)

// From returns src as an Image without loss. It may share src's pixels.
// An alpha channel that is opaque everywhere is dropped.
func From(src image.Image) *Image {
	switch m := src.(type) {
	case *Image:
		return m
	case *image.Gray:
		return wrap(m.Pix, m.Stride, m.Rect, Grey8)
	case *image.Gray16:
		return wrap(m.Pix, m.Stride, m.Rect, Format{1, 16})
	case *image.NRGBA:
		return wrap(m.Pix, m.Stride, m.Rect, Format{4, 8}).dropAlphaIf(m.Opaque())
	case *image.NRGBA64:
		return wrap(m.Pix, m.Stride, m.Rect, Format{4, 16}).dropAlphaIf(m.Opaque())
	case *image.RGBA:
		if m.Opaque() {
			return wrap(m.Pix, m.Stride, m.Rect, Format{4, 8}).dropAlphaIf(true)
		}
	case *image.YCbCr, *image.CMYK:
		// image/draw has fast paths into RGBA alone.
		rgba := image.NewRGBA(src.Bounds())
		draw.Draw(rgba, rgba.Rect, src, rgba.Rect.Min, draw.Src)
		return From(rgba)
	}
	return From(copyToStandard(src))
}

// copyToStandard goes through Set, which keeps the colour of a clear NRGBA pixel; image/draw would lose it.
func copyToStandard(src image.Image) image.Image {
	bounds := src.Bounds()
	var dst draw.Image
	switch src.ColorModel() {
	case color.GrayModel:
		dst = image.NewGray(bounds)
	case color.Gray16Model:
		dst = image.NewGray16(bounds)
	case color.RGBA64Model, color.NRGBA64Model, color.Alpha16Model:
		dst = image.NewNRGBA64(bounds)
	default:
		dst = image.NewNRGBA(bounds)
	}
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			dst.Set(x, y, src.At(x, y))
		}
	}
	return dst
}

func wrap(pix []byte, stride int, r image.Rectangle, f Format) *Image {
	return &Image{Format: f, Width: r.Dx(), Height: r.Dy(), Stride: stride, Pix: pix}
}

func (m *Image) dropAlphaIf(opaque bool) *Image {
	if opaque {
		return m.Convert(Format{m.Colours(), m.Depth})
	}
	return m
}

// Standard returns m as the type of package image that matches its colour model. It may share m's pixels.
func (m *Image) Standard() image.Image {
	if m.Channels == 1 {
		if m.Depth == 8 {
			return &image.Gray{Pix: m.Pix, Stride: m.Stride, Rect: m.Bounds()}
		}
		return &image.Gray16{Pix: m.Pix, Stride: m.Stride, Rect: m.Bounds()}
	}
	full := m.Convert(Format{4, m.Depth})
	if m.Depth == 8 {
		return &image.NRGBA{Pix: full.Pix, Stride: full.Stride, Rect: m.Bounds()}
	}
	return &image.NRGBA64{Pix: full.Pix, Stride: full.Stride, Rect: m.Bounds()}
}

// Convert returns m in format f, or m itself when it has that format. Grey is repeated to make colour,
// colour gives its first channel to make grey, a new alpha is opaque, and 16 bits are rounded to 8.
func (m *Image) Convert(f Format) *Image {
	if m.Format == f {
		return m
	}
	out := New(m.Width, m.Height, f)
	if m.Width == 0 {
		return out
	}
	for channel := range f.Channels {
		from := min(channel, m.Colours()-1)
		if channel == f.Colours() {
			from = m.Colours()
		}
		for y := range m.Height {
			dst := out.Row(y)[channel*f.Depth/8:]
			if from == m.Channels {
				fillOpaque(dst, f)
			} else {
				copyChannel(dst, f, m.Row(y)[from*m.Depth/8:], m.Format)
			}
		}
	}
	return out
}

func fillOpaque(dst []byte, f Format) {
	step, low := f.PixelBytes(), f.Depth/8-1
	for i := 0; i < len(dst); i += step {
		dst[i], dst[i+low] = 0xff, 0xff
	}
}

func copyChannel(dst []byte, to Format, src []byte, from Format) {
	dstStep, srcStep := to.PixelBytes(), from.PixelBytes()
	switch {
	case to.Depth == 16:
		low := from.Depth/8 - 1
		for d, s := 0, 0; d < len(dst); d, s = d+dstStep, s+srcStep {
			dst[d], dst[d+1] = src[s], src[s+low]
		}
	case from.Depth == 16:
		for d, s := 0, 0; d < len(dst); d, s = d+dstStep, s+srcStep {
			dst[d] = byte((int(src[s])<<8 + int(src[s+1]) + 128) / 257)
		}
	default:
		for d, s := 0, 0; d < len(dst); d, s = d+dstStep, s+srcStep {
			dst[d] = src[s]
		}
	}
}

// CopyChannel sets one channel of m from a channel of src, which has the same size.
func (m *Image) CopyChannel(channel int, src *Image, from int) {
	for y := range m.Height {
		copyChannel(m.Row(y)[channel*m.Depth/8:], m.Format, src.Row(y)[from*src.Depth/8:], src.Format)
	}
}
