// Package metrics measures how far one picture is from another. docs/metrics.md defines each figure.
//
// Pictures may differ in format. Transparent ones are flattened on white, so hidden colour does not count.
package metrics

import (
	"context"
	"math"
	"slices"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// Result holds the figures of one comparison.
type Result struct {
	PSNR     float64 // decibels over R, G and B; +Inf for pictures that look the same
	SSIM     float64
	MaxError int // the largest difference of one sample, out of Peak
	Peak     int // 255, or 65535 if either picture has 16 bits
}

// Compare measures b against a.
func Compare(ctx context.Context, a, b *raster.Image) (Result, error) {
	p, err := newPair(a, b)
	if err != nil {
		return Result{}, err
	}
	result := Result{SSIM: 1, Peak: p.peak}
	if result.PSNR, result.MaxError, err = p.differences(ctx); err != nil {
		return Result{}, err
	}
	if result.MaxError > 0 {
		result.SSIM, err = p.meanSSIM(ctx)
	}
	return result, err
}

// PSNR returns Result.PSNR alone, several times sooner than Compare.
func PSNR(ctx context.Context, a, b *raster.Image) (float64, error) {
	p, err := newPair(a, b)
	if err != nil {
		return 0, err
	}
	psnr, _, err := p.differences(ctx)
	return psnr, err
}

func (p pair) differences(ctx context.Context) (psnr float64, maxError int, err error) {
	count := bands.Count(p.height, bandRows)
	squares, largest := make([]float64, count), make([]int, count)
	err = bands.Run(ctx, p.height, bandRows, func(from, to int) error {
		row, band := p.newRows(), from/bandRows
		for y := from; y < to; y++ {
			sum, most := p.rowError(row, y)
			squares[band] += float64(sum)
			largest[band] = max(largest[band], int(math.Sqrt(float64(most))), p.alphaError(y))
		}
		return nil
	})
	return p.decibels(total(squares) / float64(p.width*p.height*p.colours)), slices.Max(largest), err
}

func (p pair) rowError(scratch rows, y int) (sum, most int64) {
	if p.isStoredAsRead(p.a) && p.isStoredAsRead(p.b) {
		return squaredError(p.a.Row(y), p.b.Row(y))
	}
	p.read(scratch, y)
	return squaredError(scratch.a, scratch.b)
}

// squaredError returns the sum of the squared differences, and the largest of them.
func squaredError[Sample byte | uint16](a, b []Sample) (sum, most int64) {
	b = b[:len(a)]
	for i := range a {
		d := int64(a[i]) - int64(b[i])
		sum += d * d
		most = max(most, d*d)
	}
	return sum, most
}

// alphaError is the largest difference of alpha in a row. Against a flattened copy alpha is not compared.
func (p pair) alphaError(y int) (most int) {
	if p.a.HasAlpha() && p.b.HasAlpha() {
		for x := range p.width {
			d := int(p.alpha(p.a, x, y)) - int(p.alpha(p.b, x, y))
			most = max(most, d, -d)
		}
	}
	return most
}

func (p pair) decibels(meanSquare float64) float64 {
	return 10 * math.Log10(float64(p.peak)*float64(p.peak)/meanSquare)
}

func total(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}
