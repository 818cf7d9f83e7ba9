package reference

import (
	"image"
	"math"
	"math/rand/v2"
)

// A painter returns the 16-bit sample of a channel at each place.
type painter func(x, y, c int) int

// painters make the kinds of picture that lead the encoders down different paths.
var painters = []func(*rand.Rand) painter{waves, slopes, noise, glyphs, glyphsBesideNoise, posterised, flat}

// waves has edges at some angle, tinted, under grain.
func waves(r *rand.Rand) painter {
	dx, dy, grain := r.NormFloat64()/4, r.NormFloat64()/4, 1<<r.IntN(13)
	tint := [4]float64{r.Float64(), r.Float64(), r.Float64(), r.Float64()}
	return func(x, y, c int) int {
		wave := math.Tanh(3 * math.Sin(dx*float64(x)+dy*float64(y)+float64(x*y)/900))
		return clamp(32768+int(40000*tint[c]*wave)+r.IntN(grain), 0, 65535)
	}
}

// slopes is smooth enough for large blocks, ramps and seams.
func slopes(r *rand.Rand) painter {
	dx, dy := r.Float64()/20, r.Float64()/20
	return func(x, y, c int) int { return 32768 + int(9000*math.Sin(dx*float64(x)+dy*float64(y)+float64(c))) }
}

func noise(r *rand.Rand) painter { return func(_, _, _ int) int { return r.IntN(65536) } }

// glyphs repeats a few small patterns on a plain ground.
func glyphs(r *rand.Rand) painter {
	inks := 2 << r.IntN(9)
	shapes := gridOf(20, 5, func(_, _ int) int { return r.IntN(inks) * r.IntN(2) })
	text := gridOf(16, 16, func(_, _ int) int { return r.IntN(12) })
	return func(x, y, c int) int {
		return (shapes.at(5*text.at(x/5%16, y/9%16)+x%5, y%9)*(7919+c*4099) + 60000) % 65536
	}
}

func glyphsBesideNoise(r *rand.Rand) painter {
	text, photo := glyphs(r), noise(r)
	return func(x, y, c int) int {
		if x < 24 && y < 24 {
			return photo(x, y, c)
		}
		return text(x, y, c)
	}
}

// posterised uses few of each channel's levels.
func posterised(r *rand.Rand) painter {
	smooth := waves(r)
	return func(x, y, c int) int { return clamp(smooth(x, y, c)+r.IntN(9000), 0, 65535) / 1799 * 1799 }
}

func flat(r *rand.Rand) painter {
	shade := r.IntN(16384)
	return func(_, _, c int) int { return shade * (c + 1) }
}

func painted(paint painter, width, height, channels, depth int) planes {
	p := make(planes, channels)
	for c := range p {
		p[c] = gridOf(width, height, func(x, y int) int { return paint(x, y, c) >> (16 - depth) })
	}
	return p
}

// image returns the samples in the type that the library uses for them.
func (p planes) image(depth int) image.Image {
	bounds := image.Rect(0, 0, p[0].width, p[0].height)
	opaque := gridOf(p[0].width, p[0].height, func(_, _ int) int { return 1<<depth - 1 })
	switch len(p) {
	case 2:
		p = planes{p[0], p[0], p[0], p[1]}
	case 3:
		p = planes{p[0], p[1], p[2], opaque}
	}
	pix, stride := p.interleaved(depth), p[0].width*len(p)*depth/8
	switch {
	case len(p) == 1 && depth == 8:
		return &image.Gray{Pix: pix, Stride: stride, Rect: bounds}
	case len(p) == 1:
		return &image.Gray16{Pix: pix, Stride: stride, Rect: bounds}
	case depth == 8:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}
	}
	return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}
}
