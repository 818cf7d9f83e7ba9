package weighted

import "nrp-studio/codec/internal/weighted/kernel"

// shape lays out the coefficients of one block size in scan order: by anti-diagonal, each from its top right end.
type shape struct {
	diagonals []diagonal
	places    []place
}

type diagonal struct {
	first, count int // in scan order
	top          int // the row of the first coefficient
	stencil      int // the first of its stencils
	share        uint32
}

type place struct {
	index    uint16 // in a kernel.Block
	cell     uint8  // in a kernel.Spectrum
	diagonal uint8
}

func (p place) xy() (x, y int) { return int(p.index) % kernel.Side, int(p.index) / kernel.Side }

func newShape(n int) shape {
	var s shape
	stencil := 0
	for d := range 2*n - 1 {
		top := max(0, d-n+1)
		count := d - 2*top + 1
		s.diagonals = append(s.diagonals, diagonal{len(s.places), count, top, stencil, 4096 / uint32(count)})
		stencil += (count + kernel.Lanes - 1) / kernel.Lanes
		for y := top; y < top+count; y++ {
			s.places = append(s.places, place{uint16(y*kernel.Side + d - y), uint8(4*y/n*4 + 4*(d-y)/n), uint8(d)})
		}
	}
	return s
}

// scan walks the diagonals of a block and works out the magnitude to expect of each coefficient.
type scan struct {
	history  kernel.History
	around   kernel.Surroundings
	contexts [kernel.Side]uint16
	shape    *shape
	stencils []kernel.Stencil
	extent   int
}

func (sc *scan) start(m *model, s node, nb *neighbours, b *block, extent int) {
	clear(sc.history[:kernel.HistoryIndex(sc.extent, 0)])
	sc.shape, sc.stencils, sc.extent = &m.shapes[s.size()], m.stencils[m.family(s, b)][s.size()], extent
	sc.around.Left, sc.around.Above = nb.left.spectrum, nb.above.spectrum
	sc.around.Luma, sc.around.Chroma = nb.luma.spectrum, nb.chroma.spectrum
	sc.around.Recent = 0
}

// enter returns the contexts of diagonal d, and the place where its capped magnitudes must be put.
func (sc *scan) enter(d int) (contexts []uint16, magnitudes []uint8) {
	line := &sc.shape.diagonals[d]
	at := kernel.HistoryIndex(d, line.top)
	sc.around.Reach = uint16(sc.extent - 1 - d)
	kernel.Expect((*[kernel.Lanes]uint16)(sc.contexts[:]), &sc.history, at, &sc.around,
		&sc.stencils[line.stencil], min(line.count, kernel.Lanes))
	if line.count > kernel.Lanes {
		kernel.Expect((*[kernel.Lanes]uint16)(sc.contexts[kernel.Lanes:]), &sc.history, at+kernel.Lanes, &sc.around,
			&sc.stencils[line.stencil+1], line.count-kernel.Lanes)
	}
	return sc.contexts[:line.count], sc.history[at:][:line.count]
}

// leave takes the sum of the capped magnitudes of diagonal d.
func (sc *scan) leave(d int, sum uint32) {
	sc.around.Recent = uint16(min((3*uint32(sc.around.Recent)+sum*sc.shape.diagonals[d].share>>6)/4, 0xff))
}

// count is the number of coefficients on the first extent diagonals.
func (s *shape) count(extent int) int {
	if extent == len(s.diagonals) {
		return len(s.places)
	}
	return s.diagonals[extent].first
}
