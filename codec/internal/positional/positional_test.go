package positional

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/bitio"
)

func TestWidthMatchesBigArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		bases, product := make([]int, random.IntN(14)), big.NewInt(1)
		for i := range bases {
			bases[i] = 1 + random.IntN(256)
			product.Mul(product, big.NewInt(int64(bases[i])))
		}
		require.Equal(t, min(product.Sub(product, big.NewInt(1)).BitLen(), 65), Width(bases))
	}
	require.Equal(t, 64, Width(slices.Repeat([]int{256}, 8)))
}

func TestColumnsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 500 {
		bases, limit := make([]int, 1+random.IntN(8)), 1+random.IntN(256)
		digits := make([]int, len(bases)*(1+random.IntN(5)))
		count := len(digits) - random.IntN(len(bases))
		for i := range count {
			digits[i] = random.IntN(limit)
		}
		RowBases(bases, digits[:count])
		w := bitio.NewWriter(nil)
		WriteColumns(&w, digits[:count], bases)
		r, got := bitio.NewReader(w.Finish()), make([]int, len(digits))
		require.True(t, ReadColumns(&r, got, bases, nil))
		require.Equal(t, digits, got)
		require.True(t, r.AtEnd())
	}
}

func TestFirstRowIsMostSignificant(t *testing.T) {
	require.Equal(t, []uint64{123, 400}, Words([]int{1, 2, 3, 4}, []int{10, 10, 10}))
	require.False(t, Unpack(make([]int, 2), 30, []int{5, 6}))
}
