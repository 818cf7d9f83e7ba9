package colour

import (
	"image/color"

	"nrp-studio/internal/raster"
)

// Inks converts 16-bit amounts of cyan, magenta, yellow and black to 8-bit sRGB.
type Inks func(c, m, y, k uint16) (red, green, blue byte)

// NewInks converts through a profile if that is one of inks, and otherwise by the plain formula.
func NewInks(profile []byte) (convert Inks, profiled bool) {
	convert = func(c, m, y, k uint16) (byte, byte, byte) {
		return color.CMYKToRGB(toByte(c), toByte(m), toByte(y), toByte(k))
	}
	defer func() { _ = recover() }() // a table may be broken between the corners that New tries
	if t, err := New(profile); err == nil && t.Inputs == 4 {
		return t.Converter(), true
	}
	return convert, false
}

func toByte(v uint16) byte { return byte((uint32(v) + 128) / 257) }

// Convert fills dst from the first four channels of inks. A fifth is alpha.
func (convert Inks) Convert(dst, inks *raster.Image) {
	scale := uint16(0xffff / (int(1)<<inks.Depth - 1))
	for y := range dst.Height {
		for x := range dst.Width {
			ink := func(channel int) uint16 { return inks.Sample(x, y, channel) * scale }
			pixel := dst.Pix[y*dst.Stride+x*dst.Channels:]
			pixel[0], pixel[1], pixel[2] = convert(ink(0), ink(1), ink(2), ink(3))
			if dst.HasAlpha() {
				pixel[3] = toByte(ink(4))
			}
		}
	}
}
