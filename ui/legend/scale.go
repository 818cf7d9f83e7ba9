// Package legend holds colour scales that colour-blind people can read, and the widget that explains them.
package legend

import "image/color"

// Scale is a run of evenly spaced colours.
type Scale []color.NRGBA

// The scales. Viridis and Inferno are sampled from the CC0 maps of Smith, van der Walt and Firing.
var (
	Viridis   = scale(0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725) // amounts
	Inferno   = scale(0x000004, 0x210c4a, 0x57106e, 0x8a226a, 0xbc3754, 0xe45a31, 0xf98e09, 0xf9cb35, 0xfcffa4) // errors
	Diverging = scale(0x08458c, 0x4f9bd0, 0xf5f5f5, 0xf0a03c, 0x9a4500)                                         // signed values
	Greys     = scale(0x000000, 0xffffff)
)

// The colours of Okabe and Ito, for things that have no order.
var (
	Blue       = rgb(0x0072b2)
	Orange     = rgb(0xe69f00)
	Green      = rgb(0x009e73)
	Pink       = rgb(0xcc79a7)
	Sky        = rgb(0x56b4e9)
	Vermilion  = rgb(0xd55e00)
	Yellow     = rgb(0xf0e442)
	Grey       = rgb(0x8c8c8c)
	categories = []color.NRGBA{Blue, Orange, Green, Pink, Sky, Vermilion, Yellow, Grey}
)

// Category returns the nth of those colours, starting over after the last.
func Category(n int) color.NRGBA { return categories[n%len(categories)] }

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: byte(hex >> 16), G: byte(hex >> 8), B: byte(hex), A: 0xff}
}

func scale(stops ...uint32) Scale {
	s := make(Scale, len(stops))
	for i, hex := range stops {
		s[i] = rgb(hex)
	}
	return s
}

// At returns the colour at a share of the way, held between 0 and 1.
func (s Scale) At(share float64) color.NRGBA {
	if !(share > 0) {
		return s[0]
	}
	place := min(share, 1) * float64(len(s)-1)
	index := min(int(place), len(s)-2)
	a, b, part := s[index], s[index+1], place-float64(index)
	between := func(from, to byte) byte { return byte(float64(from) + (float64(to)-float64(from))*part + 0.5) }
	return color.NRGBA{R: between(a.R, b.R), G: between(a.G, b.G), B: between(a.B, b.B), A: 0xff}
}

// Palette colours the values of a byte so that low is the start of the scale and high its end.
func (s Scale) Palette(low, high float64) *[256]color.NRGBA {
	var palette [256]color.NRGBA
	for value := range palette {
		palette[value] = s.At((float64(value) - low) / (high - low))
	}
	return &palette
}
