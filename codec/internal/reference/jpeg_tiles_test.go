package reference

// docs/format/jpeg.md: Tiles.

import (
	"os"
	"sync"
)

var jpegArrays = [][]int{
	{16, 16}, {31, 16}, {20, 20},
	{64, 6}, {20, 20}, {20, 20},
	{2, 39, 10}, {243}, {64, 9}, {19, 19},
	{20, 10}, {20, 10}, {20, 10},
	{19, 19}, {19, 19}, {19, 19},
}

var jpegTable = sync.OnceValue(func() []byte {
	data, err := os.ReadFile("../repack/trained.bin")
	if err != nil {
		panic(err)
	}
	return inflatedAfter(nil, data)
})

// zigzag lists x and y for each k.
var zigzag = func() (order [][2]int) {
	for diagonal := range 15 {
		for i := range diagonal + 1 {
			x := i + is(diagonal%2 == 1)*(diagonal-2*i)
			if y := diagonal - x; x < 8 && y < 8 {
				order = append(order, [2]int{x, y})
			}
		}
	}
	return order
}()

type jpegBlock struct {
	coefficients         [64]int
	sizes, marks         grid[int]
	energy, extent, miss int
	bottom, right        [8]int
}

func (b jpegBlock) spread(x, y int) int {
	return 4*b.sizes.at(x, y) + b.sizes.at(x-1, y) + b.sizes.at(x+1, y) + b.sizes.at(x, y-1) + b.sizes.at(x, y+1)
}

type jpegModel struct {
	*words
	numbers, steps []int
	agreements     [2]int
	top, side      [8]int
}

func newJPEGModel(in *words, component int, steps []int) *jpegModel {
	m, size := &jpegModel{words: in, steps: steps}, len(jpegTable())/3
	for _, b := range jpegTable()[min(component, 2)*size:][:size] {
		m.numbers = append(m.numbers, 4096*int(int8(b)))
	}
	return m
}

// row returns the lanes at some indices of an array.
func (m *jpegModel) row(array int, indices ...int) []int {
	start, place := 0, 0
	for _, shape := range jpegArrays[:array] {
		rows := 1
		for _, side := range shape {
			rows *= side
		}
		start += rows
	}
	for i, side := range jpegArrays[array] {
		place = place*side + indices[i]
	}
	return m.numbers[16*(start+place):]
}

var jpegSquash = func() map[int]int {
	weights, e := map[int]int{}, 1<<32
	for i := range 512 {
		weights[i] = 1 << 48 / (1<<32 + e)
		weights[-1-i] = 65536 - weights[i]
		e -= e >> 6
	}
	return weights
}()

type threeRows [3][]int

func (m *jpegModel) read(rows threeRows, lane int) int {
	weight := jpegSquash[clamp(wrap32(rows[0][lane]+rows[1][lane]+rows[2][lane])>>10, -512, 511)]
	digit := m.digit(weight)
	for _, row := range rows {
		row[lane] = wrap32(row[lane] + (65568-65536*digit-weight)>>6)
	}
	return digit
}

func (m *jpegModel) magnitude(rows threeRows, n int) int {
	for n < 16 && m.read(rows, min(n, 8)) == 1 {
		n++
	}
	v := min(n, 1)
	if n > 1 {
		v = 2*v + m.read(rows, 9+min(n-2, 4))
	}
	if n > 2 {
		v = (2*v+m.read(rows, 14+min(n-3, 1)))<<(n-3) + m.bypass(n-3)
	}
	return v
}

// signed also lets an agreement learn from the result and the previous component's number.
func (m *jpegModel) signed(rows threeRows, magnitude, agreement, previous int) int {
	v := wrap16(magnitude * (1 - 2*m.read(rows, min(bitlen(magnitude), 5)-1)))
	if previous != 0 {
		m.agreements[agreement] += (513*is(sign(v) == sign(previous)) - 257 - m.agreements[agreement]) >> 3
	}
	return v
}

func bucket(v int) int {
	u := min(v, 1023)
	if n := bitlen(u); u >= 4 {
		return 2*n - 2 + u>>(n-2)&1
	}
	return u
}

func octave(v int) int   { return min(bitlen(v), 9) }
func sbucket(v int) int  { return 19 + sign(v)*bucket(abs(v)) }
func soctave(v int) int  { return 9 + sign(v)*octave(abs(v)) }
func rough(b [8]int) int { return abs(b[1]) + abs(b[2]) + abs(b[3]) + abs(b[4]) }

func (m *jpegModel) levels(v, k int) int { return (v*(1<<18/max(m.steps[k], 1)) + 1<<23) >> 24 }

func (m *jpegModel) put(b *jpegBlock, k, v int) {
	reach, x, y := [8]int{16, 24, 26, 27, 26, 23, 17, 9}, zigzag[k][0], zigzag[k][1]
	b.coefficients[k], v = v, v*max(m.steps[k], 1)
	m.top[x] -= reach[y] * v
	m.side[y] -= reach[x] * v
	b.bottom[x] += (1 - 2*(y%2)) * reach[y] * v
	b.right[y] += (1 - 2*(x%2)) * reach[x] * v
}

// surroundings are the blocks that one sees.
type surroundings struct {
	a, l, al, ar, p jpegBlock
	first           bool // component
}

func (m *jpegModel) block(s surroundings) jpegBlock {
	b := jpegBlock{sizes: newGrid[int](8, 8), marks: newGrid[int](8, 8)}
	m.top, m.side = s.a.bottom, s.l.right
	rows := threeRows{
		m.row(0, s.a.extent, s.l.extent), m.row(1, s.al.extent+s.ar.extent, s.p.extent),
		m.row(2, bucket(s.a.energy+s.l.energy), bucket(m.levels(4*(rough(m.top)+rough(m.side)), 4))),
	}
	node := 1
	for range 4 {
		node = 2*node + m.read(rows, node)
	}
	must(node-16 <= 14, "the last diagonal exists")
	b.extent = node - 15
	for k := 63; k > 0; k-- {
		if zigzag[k][0]+zigzag[k][1] < b.extent {
			m.ac(&b, s, k)
		}
	}
	m.dc(&b, s)
	return b
}

func (m *jpegModel) ac(b *jpegBlock, s surroundings, k int) {
	blame, x, y, size, mark := [8]int{16, 3, 2, 1, 1, 1, 1, 1}, zigzag[k][0], zigzag[k][1], b.sizes.at, b.marks.at
	near := 3*(size(x+1, y)+size(x, y+1)) + size(x+2, y) + size(x, y+2) + 2*(size(x+1, y+1)+size(x-1, y+1)+size(x+1, y-1))
	around := (2*(s.a.spread(x, y)+s.l.spread(x, y)) + s.al.spread(x, y) + s.ar.spread(x, y)) >> 1
	guess, previous := m.levels(blame[y]*m.top[x]+blame[x]*m.side[y], k), s.p.coefficients[k]
	hint, depth := abs(previous), is(b.energy > 0)*(1+min(b.extent-1-x-y, 4))
	if s.first {
		hint = b.energy
	}
	v := m.magnitude(threeRows{m.row(3, k, depth), m.row(4, bucket(near), bucket(around)), m.row(5, bucket(abs(guess)), bucket(hint))},
		is(b.energy == 0 && zigzag[k-1][0]+zigzag[k-1][1] < x+y))
	if v == 0 {
		return
	}
	rows := threeRows{
		m.row(6, min(x, y, 1), sbucket(guess), octave(near+around)),
		m.row(7, mark(x+1, y)+3*mark(x, y+1)+9*mark(x+1, y+1)+27*mark(x+2, y)+81*mark(x, y+2)),
		m.row(8, k, 3*s.a.marks.at(x, y)+s.l.marks.at(x, y)),
	}
	if previous != 0 {
		rows[2] = m.row(9, soctave(previous), soctave(m.agreements[0]>>4))
	}
	b.sizes.set(x, y, min(v, 255))
	b.energy += min(v, 255)
	m.put(b, k, m.signed(rows, v, 0, previous))
	b.marks.set(x, y, 1+is(b.coefficients[k] < 0))
}

func (m *jpegModel) dc(b *jpegBlock, s surroundings) {
	top, side, unit := m.top[0], m.side[0], 16*max(m.steps[0], 1)
	if s.a.extent == 0 {
		top = side
	} else if s.l.extent == 0 {
		side = top
	}
	share := 64 * (rough(m.side) + unit) / (rough(m.top) + rough(m.side) + 2*unit)
	guess, doubt := wrap16((m.levels((top*share+side*(64-share))>>2, 0)+2)>>2), m.levels(16*(top-side), 0)
	above, left := s.a.coefficients[0], s.l.coefficients[0]
	slope := above + left - s.al.coefficients[0] - guess
	b.miss = m.magnitude(threeRows{
		m.row(10, bucket(abs(doubt)), octave(b.energy)),
		m.row(11, bucket(m.levels(4*(rough(m.top)+rough(m.side)), 0)), octave(abs(slope))),
		m.row(12, bucket(2*(abs(s.a.miss)+abs(s.l.miss))+abs(s.al.miss)+abs(s.ar.miss)), octave(abs(s.p.miss))),
	}, 0)
	if b.miss > 0 {
		b.miss = m.signed(threeRows{
			m.row(13, soctave(above-guess), soctave(left-guess)), m.row(14, soctave(slope), soctave(doubt)),
			m.row(15, soctave(s.p.miss), soctave(m.agreements[1]>>4)),
		}, b.miss, 1, s.p.miss)
	}
	m.put(b, 0, wrap16(guess+b.miss))
}

// readTile decodes the tile in a column and a row into the blocks of the components.
func (o *outline) readTile(data []byte, column, row int) {
	span := func(tile, blocks, factor, largest, pixels int) (first, count int) {
		for i := range blocks {
			holder := min(ceilDiv(8*i*largest, factor), pixels-1) / 512
			first, count = first+is(holder < tile), count+is(holder == tile)
		}
		return first, count
	}
	in, previous := newWords(data, 64), grid[jpegBlock]{}
	for i, c := range o.components {
		left, across := span(column, c.blocks.width, c.h, o.maxH, o.width)
		top, down := span(row, c.blocks.height, c.v, o.maxV, o.height)
		m, own := newJPEGModel(in, i, c.steps), newGrid[jpegBlock](across, down)
		for y := range down {
			for x := range across {
				p := previous.at(x*previous.width/across, y*previous.height/down)
				own.set(x, y, m.block(surroundings{own.at(x, y-1), own.at(x-1, y), own.at(x-1, y-1), own.at(x+1, y-1), p, i == 0}))
			}
		}
		c.blocks.paste(left, top, own)
		previous = own
	}
	in.finish()
}
