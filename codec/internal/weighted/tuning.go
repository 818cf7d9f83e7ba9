package weighted

import (
	"math"

	"nrp-studio/codec/internal/method"
)

// tuning is what the encoder takes a good picture to be. Its pairs are for luma and for colour. The figures were fitted
// on the training pictures: those for the eye to SSIMULACRA 2 and butteraugli at once. None is part of the format.
type tuning struct {
	// Steps, in 32nds of an octave.
	coarser   [channels]float32             // than the quality says, at the lowest frequency
	perOctave float32                       // and that much more for each octave of the quality's step
	rises     [channels][curveSpans]float32 // over each span of frequencies
	slope     [channels]float32             // in their place, without method.Perceptual
	flattened float32                       // what makes up for the rises where they have faded

	smoothing [channels]float32
	smoother  float32       // how much more it counts for each octave of the quality's step
	twoGrids  [channels]int // from this quality on, if any, deringing does half the work

	masking [2]masking
	floors  [3]float32 // the levels of grain, relief and colour that a flat patch counts as
	follow  float32    // the share of the ideal change that the step makes
	inertia float32    // a smaller change of the step offset is not worth its bits

	errorBits [2]float32 // what an error of one step is worth
	surcharge [2]float32 // bits, for the contexts that a level raises in the zeros after it
	deadZones [3]float32 // without a trellis, in 256ths of a step past halfway: to round up, to leave 0, and to lengthen a block

	// The estimates that stand in for coding.
	roughness  [2]float32 // the factor of a coefficient in steps, inside the logarithm
	satdBits   float32    // of a SATD in steps
	modeFactor float32    // of a mode's price, which also stands for what its neighbours lose by a rare one
	thorough   bool       // best effort skips nothing by them: half a percent, for half as much time again
}

var forLook = tuning{
	coarser:   [channels]float32{-19, -5, -7},
	perOctave: 4,
	flattened: 38,
	rises:     [channels][curveSpans]float32{{0, 6, 10, 17, 14, 9}, {12, 6, 10, 18, 14, 14}, {8, 6, 13, 22, 18, 18}},
	smoothing: [channels]float32{5.5, 3.6, 0},
	smoother:  0.4,
	twoGrids:  [channels]int{60, 1, 1},
	masking: [2]masking{
		{grain: 0.22, relief: 0.08, brightness: 0.07},
		{grain: 0.2, relief: -0.06, colour: 0.15, saturation: -0.05},
	},
	floors: [3]float32{3.2, 5.7, 2.8}, follow: 0.7, inertia: 1,
	errorBits: [2]float32{4.3, 3.2}, surcharge: [2]float32{0.17, 0.27}, deadZones: [3]float32{40, 60, 141},
	roughness: [2]float32{2.65, 2.5}, satdBits: 0.85, modeFactor: 1.5,
}

var forPSNR = tuning{
	coarser:   [channels]float32{6, 18, 18},
	slope:     [channels]float32{4, 0, 0},
	smoothing: [channels]float32{3.6, 3, 4},
	errorBits: [2]float32{3.7, 4.4}, surcharge: [2]float32{0.2, 0.37}, deadZones: [3]float32{40, 60, 141},
	roughness: [2]float32{2.6, 2.9}, satdBits: 1, modeFactor: 1.6, thorough: true,
}

func tuningFor(tools method.Tools) *tuning {
	if tools.Has(method.Perceptual) {
		return &forLook
	}
	return &forPSNR
}

func (t *tuning) masks() bool { return t.follow != 0 }

// depthAt is the share of the curves and of masking that applies. It fades from quality 90 on, to nothing at 100,
// where people want the samples themselves.
func depthAt(quality int) float32 {
	return float32(min((stepOctaves(quality)-stepOctaves(100))/(stepOctaves(90)-stepOctaves(100)), 1))
}

func (t *tuning) header(quality int, trellis bool) header {
	const typical = 5.3
	octaves, depth := float32(stepOctaves(quality)), depthAt(quality)
	index, noisier := 32*octaves, max(1+t.smoother*(octaves-typical), 0.5)
	if !trellis {
		index, noisier = index-11, 1.45*noisier // levels lie two steps apart, which a trellis makes up for
	}
	h := header{trellis: trellis}
	for channel := range channels {
		h.stepIndex[channel] = rounded(index + t.coarser[channel] + t.perOctave*(octaves-typical) + (1-depth)*t.flattened)
		h.slope[channel], h.smoothing[channel] = rounded(t.slope[channel]), min(rounded(t.smoothing[channel]*noisier), 1<<smoothingBits-1)
		h.twoGrids[channel] = t.twoGrids[channel] != 0 && quality >= t.twoGrids[channel]
		for span, rise := range t.rises[channel] {
			h.rises[channel][span] = min(rounded(depth*rise/riseToIndex), 1<<riseBits-1)
		}
	}
	return h
}

func rounded(v float32) int { return max(int(math.Round(float64(v))), 0) }

// stepOctaves is the luma step for a quality, in octaves above the finest. The curve makes a quality look
// about like JPEG's, and moves at least one step index for each quality so that size rises steadily.
func stepOctaves(quality int) float64 {
	points := [...]struct{ quality, octaves float64 }{
		{1, 7.8}, {15, 6.75}, {30, 6.1}, {70, 4.85}, {85, 4.25}, {93, 3.55}, {97, 2.7}, {100, 1.2},
	}
	q, i := float64(quality), 1
	for i < len(points)-1 && points[i].quality < q {
		i++
	}
	from, to := points[i-1], points[i]
	return from.octaves + (to.octaves-from.octaves)*(q-from.quality)/(to.quality-from.quality)
}
