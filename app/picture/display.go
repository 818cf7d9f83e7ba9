package picture

import (
	"image"
	"image/color"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

// Display turns stored samples into 8-bit sRGB. It is safe for concurrent use, and builds its tables once,
// so keep one for as long as its picture.
type Display struct {
	transform *colour.Transform // nil without a usable profile
	srgb      bool
}

// NewDisplay returns the Display for a profile. One that is missing or unusable stands for sRGB.
func NewDisplay(profile []byte) *Display {
	transform, err := colour.New(profile)
	return &Display{transform: transform, srgb: err != nil || transform.IsSRGB()}
}

// suits reports whether the profile can describe pixels of a format. An RGB profile also describes greys.
func (d *Display) suits(f raster.Format) bool {
	return d.transform != nil && (d.transform.Inputs == 3 || d.transform.Inputs == f.Colours())
}

// Converts reports whether pixels of a format show other colours than their samples say in sRGB.
func (d *Display) Converts(f raster.Format) bool { return !d.srgb && d.suits(f) }

// Image returns m in 8-bit sRGB with the same channels: m itself if it is that already.
func (d *Display) Image(m *raster.Image) *raster.Image {
	format := raster.Format{Channels: m.Channels, Depth: 8}
	if !d.Converts(m.Format) {
		return m.Convert(format)
	}
	out, convert := raster.New(m.Width, m.Height, format), d.transform.Converter()
	bands.Rows(m.Height, func(y int) {
		src, dst := m.Row(y), out.Row(y)
		if m.Format == raster.RGB8 {
			for i := 0; i+2 < len(src); i += 3 {
				dst[i], dst[i+1], dst[i+2] = convert(uint16(src[i])*0x101, uint16(src[i+1])*0x101, uint16(src[i+2])*0x101, 0)
			}
			return
		}
		for x := range m.Width {
			c, pixel := wideColour(m, x, y), dst[x*m.Channels:][:m.Channels]
			pixel[m.Channels-1] = toByte(c.A) // overwritten if there is no alpha
			if r, g, b := convert(c.R, c.G, c.B, 0); m.Colours() == 1 {
				pixel[0] = g
			} else {
				pixel[0], pixel[1], pixel[2] = r, g, b
			}
		}
	})
	return out
}

// Pixel returns the colour that Image gives to one pixel inside m.
func (d *Display) Pixel(m *raster.Image, x, y int) color.NRGBA {
	c := wideColour(m, x, y)
	if !d.Converts(m.Format) {
		return color.NRGBA{toByte(c.R), toByte(c.G), toByte(c.B), toByte(c.A)}
	}
	r, g, b := d.transform.Converter()(c.R, c.G, c.B, 0)
	if m.Colours() == 1 {
		r, b = g, g
	}
	return color.NRGBA{r, g, b, toByte(c.A)}
}

func wideColour(m *raster.Image, x, y int) color.NRGBA64 {
	scale, next := uint16(0xffff/peakOf(m)), m.Colours()/3
	c := color.NRGBA64{m.Sample(x, y, 0) * scale, m.Sample(x, y, next) * scale, m.Sample(x, y, 2*next) * scale, 0xffff}
	if m.HasAlpha() {
		c.A = m.Sample(x, y, m.Channels-1) * scale
	}
	return c
}

func toByte(v uint16) byte { return byte((uint32(v) + 128) / 257) }

// setCMYK converts a picture whose first four channels are amounts of ink to sRGB, and drops the profile, which is spent.
// A fifth channel is alpha.
func (p *Picture) setCMYK(inks *raster.Image) {
	convert := p.spendInkProfile()
	out := raster.New(inks.Width, inks.Height, raster.Format{Channels: inks.Channels - 1, Depth: 8})
	bands.Rows(out.Height, func(y int) {
		row := image.Rect(0, y, out.Width, y+1)
		convert.Convert(out.View(row), inks.View(row))
	})
	p.Pixels = out
}

func (p *Picture) spendInkProfile() colour.Inks {
	convert, profiled := colour.NewInks(p.Profile)
	if p.Profile = nil; profiled {
		p.note(ConvertedFromCMYK)
	} else {
		p.note(CMYKWithoutProfile)
	}
	return convert
}

// profileIsFor reports whether a profile's header names a colour space, such as "RGB " or "GRAY".
func profileIsFor(profile []byte, space string) bool { return has(profile, 16, space) }

// greyAsRGB returns an RGB profile with the tone curve of a grey one.
func (d *Display) greyAsRGB() []byte {
	if d.srgb {
		return nil
	}
	return colour.Space{Primaries: colour.SRGBPrimaries, Curve: d.transform.GreyCurve}.Profile(false)
}

// Linear returns a function from the samples of a format, widened to 16 bits, to linear sRGB, or nil unless d Converts them.
// Grey is given three times. Colours outside the gamut of sRGB lie outside 0 to 1.
func (d *Display) Linear(f raster.Format) func(r, g, b uint16) (red, green, blue float32) {
	if !d.Converts(f) {
		return nil
	}
	return d.transform.Linear()
}
