package metrics

import (
	"bytes"
	"context"
	"image/png"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func score(t testing.TB, a, b *raster.Image) float64 {
	t.Helper()
	score, err := NewOriginal(a, nil).SSIMULACRA2(t.Context(), b, nil)
	require.NoError(t, err)
	return score
}

// speckled returns a flat picture and a copy with faint specks. Their score is mostly the rounding of the blur.
func speckled(width, height int, f raster.Format) (a, b *raster.Image) {
	a, b = raster.New(width, height, f), raster.New(width, height, f)
	for i := range a.Pix {
		a.Pix[i], b.Pix[i] = 230, 230
		if i%997 == 0 {
			b.Pix[i]++
		}
	}
	return a, b
}

// The scores are from the ssimulacra2 program of libjxl 0.13.
func TestSSIMULACRA2AgreesWithLibjxl(t *testing.T) {
	for i, want := range []struct {
		pair          func(width, height int, f raster.Format) (a, b *raster.Image)
		width, height int
		format        raster.Format
		score         float64
	}{
		{patterns, 141, 150, raster.RGB8, 65.0330},
		{patterns, 141, 150, raster.Grey8, 66.8015},
		{patterns, 41, 150, raster.Format{Channels: 3, Depth: 16}, 65.5378},
		{patterns, 70, 33, raster.Format{Channels: 4, Depth: 8}, 61.0203},
		{patterns, 70, 33, raster.Format{Channels: 2, Depth: 16}, 92.8252},
		{patterns, 8, 9, raster.RGB8, 87.8526},
		{speckled, 300, 200, raster.RGB8, 95.7948},
	} {
		a, b := want.pair(want.width, want.height, want.format)
		assert.InDelta(t, want.score, score(t, a, b), 0.002, i)
		assert.Equal(t, 100.0, score(t, a, a.Clone()), i)
	}
}

func TestSSIMULACRA2ScoresTinyPictures(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 40}, {40, 1}, {7, 7}} {
		a, b := patterns(size[0], size[1], raster.RGB8)
		near, far := score(t, a, b), score(t, a, raster.New(size[0], size[1], raster.RGB8))
		assert.Less(t, near, 100.0, size)
		assert.Less(t, far, near, size)
	}
}

func TestSSIMULACRA2IgnoresWhatCannotBeSeen(t *testing.T) {
	rgba := raster.Format{Channels: 4, Depth: 8}
	a, b := patterns(40, 40, rgba)
	white := raster.New(40, 40, raster.RGB8)
	for i := range 40 * 40 {
		a.Pix[4*i+3], b.Pix[4*i+3] = 0, 0
		copy(white.Pix[3*i:], "\xff\xff\xff")
	}
	assert.Equal(t, 100.0, score(t, a, b))
	assert.Equal(t, 100.0, score(t, a, white), "a copy without alpha is taken to be flattened on white")

	grey, _ := patterns(40, 40, raster.Grey8)
	assert.Equal(t, 100.0, score(t, grey, grey.Convert(rgba)))
}

func TestSSIMULACRA2SeesThroughProfiles(t *testing.T) {
	for _, format := range []raster.Format{raster.RGB8, raster.Grey8, {Channels: 3, Depth: 16}} {
		var file bytes.Buffer
		require.NoError(t, png.Encode(&file, rastertest.Photo(64, 48, format).Standard()))
		const header, linearLight = 33, "\x00\x00\x00\x04gAMA\x00\x01\x86\xa0\x31\xe8\x96\x5f"
		p, err := picture.Decode(t.Context(), slices.Insert(file.Bytes(), header, []byte(linearLight)...))
		require.NoError(t, err)
		original := NewOriginal(p.Pixels, p.Profile)
		converted, err := original.SSIMULACRA2(t.Context(), picture.NewDisplay(p.Profile).Image(p.Pixels), nil)
		require.NoError(t, err)
		stripped, err := original.SSIMULACRA2(t.Context(), p.Pixels, nil)
		require.NoError(t, err)
		assert.Greater(t, converted, 88.0, format)
		assert.Less(t, stripped, 75.0, format)
	}
}

func TestSSIMULACRA2Stops(t *testing.T) {
	a, b := patterns(20, 20, raster.RGB8)
	_, err := NewOriginal(a, nil).SSIMULACRA2(t.Context(), raster.New(20, 21, raster.RGB8), nil)
	assert.ErrorIs(t, err, ErrSize)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = NewOriginal(a, nil).SSIMULACRA2(ctx, b, nil)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkSSIMULACRA2(b *testing.B) {
	m := rastertest.Photo(2000, 1500, raster.RGB8)
	for b.Loop() {
		score(b, m, m)
	}
}
