package peers

import "math"

// nearestQuality returns the quality whose size is nearest to target. Encodes are slow, and the logarithm of size
// is close to a line in quality, so it follows secants where bisection would take seven tries.
func nearestQuality(target int, sizeAt func(quality int) (int, error)) (int, error) {
	const (
		usualSlope  = 0.025 // of log size, for a step of quality
		nearEnough  = 0.005
		secantTries = 6
	)
	type point struct {
		quality int
		miss    float64
	}
	var last point
	best := point{miss: math.Inf(1)}
	low, high, quality := MinQuality, MaxQuality, 60
	for try := 0; low <= high && math.Abs(best.miss) > nearEnough; try++ {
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
