package backgroundweighted

// A reference is what a block's samples are measured from, before a filter predicts the rest.
type reference uint8

const (
	fromPrevious reference = 1 << iota // the same sample in the previous frame
	fromGreen                          // green in this pixel, itself measured from the previous frame if that is set
	references
)

// plan is what a changed block states about itself before its samples.
type plan struct {
	reference reference
	median    bool  // the filter is the median one, not the linear one
	west      int32 // the linear filter's gains, in quarters from minGain to maxGain
	north     int32
	energy    int // the expected size of the block's levels, an index into energies
}

const (
	minGain = -3
	maxGain = 4
)

// energies are mean sizes of a level, in eighths of a step.
var energies = [8]int32{0, 2, 5, 9, 16, 30, 60, 130}

// neighbours returns what a filter predicts a cell from.
func neighbours(w *window, cell uint8) (west, north, corner int32) {
	return int32(w[cell-toWest]), int32(w[cell-toNorth]), int32(w[cell-toNorthWest])
}

func (p *plan) linear(west, north, corner int32) int32 {
	return (4*(p.west*west+p.north*north) - p.west*p.north*corner + 8) >> 4
}

func median(west, north, corner int32) int32 {
	low := lesser(west, north)
	high := west + north - low
	return west + north - lesser(greater(corner, low), high)
}

// windowCells covers a block and its border.
const windowCells = (blockSide + 1) * windowStride

// fillBase sets base to the reference of each sample of the current block.
func (t *tileCoder) fillBase(base *window, ref reference, ch *channel) {
	green := &t.channels[0]
	switch ref {
	case fromPrevious:
		copy(base[:windowCells], ch.old[:])
	case fromGreen:
		copy(base[:windowCells], green.now[:])
	case fromPrevious | fromGreen:
		for row := 0; row < windowCells; row += windowStride {
			for cell := uint8(row); cell <= uint8(row+blockSide); cell++ {
				base[cell] = ch.old[cell] + green.now[cell] - green.old[cell]
			}
		}
	default:
		clear(base[:windowCells])
	}
}
