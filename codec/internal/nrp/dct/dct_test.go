package dct

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestButterfliesAreTheProductWithTheBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 4; n <= maxSide; n *= 2 {
		src, forward, inverse := make([]int64, n), make([]int64, n), make([]int64, n)
		for i := range src {
			src[i] = random.Int64N(1<<20) - 1<<19
		}
		New(image.Pt(n, n)).forward(forward, src)
		New(image.Pt(n, n)).inverse(inverse, src)
		for i := range n {
			for j, value := range src {
				forward[i] -= basis(n, i, j) * value
				inverse[i] -= basis(n, j, i) * value
			}
		}
		require.Equal(t, make([]int64, n), forward)
		require.Equal(t, make([]int64, n), inverse)
	}
}

func TestMatchesTheDefinitionAndComesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for shape := range 16 {
		w, h := 4<<(shape%4), 4<<(shape/4)
		weight := func(n, k, x int) float64 {
			return math.Sqrt(float64(min(k+1, 2))/float64(n)) * math.Cos(float64((2*x+1)*k)*math.Pi/float64(2*n))
		}
		samples := make([]int64, w*h)
		for i := range samples {
			samples[i] = random.Int64N(511) - 255
		}
		block := slices.Clone(samples)
		New(image.Pt(w, h)).Forward(block)
		for cell, got := range block {
			want := 0.0
			for i, sample := range samples {
				want += float64(sample) * weight(w, cell%w, i%w) * weight(h, cell/w, i/w)
			}
			require.InDelta(t, want, float64(got)/(1<<Fraction), 0.1)
		}
		New(image.Pt(w, h)).Inverse(block)
		require.Equal(t, samples, block)
	}
}
