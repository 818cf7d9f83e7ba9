package ssimulacra

import (
	"image"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// noise is a grey with grain, some of it outside the gamut.
func noise(strength float32) Source {
	return func(dst Row, y int) {
		random := rand.New(rand.NewPCG(1, uint64(y)))
		for _, row := range dst {
			for x := range row {
				row[x] = 0.3 + strength*(random.Float32()-0.5)
			}
		}
	}
}

func TestScoreIsTheSameWithoutAVX2OrThreads(t *testing.T) {
	fast, threads := useAVX2, runtime.GOMAXPROCS(0)
	defer func() { useAVX2 = fast; runtime.GOMAXPROCS(threads) }()
	for width := 1; width < 140; width += 1 + width/16 {
		for _, strength := range []float32{0.002, 0.9} {
			var scores [2]float64
			for i := range scores {
				useAVX2 = fast && i == 0
				runtime.GOMAXPROCS(2 - i)
				var err error
				scores[i], err = Score(t.Context(), image.Pt(width, 37), noise(strength), noise(0.9*strength))
				require.NoError(t, err)
			}
			assert.InDelta(t, scores[0], scores[1], 0.001, width)
		}
	}
}
