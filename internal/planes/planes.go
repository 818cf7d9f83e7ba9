// Package planes cuts a block of quantised coefficients into bit planes, and the planes into runs.
// A block's width and height are each 4, 8, 16 or 32.
package planes

import (
	"image"
	"math/bits"
	"sync"
)

const (
	// MaxSide is the side of the largest block.
	MaxSide = 32
	// MaxDepth is the most planes that magnitudes have. Plane 0 is the lowest.
	MaxDepth = 15
	// Signs is the plane that holds a 1 for each negative coefficient.
	Signs = MaxDepth
)

var scans = sync.OnceValue(func() map[image.Point][]int {
	scans := map[image.Point][]int{}
	for width := 4; width <= MaxSide; width *= 2 {
		for height := 4; height <= MaxSide; height *= 2 {
			var scan []int
			for diagonal := range width + height - 1 {
				for y := max(0, diagonal-width+1); y <= min(diagonal, height-1); y++ {
					scan = append(scan, y*width+diagonal-y)
				}
			}
			scans[image.Pt(width, height)] = scan
		}
	}
	return scans
})

// Scan lists the cells of a block, as y*width + x, along its anti-diagonals, each from its top-right end.
// The caller must not change the list.
func Scan(size image.Point) []int { return scans()[size] }

// Diagonals is Scan, cut into its anti-diagonals.
func Diagonals(size image.Point) (diagonals [][]int) {
	scan := Scan(size)
	for diagonal := range size.X + size.Y - 1 {
		length := min(diagonal+1, size.X, size.Y, size.X+size.Y-1-diagonal)
		diagonals, scan = append(diagonals, scan[:length]), scan[length:]
	}
	return diagonals
}

// Stack holds the planes of one block at a time.
type Stack struct {
	// Depth is the bit length of the largest magnitude.
	Depth int

	size  image.Point
	scan  []int
	place []int                                        // of each cell in the scan
	bits  [MaxSide * MaxSide / 64][MaxDepth + 1]uint64 // 64 places of each plane, the first at bit 0
}

// NewStack returns a stack for blocks of one size.
func NewStack(size image.Point) *Stack {
	s := &Stack{size: size, scan: Scan(size), place: make([]int, size.X*size.Y)}
	for place, cell := range s.scan {
		s.place[cell] = place
	}
	return s
}

// Load cuts the block at the start of levels, whose rows are stride apart, into planes.
func (s *Stack) Load(levels []int16, stride int) {
	clear(s.bits[:(len(s.scan)+63)/64])
	var all uint16
	for y := range s.size.Y {
		places := s.place[y*s.size.X:][:s.size.X]
		for x, level := range levels[y*stride:][:s.size.X] {
			if level == 0 {
				continue
			}
			magnitude := uint16(max(level, -level)) &^ (1 << Signs)
			all |= magnitude
			planes, bit := &s.bits[places[x]>>6], uint64(1)<<(places[x]&63)
			for set := magnitude | uint16(level)&(1<<Signs); set != 0; set &= set - 1 {
				planes[bits.TrailingZeros16(set)&15] |= bit
			}
		}
	}
	s.Depth = bits.Len16(all)
}

// First returns the first bit of a plane.
func (s *Stack) First(plane int) int { return int(s.bits[0][plane] & 1) }

// AppendRuns appends the lengths of the runs of equal bits in a plane, in scan order.
func (s *Stack) AppendRuns(runs []int, plane int) []int {
	start, before := 0, uint64(s.First(plane))
	for offset := 0; offset < len(s.scan); offset += 64 {
		word := s.bits[offset>>6][plane]
		for changes := word ^ (word<<1 | before); changes != 0; changes &= changes - 1 {
			if place := offset + bits.TrailingZeros64(changes); place < len(s.scan) {
				runs, start = append(runs, place-start), place
			}
		}
		before = word >> 63
	}
	return append(runs, len(s.scan)-start)
}

// Paint adds a plane to levels, a tightly packed block, from its first bit and the runs that start the list.
// Signs come last. It returns the runs left over, and false if none ends where the plane does.
func (s *Stack) Paint(levels []int16, plane, first int, runs []int) (rest []int, ok bool) {
	cells, bit := s.scan, first
	for i, run := range runs {
		if run > len(cells) {
			break
		}
		switch {
		case bit == 0:
		case plane == Signs:
			for _, cell := range cells[:run] {
				levels[cell] = -levels[cell]
			}
		default:
			for _, cell := range cells[:run] {
				levels[cell] |= 1 << (plane & 15)
			}
		}
		if cells, bit = cells[run:], bit^1; len(cells) == 0 {
			return runs[i+1:], true
		}
	}
	return nil, false
}
