package picture

import (
	"nrp-studio/app/internal/bands"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/codec"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

// Code points of ITU-T H.273.
var (
	srgbCodePoints        = codec.CodePoints{Primaries: 1, Transfer: 13}
	unspecifiedCodePoints = codec.CodePoints{Primaries: 2, Transfer: 2}
)

// SetCodePoints names the colour space of the picture's pixels, and gives it a profile that shows them.
// A code point that says "unspecified" is taken for sRGB's.
func (p *Picture) SetCodePoints(c codec.CodePoints) {
	if c.Primaries == unspecifiedCodePoints.Primaries {
		c.Primaries = srgbCodePoints.Primaries
	}
	if c.Transfer == unspecifiedCodePoints.Transfer {
		c.Transfer = srgbCodePoints.Transfer
	}
	if p.CodePoints, p.colourStated = c, true; !colour.Knows(int(c.Primaries), int(c.Transfer)) {
		p.note(ProfileUnusable)
	}
	if p.setSpace(colour.FromCodePoints(int(c.Primaries), int(c.Transfer))); isHDR(c) {
		p.note(HighDynamicRange)
	}
}

func isHDR(c codec.CodePoints) bool {
	return colour.FromCodePoints(int(c.Primaries), int(c.Transfer)).HDR
}

// setSpace gives the picture a profile for a space that its file describes by numbers.
func (p *Picture) setSpace(space colour.Space) { p.Profile = space.Profile(p.Pixels.Colours() == 1) }

// readEXIFColour finds the colour space of a camera's file, which has no profile (DCF 2.0, "option file").
func (p *Picture) readEXIFColour(d *ifd.Directory) {
	const (
		interopIndex, whitePoint, primaries, colourSpace, gamma ifd.Tag = 1, 318, 319, 40961, 42240
		srgb, adobeRGB, uncalibrated                                    = 1, 2, 0xffff
	)
	// The frames of an animation share one profile, even if some are grey.
	if len(p.Profile) > 0 || p.colourStated || p.Pixels.Colours() == 1 && p.Frames == 1 ||
		p.Has(ConvertedFromCMYK) || p.Has(CMYKWithoutProfile) {
		return
	}
	exif, space := d.Sub(ifd.ExifDirectory), colour.AdobeRGB()
	points := append(d.Fractions(whitePoint), d.Fractions(primaries)...)
	switch stated := exif.Int(colourSpace, uncalibrated); {
	case stated == srgb:
		return
	case stated == adobeRGB, has(exif.Sub(ifd.InteropDirectory).Bytes(interopIndex), 0, "R03"):
	case len(points) == 8:
		space = colour.SRGB()
		for i := range space.Primaries {
			space.Primaries[i] = [2]float64(points[2*i:])
		}
		if exponent := exif.Fraction(gamma); exponent > 0 {
			space.Curve = colour.Gamma(exponent)
		}
	default:
		return
	}
	p.Profile = space.Profile(false)
}

// widenRange stretches colours from video's narrow range, 16 to 235 at 8 bits, to the full one, in place.
func widenRange(m *raster.Image) {
	black, span, peak := int64(16)<<(m.Depth-8), int64(219)<<(m.Depth-8), int64(peakOf(m))
	bands.Rows(m.Height, func(y int) {
		for x := range m.Width {
			for c := range m.Colours() {
				m.SetSample(x, y, c, uint16(min((max(int64(m.Sample(x, y, c))-black, 0)*peak+span/2)/span, peak)))
			}
		}
	})
}
