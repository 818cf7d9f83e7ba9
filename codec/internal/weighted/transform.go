package weighted

import (
	"math"
	"sync"

	"nrp-studio/codec/internal/weighted/kernel"
)

// basis is the family of functions that a block's residual is made of.
type basis uint8

const (
	cosines basis = iota // DCT-II
	sines                // DST-VII, which suits a residual that grows away from the predicting edges
	bases
)

// matrixBits is the precision of the matrices, whose rows have a mean square of 1.
const matrixBits = 10

// entry is basis function u at sample x. None lies near a half, so every machine rounds it alike.
func (b basis) entry(n, u, x int) float64 {
	size, frequency, place := float64(n), float64(u), float64(x)
	switch {
	case b == sines:
		return math.Sqrt(4*size/(2*size+1)) * math.Sin(math.Pi*(2*frequency+1)*(place+1)/(2*size+1)) * (1 << matrixBits)
	case u == 0:
		return 1 << matrixBits
	default:
		return math.Sqrt2 * math.Cos(math.Pi*frequency*(2*place+1)/(2*size)) * (1 << matrixBits)
	}
}

type transform struct{ forward, inverse kernel.Matrix }

var transforms = sync.OnceValue(func() *[bases][sizes]transform {
	var all [bases][sizes]transform
	for b := range bases {
		for size := range sizes {
			n := unitSide << size
			for i := range n * n {
				v := int16(math.Round(b.entry(n, i/n, i%n)))
				all[b][size].forward.Set(i/n, i%n, v)
				all[b][size].inverse.Set(i%n, i/n, v)
			}
		}
	}
	return &all
})

// forward gives orthonormal coefficients in n/128ths of a level, so that all sizes fill 16 bits alike.
func (b basis) forward(dst, src *kernel.Block, s node) {
	size := s.size()
	kernel.Transform(dst, src, &transforms()[b][size].forward, s.n, s.n, matrixBits+size-1, matrixBits+size+2)
}

func (b basis) inverse(dst, src *kernel.Block, s node, used int) {
	kernel.Transform(dst, src, &transforms()[b][s.size()].inverse, s.n, used, matrixBits, matrixBits+3)
}
