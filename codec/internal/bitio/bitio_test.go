package bitio

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFieldsMatchWritingBitByBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		w, want, position := NewWriter([]byte{0xab}), []byte{0xab}, 0
		values, widths := make([]uint64, random.IntN(20)), []int(nil)
		for i := range values {
			width := random.IntN(65)
			values[i], widths = random.Uint64()>>(64-width), append(widths, width)
			w.Write(values[i], width)
			for bit := width - 1; bit >= 0; bit-- {
				if position%8 == 0 {
					want = append(want, 0)
				}
				want[len(want)-1] |= byte(values[i]>>bit&1) << (7 - position%8)
				position++
			}
		}
		require.EqualValues(t, position, w.Position())
		require.Equal(t, want, w.Finish())

		r := NewReader(want[1:])
		for i, value := range values {
			require.Equal(t, value, r.Read(widths[i]))
		}
		require.True(t, r.AtEnd())
		require.False(t, r.Overrun())
		require.Zero(t, r.Read(64))
		require.True(t, r.Overrun())
		require.False(t, r.AtEnd())
	}
}

func TestOnlyZeroPaddingIsTheEnd(t *testing.T) {
	for data, want := range map[string]bool{"\xe0": true, "\xe1": false, "\xf0": false, "\xe0\x00": false} {
		r := NewReader([]byte(data))
		r.Read(3)
		require.Equal(t, want, r.AtEnd(), "%x", data)
	}
}
