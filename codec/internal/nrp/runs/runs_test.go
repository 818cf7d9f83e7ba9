package runs

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/bitio"
)

func roundTrip(t *testing.T, code Code, levels []int16, width, wordLength int) Trace {
	t.Helper()
	w, size := bitio.NewWriter(nil), image.Pt(width, len(levels)/width)
	NewCoder(code, size, wordLength).Write(&w, levels)
	r, got, trace := bitio.NewReader(w.Finish()), make([]int16, len(levels)), Trace{KeepArrays: true}
	require.True(t, NewCoder(code, size, wordLength).Read(&r, got, &trace))
	require.Equal(t, levels, got)
	require.Equal(t, w.Position(), r.Position())
	require.EqualValues(t, w.Position(), trace.Cost.Total())
	require.EqualValues(t, w.Position(), Bits(code, levels, size, wordLength))
	return trace
}

func TestWorkedExample(t *testing.T) {
	levels := []int16{
		13, -5, 1, 0,
		6, 2, 0, 0,
		-1, 0, 0, 0,
		0, 1, 0, 0,
	}
	runs := [][]int{{1, 15, 3, 13, 2, 1, 1, 1, 11, 2, 1, 1, 1, 1, 6, 1, 3}, {1, 1, 3, 1, 10}}
	for _, want := range []struct {
		code              Code
		wordLength, array int
		bases             []int
		wordBits          int
		words             []uint64
	}{
		{NRP, 16, 0, []int{13, 15, 11}, 12, []uint64{156, 1991, 10, 165, 5, 22}},
		{NRP, 16, 1, []int{1, 10, 3}, 5, []uint64{2, 27}},
		{AOP, 16, 0, []int{16}, 12, []uint64{499, 3361, 283, 529, 278, 19}},
		{AOP, 16, 1, []int{11}, 11, []uint64{135, 21}},
		{NRP, 32, 0, []int{1, 15, 11, 13, 3, 1}, 13, []uint64{6121, 393, 197}},
		{AOP, 32, 0, []int{16}, 24, []uint64{2047265, 1159697, 71187}},
	} {
		trace := roundTrip(t, want.code, levels, 4, want.wordLength)
		got := trace.Arrays[want.array]
		require.Equal(t, 4, trace.Depth)
		require.Equal(t, runs[want.array], got.Values)
		require.Equal(t, want.bases, got.Bases)
		require.Equal(t, want.wordBits, got.WordBits)
		require.Equal(t, want.words, got.Words)
	}
}

func TestEverySizeAndWordLengthRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []image.Point{{4, 4}, {8, 8}, {16, 16}, {32, 32}, {8, 4}, {4, 32}} {
		n, cells := size.X, size.X*size.Y
		for wordLength := 16; wordLength <= 64; wordLength += 8 {
			for trial := range 24 {
				levels, limit := make([]int16, cells), 1<<random.IntN(16)
				for range random.IntN(2*cells) >> random.IntN(10) {
					levels[random.IntN(cells)] = int16(random.IntN(limit) * (1 - 2*random.IntN(2)))
				}
				if trial < 2 { // every run is as long as can be
					for i := range levels {
						levels[i] = -32767
					}
				}
				roundTrip(t, Code(trial%2), levels, n, wordLength)
			}
		}
	}
}

func TestTheWordOneIsAColumnOfOneRun(t *testing.T) {
	levels := make([]int16, 16)
	levels[2], levels[15] = 1, 1 // runs 3 1 11 1
	require.Equal(t, uint64(1), roundTrip(t, AOP, levels, 4, 16).Arrays[0].Words[1])
}

func TestRunsOfOneNeedWordsOfNoBits(t *testing.T) {
	levels := make([]int16, 16)
	for _, cell := range []int{0, 4, 5, 3, 9, 7, 13, 14} { // every other place of the scan
		levels[cell] = 1
	}
	array := roundTrip(t, NRP, levels, 4, 16).Arrays[0]
	require.Zero(t, array.WordBits)
	require.Len(t, array.Words, 6)
}
