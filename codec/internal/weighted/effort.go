package weighted

import "nrp-studio/codec/internal/method"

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
