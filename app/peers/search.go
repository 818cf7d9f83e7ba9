package peers

import (
	"image"
	"math"

	"nrp-studio/internal/raster"
)

const (
	usualQuality = 60
	usualSlope   = 0.03 // of the logarithm of size, for a step of quality
	secantTries  = 6

	sampleSide = 640
	patchSide  = 64 // the largest block of any peer
)

// search finds a quality by size. Encodes are slow, and the logarithm of size is close to a line in quality,
// so it follows secants where bisection would take seven tries.
type search struct {
	first     int
	tolerance float64 // a relative miss that ends the search
}

// nearest returns the quality whose size is nearest to target.
func (s search) nearest(target int, sizeAt func(quality int) (int, error)) (int, error) {
	type point struct {
		quality int
		miss    float64
	}
	var last point
	best := point{miss: math.Inf(1)}
	low, high, quality := MinQuality, MaxQuality, s.first
	for try := 0; low <= high && math.Abs(best.miss) > s.tolerance; try++ {
		size, err := sizeAt(quality)
		if err != nil {
			return 0, err
		}
		here := point{quality, math.Log(float64(size) / float64(max(target, 1)))}
		if math.Abs(here.miss) < math.Abs(best.miss) {
			best = here
		}
		if here.miss > 0 {
			high = quality - 1
		} else {
			low = quality + 1
		}
		slope := usualSlope
		if try > 0 {
			slope = max((here.miss-last.miss)/float64(here.quality-last.quality), usualSlope/10)
		}
		quality, last = min(max(quality-int(math.Round(here.miss/slope)), low), high), here
		if try >= secantTries {
			quality = (low + high) / 2
		}
	}
	return best.quality, nil
}

// sample returns a mosaic of patches from all over m, at most sampleSide a side.
func sample(m *raster.Image) *raster.Image {
	out := raster.New(min(m.Width, sampleSide), min(m.Height, sampleSide), m.Format)
	source := func(at, small, large int) int {
		return min((2*at+patchSide)*large/(2*small)-patchSide/2, large-min(patchSide, small-at))
	}
	for top := 0; top < out.Height; top += patchSide {
		for left := 0; left < out.Width; left += patchSide {
			patch := out.View(image.Rect(left, top, left+patchSide, top+patchSide))
			x, y := source(left, out.Width, m.Width), source(top, out.Height, m.Height)
			for row := range patch.Height {
				copy(patch.Row(row), m.Row(y + row)[x*m.PixelBytes():])
			}
		}
	}
	return out
}
