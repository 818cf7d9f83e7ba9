package ssimulacra

import (
	"math"
	"slices"
)

// Linear turns an sRGB value from 0 to 1 into light, by the authors' rational approximation of the curve.
func Linear(v float32) float32 {
	if v <= 0.04045 {
		return v * (1 / float32(12.92))
	}
	above := fma(fma(fma(fma(8.210152774e-01, v, 7.961564959e-01), v, 1.624820318e-01), v, 1.043637593e-02), v, 2.200248328e-04)
	below := fma(fma(fma(fma(6.521209011e-03, v, -5.512498495e-02), v, 4.987528350e-01), v, 1.076976492), v, 2.631846970e-01)
	return above / below
}

// xybConstants describes JPEG XL's colour space XYB: the cube roots of three cone responses, as a difference, a sum and
// a blue. The metric shifts and stretches these to run from about 0 to 1. The assembly reads the same fields.
type xybConstants struct {
	cones                     [3][3]float32
	bias, black               float32 // black is minus the cube root of bias
	darkest                   float32 // stands for the negative light of colours outside the gamut
	third, fourThirds         float32
	seed, seedStep            uint32 // a float's exponent gives a guess at its inverse cube root
	stretchX, half            float32
	offsetX, offsetY, offsetB float32
}

var xyb = func() xybConstants {
	rest := func(a, b float32) float32 { return 1 - a - b }
	const bias, red, green = float32(0.0037930732552754493), 0.24342268924547819, 0.20476744424496821
	return xybConstants{
		cones: [3][3]float32{{0.30, rest(0.078, 0.30), 0.078}, {0.23, rest(0.078, 0.23), 0.078}, {red, green, rest(red, green)}},
		bias:  bias, black: -float32(math.Cbrt(float64(bias))), darkest: 1e-20,
		third: 1.0 / 3, fourThirds: 4.0 / 3, seed: 0x54800000, seedStep: 1 << 23 / 3,
		stretchX: 7, half: 0.5, offsetX: 0.42, offsetY: 0.01, offsetB: 0.55,
	}
}()

func toXYB(dst, linear Row) {
	n := len(dst[0])
	done, k := vectorised(n), &xyb
	if done > 0 {
		toXYBAVX2(&dst, &linear, k, done)
	}
	// One short loop after another lets the processor work on many pixels at once.
	red, green, blue := linear[0][done:n], linear[1][done:n], linear[2][done:n]
	for c, cone := range k.cones {
		responses := dst[c][done:n]
		for x := range responses {
			responses[x] = fma(cone[0], red[x], fma(cone[1], green[x], fma(cone[2], blue[x], k.bias)))
		}
		k.takeRoots(responses)
	}
	for x := done; x < n; x++ {
		long, medium, short := dst[0][x], dst[1][x], dst[2][x]
		luma := (long + medium) * k.half
		dst[0][x], dst[1][x], dst[2][x] = float32((long-medium)*k.stretchX)+k.offsetX, luma+k.offsetY, short-luma+k.offsetB
	}
}

// takeRoots replaces values by their cube roots plus black. Newton's method finds the inverse root without dividing.
func (k *xybConstants) takeRoots(values []float32) {
	for chunk := range slices.Chunk(values, 64) {
		var guesses [64]float32
		roots := guesses[:len(chunk)]
		for i, v := range chunk {
			if v < k.darkest {
				chunk[i] = k.darkest
			}
			roots[i] = math.Float32frombits(k.seed - math.Float32bits(chunk[i])>>23*k.seedStep)
		}
		for range 3 {
			for i, r := range roots {
				roots[i] = fma(-k.third*chunk[i], fourth(r), k.fourThirds*r)
			}
		}
		for i, r := range roots {
			r = fma(k.third, fma(-chunk[i], fourth(r), r), r)
			chunk[i] = fma(r*r, chunk[i], k.black)
		}
	}
}
