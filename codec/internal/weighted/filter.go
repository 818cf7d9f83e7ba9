package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// filter takes quantisation noise out of a decoded plane. It looks at the plane through 8 x 8 DCT windows
// that lie off the block grid, where block edges and ringing show as small coefficients, and averages.
type filter struct {
	superblockOffsets []int8
	superblocksAcross int
	strengths         [2 * maxStepOffset][sizes]int16 // by the low bits of a step offset
	thresholds        []int16
}

const window = 8

// grid is how far left of and above the tile's corner a grid of windows starts.
type grid struct{ left, up int }

var fourGrids, twoGrids = []grid{{1, 3}, {3, 7}, {5, 1}, {7, 5}}, []grid{{2, 2}, {6, 6}}

// grids also returns the share that each takes away of the noise that it finds, in 32768ths.
func (c *canvas) grids(channel int) (_ []grid, share int16) {
	switch {
	case c.twoGrids[channel]:
		return twoGrids, 12288
	case c.model.second:
		return fourGrids, 6144
	}
	return fourGrids, 7373
}

// profile is 8192 * ((u+v)/4)^(1/4): the mean is never noise, and high frequencies more likely are.
var profile = kernel.NewProfile(func(u, v int) int16 {
	return [...]int16{0, 5793, 6889, 7624, 8192, 8662, 9066, 9422, 9742, 10033, 10301, 10549, 10781, 10999, 11205}[u+v]
})

// sizeStrengths are in sixteenths. The encoder chose small blocks where there is more to go wrong.
var sizeStrengths = [sizes]int64{17, 16, 14, 11}

func (f *filter) reset(width int) {
	f.superblockOffsets, f.superblocksAcross = f.superblockOffsets[:0], roundUp(width, superblockSide)/superblockSide
}

func (f *filter) stepAt(c *canvas, channel, x, y int) int64 {
	return stepSize(c.stepIndex[channel], int(f.superblockOffsets[y/superblockSide*f.superblocksAcross+x/superblockSide]))
}

// apply filters p, which is a channel of c, in place.
func (f *filter) apply(c *canvas, p *plane, channel int) {
	if c.smoothing[channel] == 0 {
		return
	}
	if (c.width|c.height)%gentleSide != 0 {
		p.extend(c.width, c.height)
	}
	f.deblock(c, p, channel)
	p.extend(c.width, c.height)
	f.tabulate(c, channel)
	// The output lies some rows above its source, and all grids go down together, so that both stay in the cache.
	grids, share := c.grids(channel)
	output := *p
	output.top -= margin
	for top := 0; top < c.height+window-1; top += window {
		copy(output.from(-margin, top-1)[:window*p.stride], p.from(-margin, top-1))
		for _, grid := range grids {
			if y := top - grid.up; y < c.height {
				f.thresholds = resized(f.thresholds, roundUp(c.width+grid.left, 2*window)/window)
				f.setThresholds(c, channel, window/2-grid.left, min(max(y+window/2, 0), c.height-1))
				kernel.Dering(output.from(-grid.left, y), p.from(-grid.left, y), p.stride, f.thresholds, profile, share)
			}
		}
	}
	*p = output
}

// setThresholds goes by the block under the middle of each window of a row. The first middle is (left, y).
func (f *filter) setThresholds(c *canvas, channel, left, y int) {
	m, last := &c.maps[channel], c.width-1
	owners, blocks := m.owners[m.unit(0, y):], m.blocks
	offsets := f.superblockOffsets[y/superblockSide*f.superblocksAcross:]
	for i := range f.thresholds {
		x := uint(min(max(left+i*window, 0), last))
		size := node{n: int(blocks[owners[x/unitSide]].n)}.size()
		f.thresholds[i] = f.strengths[uint8(offsets[x/superblockSide])%(2*maxStepOffset)][size&(sizes-1)]
	}
}

// tabulate works out the threshold for each step offset and block size.
func (f *filter) tabulate(c *canvas, channel int) {
	for offset := -maxStepOffset; offset < maxStepOffset; offset++ {
		step := stepSize(c.stepIndex[channel], offset) * int64(c.smoothing[channel])
		for size, strength := range sizeStrengths {
			f.strengths[offset&(2*maxStepOffset-1)][size] = int16(min(step*strength>>12, math.MaxInt16))
		}
	}
}
