package weighted

import "nrp-studio/codec/internal/method"

// effort is the encoder's search. Its pairs are for luma and for colour.
type effort struct {
	trellis  bool
	exact    bool       // every node is coded in earnest; otherwise the partition is estimated
	search   [2]breadth // for every node
	recheck  [2]breadth // for the blocks of an estimated partition, once their edges are decoded
	margin   cost       // how much further than an eighth a mode may lie behind the best, and still get a closer look
	smallest int        // the smallest block tried
	settled  cost       // a block that costs less is not split
	doubt    cost       // a split is given up as if the quarters to come cost so many 16ths of those before

	// The estimate of a block is octaveBits for each octave of its kernel.Roughness, and blockBits for what that leaves out.
	octaveBits float32
	blockBits  [2]float32

	// hasty partitions by one mode, gives both colour channels one partition, and tries less for large and colour blocks.
	hasty bool
}

var efforts = [...]effort{
	method.Fast: {
		recheck:  [2]breadth{{spacing: 8}},
		smallest: 8, settled: 160 * bit, doubt: 4, hasty: true,
		octaveBits: 1.05, blockBits: [2]float32{2.5, 9},
	},
	method.Default: {
		trellis: true,
		search:  [2]breadth{{spacing: 8, keep: 1}, {keep: 1}},
		recheck: [2]breadth{{spacing: 4, keep: 2}, {spacing: 8, keep: 2}},
		margin:  2 * bit, smallest: 4, settled: 84 * bit, doubt: 6,
		octaveBits: 1.3, blockBits: [2]float32{5.7, 6.3},
	},
	method.Best: {
		trellis: true, exact: true,
		search: [2]breadth{{spacing: 2, keep: 4}, {spacing: 4, keep: 4}},
		margin: 6 * bit, smallest: 4, settled: 16 * bit, doubt: 2,
		octaveBits: 1.3,
	},
}
