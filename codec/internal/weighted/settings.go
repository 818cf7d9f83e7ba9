package weighted

import (
	"math"

	"nrp-studio/codec/internal/method"
)

// The encoder's constants, here and beside the searches, were tuned on the training pictures for
// PSNR and butteraugli at once. None of them is part of the format.

// effort is the encoder's search. Its pairs are for luma and for colour.
type effort struct {
	trellis  bool
	exact    int        // how many modes of every node are coded in earnest; with 0 the partition is estimated
	search   [2]breadth // for every node
	recheck  [2]breadth // for the blocks of an estimated partition, once their edges are decoded
	smallest int        // the smallest block tried
	settled  cost       // a block that costs less is not split

	// hasty gives both colour channels one partition, and tries fewer modes and bases for large and colour blocks.
	hasty bool
}

var efforts = [...]effort{
	method.Fast: {
		search:   [2]breadth{{keep: 1}, {keep: 1}},
		recheck:  [2]breadth{{spacing: 8}},
		smallest: 8, settled: 80 * bit, hasty: true,
	},
	method.Default: {
		trellis:  true,
		search:   [2]breadth{{spacing: 8, keep: 1}, {keep: 1}},
		recheck:  [2]breadth{{spacing: 4, keep: 2}, {spacing: 8, keep: 2}},
		smallest: 4, settled: 40 * bit,
	},
	method.Best: {
		trellis: true, exact: 2,
		search:   [2]breadth{{spacing: 2, keep: 4}, {spacing: 4, keep: 3}},
		smallest: 4, settled: 12 * bit,
	},
}

func headerFor(quality int, trellis, forPSNR bool) header {
	index := int(math.Round(32 * stepOctaves(quality)))
	if !trellis {
		index -= 11 // levels lie two steps apart, which a trellis makes up for
	}
	if forPSNR {
		return header{trellis: trellis, stepIndex: [channels]int{index + 6, index + 6, index + 6}, smoothing: [channels]int{3, 3, 3}}
	}
	return header{
		trellis:   trellis,
		stepIndex: [channels]int{index, index + 8, index}, // the eye forgives red against blue more
		slope:     [channels]int{8, 11, 11},
		smoothing: [channels]int{4, 3, 3},
	}
}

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
