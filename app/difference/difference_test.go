package difference

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func TestMapsHoldTheErrorTimesTheGain(t *testing.T) {
	a, b := raster.New(2, 300, raster.RGB8), raster.New(2, 300, raster.RGB8)
	copy(a.Row(299), []byte{100, 100, 100})
	copy(b.Row(299), []byte{103, 91, 100})
	for request, want := range map[Request][]byte{
		{Absolute, AllChannels, 2}:  {18, 0},
		{Absolute, AllChannels, 32}: {255, 0},
		{Absolute, 0, 1}:            {3, 0},
		{Signed, AllChannels, 4}:    {Zero - 8, Zero},
		{Signed, 1, 1}:              {Zero - 9, Zero},
	} {
		got, err := Map(t.Context(), a, b, request)
		require.NoError(t, err)
		assert.Equal(t, want, got.Row(299), "%+v", request)
	}
}

func TestHiddenColourIsNoError(t *testing.T) {
	format := raster.Format{Channels: 4, Depth: 8}
	a, b := raster.New(16, 16, format), raster.New(16, 16, format)
	b.Pix[0] = 200
	for _, kind := range []Kind{Absolute, SSIM} {
		got, err := Map(t.Context(), a, b, Request{kind, AllChannels, 8})
		require.NoError(t, err)
		assert.Equal(t, make([]byte, 256), got.Pix)
	}
}
