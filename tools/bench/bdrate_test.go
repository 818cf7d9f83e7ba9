package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBDRate(t *testing.T) {
	base := []sample{{0.2, 28}, {0.4, 31}, {0.9, 35}, {2.2, 41}}
	against := func(theirs ...sample) float64 {
		return meanBDRate(curves{"a": base}, curves{"a": theirs}, wholeScale(sample.psnr))
	}
	assert.InDelta(t, -0.5, against(sample{0.4, 28}, sample{0.8, 31}, sample{1.8, 35}, sample{4.4, 41}), 1e-9)
	// The expected value is that of SciPy's PchipInterpolator.
	assert.InDelta(t, -0.263604, against(sample{1.6, 38}, sample{0.3, 27}, sample{0.45, 30}, sample{1.4, 36}), 1e-5)
	assert.True(t, math.IsNaN(against(sample{3, 45}, sample{4, 50})), "no shared quality")

	exact := curves{"a": {{1, 99}, {1, 99}}}
	assert.InDelta(t, -0.5, meanBDRate(exact, curves{"a": {{2, 20}, {2, 40}, {9, 50}}}, scale{sample.psnr, 25, 35}), 1e-9)
}
