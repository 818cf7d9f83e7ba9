package repack

import (
	"math/bits"

	"nrp-studio/internal/jpeg"
)

// A grid holds a block row by row, with margins that let its neighbours be read without a test.
const (
	gridStride = 10
	gridOrigin = 2 * gridStride
	gridCells  = 128
)

// trace is what a coded block leaves for those after it. The zero value stands for a block outside the tile.
type trace struct {
	// spread has what the AC magnitudes add to the cells around them: for this block's own contexts in the low half,
	// and for other blocks' in the high half.
	spread        [gridCells]uint32
	signs         [gridCells]uint8 // 0 for none, 1 for plus, 2 for minus
	bottom, right [8]int64         // its samples carried to those borders, by frequency along them
	summary
}

// summary is the part of a trace that the next component sees too.
type summary struct {
	extent     int   // 1 more than the last diagonal that is not empty
	energy     int64 // the sum of AC magnitudes, each up to 255
	mean, miss int64 // DC, and how far it was from its guess
}

// place describes a coefficient under one quantisation table.
type place struct {
	k, cell, x, y, diagonal, inner uint8
	step, reciprocal               int64
	fromTop, fromSide              int64 // blame times reciprocal
}

// lastOfDiagonal is in zigzag order.
var lastOfDiagonal = [extents]int{0, 2, 5, 9, 14, 20, 27, 35, 42, 48, 53, 57, 60, 62, 63}

var (
	// reach is what a frequency adds at the border of a block, in 16ths of its coefficient.
	reach = [8]int64{16, 24, 26, 27, 26, 23, 17, 9}
	// blame is the share, in 16ths, of a step across a border that is put down to a frequency.
	blame = [8]int64{16, 3, 2, 1, 1, 1, 1, 1}
)

// guessBits is the precision of a guess under one level.
const guessBits = 2

// blockCoder codes the blocks of one component.
type blockCoder struct {
	stream
	model
	places        [64]place
	first         bool  // there is no previous component
	agreement     int64 // of recent signs with those of the previous component
	meanAgreement int64

	own, above, left, aboveLeft, aboveRight *trace      // those of one row lie side by side
	previous                                *jpeg.Block // the same place in the previous component
	previousSummary                         *summary

	top, side [8]int64 // what is left of the steps across the upper and the left border

	traces                       []trace // of two rows of blocks
	summaries, previousSummaries []summary
	finished                     [8 * 64 * 2 * maxLength]byte // room for the words of a block, were each digit to fill one
	output                       []byte
}

func (c *blockCoder) start(component int, steps *[64]uint16) {
	c.reset(component)
	for k, step := range steps {
		x, y, step := jpeg.Zigzag[k]%8, jpeg.Zigzag[k]/8, max(int64(step), 1)
		reciprocal := 1 << (16 + guessBits) / step
		c.places[k] = place{
			k: uint8(k), cell: gridOrigin + y*gridStride + x, x: x, y: y, diagonal: x + y, inner: min(x, y, 1),
			step: step, reciprocal: reciprocal, fromTop: blame[y] * reciprocal, fromSide: blame[x] * reciprocal,
		}
	}
	c.first, c.agreement, c.meanAgreement = component == 0, 0, 0
}

// inLevels turns 256ths of a sample's unit into fractions of the step.
func (p *place) inLevels(v int64) int64 { return (v*p.reciprocal + 1<<23) >> 24 }

// block codes b, from its highest diagonal down to DC, and reports whether the data was valid.
func (c *blockCoder) block(b *jpeg.Block) bool {
	*c.own = trace{}
	c.top, c.side = c.above.bottom, c.left.right
	extent := 0
	if !c.reading {
		extent = int(c.places[bits.Len64(b.NonZero()|1)-1].diagonal)
	}
	if extent = c.codeExtent(extent); extent >= extents {
		return false
	}
	c.own.extent = extent + 1
	if c.observer == nil && extent > 0 {
		c.codeDetailQuickly(b, extent)
	} else {
		c.codeDetail(b, extent)
	}
	c.codeMean(b)
	return true
}

func (c *blockCoder) codeExtent(extent int) int {
	m, above, left := &c.model.extent, c.above, c.left
	return c.stream.extent(rows{
		&m.sides[above.extent][left.extent],
		&m.corners[c.aboveLeft.extent+c.aboveRight.extent][c.previousSummary.extent],
		&m.energy[bucket(above.energy+left.energy)][bucket(c.places[4].inLevels(4*(roughness(&c.top)+roughness(&c.side))))],
	}, extent)
}

func roughness(border *[8]int64) int64 {
	return abs(border[1]) + abs(border[2]) + abs(border[3]) + abs(border[4])
}

// codeDetail codes the AC coefficients.
func (c *blockCoder) codeDetail(b *jpeg.Block, extent int) {
	own, m := c.own, &c.size
	for k := lastOfDiagonal[extent]; k > 0; k-- {
		p := &c.places[k&63]
		i := p.cell & (gridCells - 1)
		near := int64(uint16(own.spread[i]))
		around := int64((2*(c.above.spread[i]+c.left.spread[i]) + c.aboveLeft.spread[i] + c.aboveRight.spread[i]) >> 17)
		guess := (p.fromTop*c.top[p.x&7] + p.fromSide*c.side[p.y&7] + 1<<23) >> 24
		hint := own.energy
		if !c.first {
			hint = abs(int64(c.previous[k&63]))
		}
		depth, length := min(extent-int(p.diagonal), 4)+1, 0
		if own.energy == 0 {
			if depth = 0; k == lastOfDiagonal[extent-1]+1 {
				length = 1 // the diagonal is not empty
			}
		}
		r := rows{&m.place[k&63][depth], &m.nearby[bucket(near)][bucket(around)], &m.hints[bucket(abs(guess))][bucket(hint)]}
		c.cell = k
		value := uint32(abs(int64(b[k&63])))
		if length = c.length(r, value, length); length > 0 {
			c.codeSign(b, k, c.magnitude(r, value, length), guess, near+around)
		}
	}
}

// codeSign completes a coefficient that is not 0, and lets those after it know of it.
func (c *blockCoder) codeSign(b *jpeg.Block, k int, magnitude uint32, guess, noise int64) {
	own, m, p, previous := c.own, &c.sign, &c.places[k&63], int64(c.previous[k&63])
	after := (*[2*gridStride + 1]uint8)(own.signs[p.cell:])
	r := rows{
		a: &m.guess[p.inner&1][signedBucket(guess)][octave(noise)],
		b: &m.pattern[after[1]+3*after[gridStride]+9*after[gridStride+1]+27*after[2]+81*after[2*gridStride]],
	}
	if previous == 0 {
		r.c = &m.sides[k&63][3*c.above.signs[p.cell&(gridCells-1)]+c.left.signs[p.cell&(gridCells-1)]]
	} else {
		r.c = &m.previous[signedOctave(previous)][signedOctave(c.agreement>>4)]
	}
	value := c.signed(r, magnitude, b[k&63])
	if previous != 0 {
		c.agreement = agreed(c.agreement, previous, int64(value))
	}
	b[k&63], after[0] = value, 1+uint8(uint16(value)>>15)
	own.add(int(p.cell), min(magnitude, 255))
	c.carry(p, int64(value)*p.step)
}

func (t *trace) add(cell int, size uint32) {
	const at, down = gridOrigin, gridStride
	s, theirs := (*[at + down + 1]uint32)(t.spread[cell-at:]), size<<16
	s[at] += 4 * theirs
	s[at+1] += theirs
	s[at+down] += theirs
	s[at-1] += theirs + 3*size
	s[at-down] += theirs + 3*size
	s[at-down-1] += 2 * size
	s[at-down+1] += 2 * size
	s[at+down-1] += 2 * size
	s[at-2] += size
	s[at-2*down] += size
	t.energy += int64(size)
}

// agreed moves a running share, from -256 to 256, toward whether a and b have one sign.
func agreed(share, a, b int64) int64 { return share + (256^(a^b)>>63-share)>>3 }

// carry adds a coefficient's part to the four borders of its block.
func (c *blockCoder) carry(p *place, value int64) {
	x, y := p.x&7, p.y&7
	down, across := value*reach[y], value*reach[x]
	c.top[x] -= down
	c.side[y] -= across
	c.own.bottom[x] += down * (1 - 2*int64(y&1))
	c.own.right[y] += across * (1 - 2*int64(x&1))
}

// codeMean codes DC as its difference from the value that best hides the block's borders.
func (c *blockCoder) codeMean(b *jpeg.Block) {
	own, above, left, dc := c.own, c.above, c.left, &c.places[0]
	top, side, topRough, sideRough := c.top[0], c.side[0], roughness(&c.top), roughness(&c.side)
	slope := above.mean + left.mean - c.aboveLeft.mean
	if above.extent == 0 {
		top = side
	} else if left.extent == 0 {
		side = top
	}
	unit := reach[0] * dc.step
	share := 64 * (sideRough + unit) / (topRough + sideRough + 2*unit)
	guess := int64(int16((dc.inLevels((top*share+side*(64-share))>>2) + 1<<(guessBits-1)) >> guessBits))

	doubt, previous := dc.inLevels(16*(top-side)), c.previousSummary.miss
	m := &c.meanSize
	r := rows{
		&m.doubt[bucket(abs(doubt))][octave(own.energy)],
		&m.borders[bucket(dc.inLevels(4*(topRough+sideRough)))][octave(abs(slope-guess))],
		&m.misses[bucket(2*(abs(above.miss)+abs(left.miss))+abs(c.aboveLeft.miss)+abs(c.aboveRight.miss))][octave(abs(previous))],
	}
	c.cell = 0
	miss := b[0] - int16(guess)
	value := uint32(abs(int64(miss)))
	if value = c.magnitude(r, value, c.length(r, value, 0)); value == 0 {
		miss = 0
	} else {
		m := &c.meanSign
		miss = c.signed(rows{
			&m.levels[signedOctave(above.mean-guess)][signedOctave(left.mean-guess)],
			&m.slope[signedOctave(slope-guess)][signedOctave(doubt)],
			&m.previous[signedOctave(previous)][signedOctave(c.meanAgreement>>4)],
		}, value, miss)
		if previous != 0 {
			c.meanAgreement = agreed(c.meanAgreement, previous, int64(miss))
		}
	}
	b[0] = miss + int16(guess)
	own.mean, own.miss = int64(b[0]), int64(miss)
	c.carry(dc, own.mean*dc.step)
}
