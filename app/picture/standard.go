package picture

import (
	"image"
	"image/color"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// adopt takes over the pixels of a picture that a library has just decoded, repacking them where they lie.
// grey says that the file has one colour, which the library may have repeated.
func adopt(src image.Image, grey bool) *raster.Image {
	four := func(pix []byte, stride, depth int, opaque bool) *raster.Image {
		return narrow(fourChannels(pix, stride, src.Bounds(), depth), grey, opaque)
	}
	switch m := src.(type) {
	case *image.NRGBA:
		return four(m.Pix, m.Stride, 8, m.Opaque())
	case *image.NRGBA64:
		return four(m.Pix, m.Stride, 16, m.Opaque())
	case *image.RGBA:
		if m.Opaque() {
			return four(m.Pix, m.Stride, 8, true)
		}
	case *image.RGBA64:
		if m.Opaque() {
			return four(m.Pix, m.Stride, 16, true)
		}
	case *image.Paletted:
		return expandPalette(m)
	}
	return raster.From(src)
}

func fourChannels(pix []byte, stride int, r image.Rectangle, depth int) *raster.Image {
	return &raster.Image{Format: raster.Format{Channels: 4, Depth: depth}, Width: r.Dx(), Height: r.Dy(), Stride: stride, Pix: pix}
}

// narrow drops, in place, the repeated colours of a grey picture and the alpha of an opaque one.
func narrow(m *raster.Image, grey, opaque bool) *raster.Image {
	out := *m
	if grey {
		out.Channels -= m.Colours() - 1
	}
	if opaque {
		out.Channels = out.Colours()
	}
	if out.Format == m.Format {
		return m
	}
	from, to := m.PixelBytes(), out.PixelBytes()
	colourBytes := out.Colours() * m.Depth / 8
	out.Stride = m.Width * to
	out.Pix = m.Pix[:out.Stride*m.Height]
	for y := range m.Height {
		src, dst := m.Row(y), out.Row(y)
		if out.Format == raster.RGB8 {
			for s, d := 0, 0; d+2 < len(dst); s, d = s+4, d+3 {
				dst[d], dst[d+1], dst[d+2] = src[s], src[s+1], src[s+2]
			}
			continue
		}
		for x := range m.Width {
			copy(dst[x*to:], src[x*from:][:colourBytes])
			copy(dst[x*to+colourBytes:], src[(x+1)*from-(to-colourBytes):(x+1)*from])
		}
	}
	return &out
}

// expandPalette looks up each pixel. The result has only the channels that the colours in use need.
func expandPalette(m *image.Paletted) *raster.Image {
	size := m.Rect.Size()
	indices := func(y int) []byte { return m.Pix[y*m.Stride:][:size.X] }
	var used [256]bool
	for y := range size.Y {
		for _, i := range indices(y) {
			used[i] = true
		}
	}
	table := raster.New(len(used), 1, raster.Format{Channels: 4, Depth: 8})
	grey, opaque := true, true
	for i := range used {
		c := color.NRGBA{A: 0xff}
		if i < len(m.Palette) {
			c = color.NRGBAModel.Convert(m.Palette[i]).(color.NRGBA)
		}
		copy(table.Pix[4*i:], []byte{c.R, c.G, c.B, c.A})
		grey = grey && (!used[i] || c.R == c.G && c.G == c.B)
		opaque = opaque && (!used[i] || c.A == 0xff)
	}
	table = narrow(table, grey, opaque)
	out, n := raster.New(size.X, size.Y, table.Format), table.Channels
	bands.Rows(size.Y, func(y int) {
		dst := out.Row(y)
		for x, i := range indices(y) {
			for c := range n {
				dst[x*n+c] = table.Pix[int(i)*n+c]
			}
		}
	})
	return out
}

// Flatten returns m on a white ground without alpha, or m itself if it has none.
func Flatten(m *raster.Image) *raster.Image {
	if !m.HasAlpha() {
		return m
	}
	out := raster.New(m.Width, m.Height, raster.Format{Channels: m.Colours(), Depth: m.Depth})
	peak := peakOf(m)
	bands.Rows(m.Height, func(y int) {
		for x := range m.Width {
			alpha := uint32(m.Sample(x, y, out.Channels))
			for c := range out.Channels {
				out.SetSample(x, y, c, uint16(peak-((peak-uint32(m.Sample(x, y, c)))*alpha+peak/2)/peak))
			}
		}
	})
	return out
}

// unpremultiply divides the colours by alpha, in place.
func unpremultiply(m *raster.Image) {
	peak := peakOf(m)
	bands.Rows(m.Height, func(y int) {
		for x := range m.Width {
			if alpha := uint32(m.Sample(x, y, m.Colours())); alpha != 0 && alpha != peak {
				for c := range m.Colours() {
					m.SetSample(x, y, c, uint16(min(peak, (uint32(m.Sample(x, y, c))*peak+alpha/2)/alpha)))
				}
			}
		}
	})
}

// toGrey returns the luma of an RGB picture, by the weights of ITU-R BT.601.
func toGrey(m *raster.Image) *raster.Image {
	out := raster.New(m.Width, m.Height, raster.Format{Channels: 1, Depth: m.Depth})
	bands.Rows(m.Height, func(y int) {
		for x := range m.Width {
			r, g, b := int(m.Sample(x, y, 0)), int(m.Sample(x, y, 1)), int(m.Sample(x, y, 2))
			out.SetSample(x, y, 0, uint16((299*r+587*g+114*b+500)/1000))
		}
	})
	return out
}

func peakOf(m *raster.Image) uint32 { return 1<<m.Depth - 1 }
