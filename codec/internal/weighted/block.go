package weighted

import (
	"math/bits"
	"slices"

	"nrp-studio/codec/internal/weighted/kernel"
)

const (
	superblockSide = kernel.Side // a quadtree starts at this size
	unitSide       = 4           // and ends at this one
	sizes          = 4           // 4, 8, 16 and 32
	channels       = 3
)

// node is a square of one channel's partition, a quadtree.
type node struct {
	channel, x, y, n int
}

// size numbers the sides 4 to 32 from 0.
func (s node) size() int { return bits.TrailingZeros(uint(s.n)) - 2 }

// class is 0 for luma and 1 for colour.
func (s node) class() int { return min(s.channel, 1) }

func (s node) child(i int) node {
	half := s.n / 2
	return node{s.channel, s.x + i&1*half, s.y + i>>1*half, half}
}

// block is what a leaf of the quadtree says about itself, and leaves for later blocks to go by.
type block struct {
	spectrum kernel.Spectrum
	n        uint8 // 0 where there is no block
	mode     mode
	neutral  bool               // predicted as 0 in place of the mode, which is then smooth
	gains    [channels - 1]gain // of the earlier channels
	basis    basis
	extent   uint8 // the number of diagonals up to the last that is not empty
}

// reach is the extent that a block of size 32 would need for the same frequencies.
func (b *block) reach() int {
	return int(b.extent) * superblockSide >> bits.TrailingZeros8(b.n|superblockSide)
}

// blockMap finds the block of one channel that covers a pixel.
type blockMap struct {
	blocks []block // in the order of their coming, after an empty one
	owners []int32 // by unit; a row above and a column to the left stay 0, where no block is
	stride int
}

func (m *blockMap) reset(width, height int) {
	m.stride = roundUp(width, superblockSide)/unitSide + 1
	units := m.stride * (roundUp(height, superblockSide)/unitSide + 1)
	m.blocks, m.owners = append(slices.Grow(m.blocks[:0], units), block{}), resized(m.owners, units)
	clear(m.owners)
}

func (m *blockMap) unit(x, y int) int { return (y>>2+1)*m.stride + x>>2 + 1 }

func (m *blockMap) at(x, y int) *block { return &m.blocks[m.owners[m.unit(x, y)]] }

func (m *blockMap) put(s node, b *block) {
	owners, owner, stride := m.owners[m.unit(s.x, s.y):], int32(len(m.blocks)), m.stride
	m.blocks = append(m.blocks, *b)
	switch s.n {
	case unitSide:
		owners[0] = owner
	case 2 * unitSide:
		owners[0], owners[1], owners[stride], owners[stride+1] = owner, owner, owner, owner
	default:
		for row := range s.n / unitSide {
			fill(owners[row*stride:][:s.n/unitSide], owner)
		}
	}
}

// neighbours are the coded blocks around a node and under its middle. A missing one is all zeros.
type neighbours struct {
	left, above *block
	luma        *block // for both colour channels
	chroma      *block // for the second colour channel
}

// earlier is the block of the channel before this one.
func (nb *neighbours) earlier() *block {
	if nb.chroma.n != 0 {
		return nb.chroma
	}
	return nb.luma
}
