// Package rastertest makes pictures for tests.
package rastertest

import (
	"bytes"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

// Photo returns waves with grain, which compress like a photo. It is the same on every call.
func Photo(width, height int, f raster.Format) *raster.Image {
	m := raster.New(width, height, f)
	grain := rand.New(rand.NewPCG(1, 2))
	peak := float64(int(1)<<f.Depth - 1)
	for y := range height {
		for x := range width {
			for c := range f.Channels {
				level := 0.47 + 0.4*math.Sin(float64(x)/9+float64(c))*math.Cos(float64(y)/13) + 0.06*grain.Float64()
				m.SetSample(x, y, c, uint16(level*peak))
			}
		}
	}
	return m
}

// WritePNG saves m at path, making its folders.
func WritePNG(t testing.TB, path string, m *raster.Image) {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, m.Standard()))
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, file.Bytes(), 0o666))
}

// ReadPNG loads the stored samples of a PNG file.
func ReadPNG(t testing.TB, path string) *raster.Image {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	m, err := png.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	return raster.From(m)
}
