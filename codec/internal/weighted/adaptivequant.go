package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// adaptiveOffset is adaptive quantisation. It picks the step offset of the superblock at (x, y):
// detail hides noise, and a smooth area shows it.
func (e *encoder) adaptiveOffset(x, y int) int {
	const (
		strength = 0.18 // octaves of step for an octave of detail
		floor    = 2.5  // levels of detail that a flat area counts as
		typical  = 6.5  // gets no offset
		inertia  = 0.7  // a smaller change is not worth its bits
	)
	var activity [16]int32
	kernel.Activity(&activity, e.source[0].from(x, y), e.source[0].stride)
	// A harmonic mean, so that the smooth side of an edge is not paid for by its busy side.
	calm := 0.0
	for _, sum := range activity {
		calm += typical / (float64(sum)/512 + floor)
	}
	wanted := -8 * strength * math.Log2(calm/float64(len(activity)))
	if math.Abs(wanted-float64(e.stepOffset)) < inertia {
		return e.stepOffset
	}
	return int(math.Round(wanted))
}
