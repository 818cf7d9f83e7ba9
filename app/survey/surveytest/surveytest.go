// Package surveytest makes pictures and files for the tests of the inspection views.
package surveytest

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Stills are the methods for single pictures.
var Stills = codec.StillMethods()

// Picture is noisy in its left third and smooth in the middle, and has one colour in its right third.
func Picture(width, height int, f raster.Format) *raster.Image {
	m, random := raster.New(width, height, f), rand.New(rand.NewPCG(1, 2))
	for i := range width * height * f.Channels {
		x, y, channel := i/f.Channels%width, i/f.Channels/width, i%f.Channels
		value := []int{random.IntN(1 << 16), (x + y*channel) * 0x180, 0x9000 + channel*0x1000}[3*x/width]
		m.SetSample(x, y, channel, uint16(value)>>(16-f.Depth))
	}
	return m
}

// Encode returns the file of a picture.
func Encode(t testing.TB, m *raster.Image, o codec.Options) []byte {
	t.Helper()
	var data bytes.Buffer
	require.NoError(t, codec.Encode(&data, m, &o))
	return data.Bytes()
}
