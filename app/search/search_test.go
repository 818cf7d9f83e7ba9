package search

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/trial"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

var photo = rastertest.Photo(64, 48, raster.RGB8)

// everyQuality is the slow, obvious search.
func everyQuality(t *testing.T, o codec.Options) []Result {
	var all []Result
	for quality := 1; quality <= maxQuality; quality++ {
		s := search{Coder: nrpCoder(o)}
		r, err := s.try(t.Context(), photo, Target{PSNR: 1}, quality, 1)
		require.NoError(t, err)
		all = append(all, r)
	}
	return all
}

func TestMeetAgreesWithTryingEveryQuality(t *testing.T) {
	for _, o := range []codec.Options{{Method: codec.Weighted, Tune: codec.TunePSNR}, {Method: codec.NRP}} {
		all := everyQuality(t, o)
		for _, quality := range []int{40, 75, 93, 100} {
			size, psnr := len(all[quality-1].Data), all[quality-1].PSNR
			var highest Result
			smallest := size
			for _, r := range all {
				if len(r.Data) <= size {
					highest = r
				}
				if r.PSNR >= psnr {
					smallest = min(smallest, len(r.Data))
				}
			}

			got, err := Meet(t.Context(), photo, o, Target{Bytes: int64(size)}, nil)
			require.NoError(t, err)
			assert.Equal(t, highest.Options.Quality, got.Options.Quality)
			assert.Equal(t, highest.Data, got.Data)

			got, err = Meet(t.Context(), photo, o, Target{PSNR: psnr}, nil)
			require.NoError(t, err)
			assert.GreaterOrEqual(t, got.PSNR, psnr)
			assert.Len(t, got.Data, smallest)
		}
	}
}

func TestASizeWithRoomForEveryPixelGivesLossless(t *testing.T) {
	got, err := Meet(t.Context(), photo, codec.Options{}, Target{Bytes: 1 << 20}, nil)
	require.NoError(t, err)
	assert.Equal(t, codec.Lossless, got.Options.Method)
	decoded, err := trial.Decode(t.Context(), got.Data)
	require.NoError(t, err)
	assert.Equal(t, photo.Pix, decoded.Pix)
}

func TestAnUnreachableTargetCarriesANearestThatCanBeMet(t *testing.T) {
	for _, c := range []struct {
		method codec.Method
		target Target
	}{{codec.Weighted, Target{Bytes: 10}}, {codec.Weighted, Target{PSNR: 99}}, {codec.Lossless, Target{Bytes: 100}}} {
		o := codec.Options{Method: c.method}
		_, err := Meet(t.Context(), photo, o, c.target, nil)
		var missed *UnreachableError
		require.ErrorAs(t, err, &missed)
		nearest := Target{PSNR: missed.Nearest.PSNR}
		if c.target.Bytes > 0 {
			nearest = Target{Bytes: int64(len(missed.Nearest.Data))}
		}
		_, err = Meet(t.Context(), photo, o, nearest, nil)
		assert.NoError(t, err, missed.Error())
	}
}

func TestEdgeLooksPastAMiss(t *testing.T) {
	var tried []int
	e := edge{count: 100, first: 69, lookahead: 3}
	require.NoError(t, e.find(func(rank int) (float64, error) {
		assert.NotContains(t, tried, rank)
		if tried = append(tried, rank); rank == 52 {
			return 0.1, nil
		}
		return 49.5 - float64(rank), nil
	}))
	assert.Equal(t, 52, e.first)
	assert.Less(t, len(tried), 9)
}

// modelled is a format whose size follows a curve like JPEG's. It counts the pixels that it is given.
func modelled(pixels *int) Coder {
	return Coder{MaxQuality: 100, Encode: func(_ context.Context, m *raster.Image, quality int, _ func(float64)) ([]byte, error) {
		*pixels += m.Width * m.Height
		return make([]byte, 9000+int(float64(m.Width*m.Height)/1e4*(40*float64(quality)+math.Exp(float64(quality)/11)))), nil
	}}
}

func TestAnyCoderIsSearchedInFewTries(t *testing.T) {
	for side, mostTries := range map[int]int{500: 9, 3000: 2} {
		m, pixels := raster.New(side, side, raster.Grey8), 0
		coder := modelled(&pixels)
		for quality := 3; quality < 100; quality += 8 {
			known, _ := coder.Encode(t.Context(), m, quality, nil)
			pixels = 0
			got, err := coder.Meet(t.Context(), m, Target{Bytes: int64(len(known)) + 1}, nil)
			require.NoError(t, err)
			assert.Equal(t, quality, got.Options.Quality)
			assert.LessOrEqual(t, pixels, mostTries*side*side, "quality %d", quality)

			got, err = coder.Nearest(t.Context(), m, int64(len(known))-1, nil)
			require.NoError(t, err)
			assert.Equal(t, quality, got.Options.Quality)
		}
	}
}

func TestProgressRisesAndCancellationStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var shares []float64
	_, err := Meet(ctx, photo, codec.Options{}, Target{Bytes: 500}, func(share float64) {
		if shares = append(shares, share); len(shares) == 3 {
			cancel()
		}
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.LessOrEqual(t, len(shares), 4)
	assert.True(t, slices.IsSorted(shares))
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{"5000": 5000, "200k": 200_000, "200 kB": 200_000, "1.5M": 1_500_000, "64KiB": 65536} {
		got, err := ParseSize(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "0", "-5", "k", "1,5M", "12 parsecs", "10EB"} {
		_, err := ParseSize(text)
		assert.Error(t, err, text)
	}
}
