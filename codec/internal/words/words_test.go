package words

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDigitsRoundTripNearTheirEntropy(t *testing.T) {
	for wordLength := 16; wordLength <= 64; wordLength += 8 {
		random := rand.New(rand.NewPCG(uint64(wordLength), 0))
		weights, digits := make([]Weight, 20000), make([]uint32, 20000)
		encoder, entropy := NewEncoder(nil, wordLength), 0.0
		for i := range digits {
			weights[i] = Weight(1 + random.IntN(65535))
			share := float64(weights[i]) / 65536
			if random.Float64() >= share {
				digits[i], share = 1, 1-share
			}
			entropy -= math.Log2(share)
			encoder.Put(digits[i], weights[i])
		}
		data := encoder.Finish()
		require.InEpsilon(t, entropy, float64(8*len(data)), 0.04)

		decoder := NewDecoder(data, wordLength)
		for i, want := range digits {
			require.Equal(t, want, decoder.Get(weights[i]))
		}
		require.True(t, decoder.Done())
		for range wordLength + 1 {
			decoder.Get(Even)
		}
		require.True(t, decoder.Overrun())
	}
}

func TestEvenDigitsAreTheBitsOfTheWord(t *testing.T) {
	encoder := NewEncoder(nil, 16)
	for i := 19; i >= 0; i-- {
		encoder.Put(0xbeef5>>i&1, Even)
	}
	require.Equal(t, []byte{0xbe, 0xef, 0x50, 0}, encoder.Finish())
}
