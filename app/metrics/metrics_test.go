package metrics

import (
	"context"
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

// patterns returns a picture and a disturbed copy.
func patterns(width, height int, f raster.Format) (a, b *raster.Image) {
	a, b = raster.New(width, height, f), raster.New(width, height, f)
	scale := (1<<f.Depth - 1) / 255
	for y := range height {
		for x := range width {
			for c := range f.Channels {
				v := (x*x + 3*y + 40*c + x*y%7) % 200 * scale
				a.SetSample(x, y, c, uint16(v))
				b.SetSample(x, y, c, uint16(v+(7*x+3*y*y+c)%23*scale+x%2*(f.Depth/16)))
			}
		}
	}
	return a, b
}

func compare(t *testing.T, a, b *raster.Image) Result {
	t.Helper()
	result, err := Compare(t.Context(), a, b)
	require.NoError(t, err)
	return result
}

// The figures are from scikit-image 0.19.3: peak_signal_noise_ratio, and structural_similarity with channel_axis and data_range.
func TestAgreesWithScikitImage(t *testing.T) {
	for _, want := range []struct {
		format     raster.Format
		psnr, ssim float64
		maxError   int
	}{
		{raster.Format{Channels: 3, Depth: 8}, 26.000298919, 0.982588196, 22},
		{raster.Format{Channels: 1, Depth: 8}, 26.001547216, 0.982503735, 22},
		{raster.Format{Channels: 3, Depth: 16}, 25.999196855, 0.982586150, 5655},
	} {
		a, b := patterns(41, 150, want.format)
		got := compare(t, a, b)
		assert.InDelta(t, want.psnr, got.PSNR, 1e-8)
		assert.InDelta(t, want.ssim, got.SSIM, 1e-8)
		assert.Equal(t, want.maxError, got.MaxError)
		psnr, err := PSNR(t.Context(), a, b)
		require.NoError(t, err)
		assert.Equal(t, got.PSNR, psnr)
	}
}

func TestFormatDoesNotMatter(t *testing.T) {
	a, b := patterns(20, 20, raster.Grey8)
	want := compare(t, a, b)
	for _, f := range []raster.Format{raster.RGB8, {Channels: 1, Depth: 16}, {Channels: 2, Depth: 8}, {Channels: 4, Depth: 16}} {
		got := compare(t, a, b.Convert(f))
		assert.InDelta(t, want.PSNR, got.PSNR, 1e-9, f)
		assert.InDelta(t, want.SSIM, got.SSIM, 1e-9, f)
		assert.Equal(t, want.MaxError*got.Peak, got.MaxError*want.Peak, f)
	}
}

func TestHiddenColourDoesNotCount(t *testing.T) {
	a := raster.New(9, 9, raster.Format{Channels: 4, Depth: 8})
	b := a.Clone()
	b.SetSample(4, 4, 0, 200)
	assert.Equal(t, Result{PSNR: math.Inf(1), SSIM: 1, Peak: 255}, compare(t, a, b))

	copy(b.Row(4)[16:], []byte{255, 255, 255, 30})
	assert.Equal(t, 30, compare(t, a, b).MaxError, "alpha itself counts")
}

// slowSSIM is the definition, for the window nearest to a pixel.
func slowSSIM(a, b *raster.Image, x, y int) (ssim float64) {
	w, h := min(7, a.Width), min(7, a.Height)
	left, top, n := min(max(x-w/2, 0), a.Width-w), min(max(y-h/2, 0), a.Height-h), float64(w*h)
	for c := range a.Channels {
		sum := func(term func(p, q float64) float64) (total float64) {
			for i := range w * h {
				total += term(float64(a.Sample(left+i%w, top+i/w, c)), float64(b.Sample(left+i%w, top+i/w, c)))
			}
			return total
		}
		meanA, meanB := sum(func(p, _ float64) float64 { return p })/n, sum(func(_, q float64) float64 { return q })/n
		variances := sum(func(p, q float64) float64 { return (p-meanA)*(p-meanA) + (q-meanB)*(q-meanB) }) / max(n-1, 1)
		covariance := sum(func(p, q float64) float64 { return (p - meanA) * (q - meanB) }) / max(n-1, 1)
		const c1, c2 = 2.55 * 2.55, 7.65 * 7.65
		ssim += (2*meanA*meanB + c1) * (2*covariance + c2) / (meanA*meanA + meanB*meanB + c1) / (variances + c2)
	}
	return ssim / float64(a.Channels)
}

func TestSSIMMapMatchesTheDefinition(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {2, 9}, {9, 4}, {17, 140}} {
		a, b := patterns(size.X, size.Y, raster.RGB8)
		for _, r := range []image.Rectangle{a.Bounds(), image.Rect(1, 2, 3, 3), image.Rect(5, 3, 99, 999), {}} {
			m, err := SSIMMap(t.Context(), a, b, r)
			require.NoError(t, err)
			require.Equal(t, r.Intersect(a.Bounds()), m.Rect)
			for i := range m.Values {
				x, y := m.Rect.Min.X+i%m.Rect.Dx(), m.Rect.Min.Y+i/m.Rect.Dx()
				require.InDelta(t, slowSSIM(a, b, x, y), m.At(x, y), 1e-6, "%v at %d,%d", size, x, y)
			}
		}
	}
}

func TestHistogramAndWorstBlock(t *testing.T) {
	a := raster.New(20, 300, raster.RGB8)
	b := a.Clone()
	b.SetSample(3, 3, 0, 12)
	a.SetSample(19, 299, 2, 10) // in a smaller block, so worse

	for _, other := range []*raster.Image{b, b.Convert(raster.Format{Channels: 3, Depth: 16})} {
		h, err := ErrorHistogram(t.Context(), a, other)
		require.NoError(t, err)
		assert.Equal(t, []int{1, 5999, 6000, 1}, []int{h.Count(0, 12), h.Count(0, 0), h.Count(1, 0), h.Count(2, -10)})
	}
	worst, err := WorstBlock(t.Context(), a, b, 8)
	require.NoError(t, err)
	assert.Equal(t, image.Rect(16, 296, 20, 300), worst.Rect)
	assert.InDelta(t, 10*math.Log10(255*255*48/100.0), worst.PSNR, 1e-9)
}

func TestRefusals(t *testing.T) {
	a, b := patterns(8, 8, raster.RGB8)
	_, err := Compare(t.Context(), a, b.View(image.Rect(0, 0, 8, 7)))
	assert.ErrorIs(t, err, ErrSize)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Compare(ctx, a, b)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkCompare24Megapixels(b *testing.B) {
	first, second := patterns(6000, 4000, raster.RGB8)
	for b.Loop() {
		_, err := Compare(b.Context(), first, second)
		require.NoError(b, err)
	}
}
