package curve_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/curve"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func TestALargePictureIsEstimatedFromASample(t *testing.T) {
	p := &picture.Picture{Pixels: rastertest.Photo(1600, 1200, raster.Grey8)}
	trials := []curve.Trial{{IsPeer: true, Options: codec.Options{Quality: 80}}}
	var whole, sampled curve.Point
	require.NoError(t, curve.Measure(t.Context(), p, trials, func(point curve.Point) { whole = point }))
	require.NoError(t, curve.Estimate(t.Context(), p, trials, func(point curve.Point) { sampled = point }))
	assert.True(t, sampled.Sampled)
	assert.InEpsilon(t, whole.Bytes, sampled.Bytes, 0.15)
	assert.InDelta(t, whole.PSNR, sampled.PSNR, 1)
}
