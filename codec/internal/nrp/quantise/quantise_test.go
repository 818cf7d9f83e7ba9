package quantise

import (
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStepsFollowTheFormula(t *testing.T) {
	for quality := 1; quality <= 100; quality++ {
		require.Less(t, scale(quality), scale(quality-1))
		for channel, factor := range []float64{1, 2.6} {
			for cell, step := range New(quality, image.Pt(8, 16), channel).steps {
				want := float64(15+scale(quality)) / 6 * (1 + math.Hypot(float64(cell%8)/8, float64(cell/8)/16)) * factor
				require.InEpsilon(t, want, float64(step)/256, 0.005)
			}
		}
	}
}

func TestErrorIsAtMostHalfAStep(t *testing.T) {
	table, levels, coefficients, restored := New(60, image.Pt(4, 4), 0), make([]int16, 16), make([]int64, 16), make([]int64, 16)
	for value := int64(-2e6); value < 2e6; value += 7919 {
		for cell := range coefficients {
			coefficients[cell] = value
		}
		table.Quantise(levels, coefficients)
		table.Restore(restored, levels)
		for cell, step := range table.steps {
			require.InDelta(t, value, restored[cell], float64(step)/2+1)
		}
	}
}
