package reference

// docs/format/weighted.md: the digits of a tile.

import "encoding/binary"

const (
	secondModel = 1 << 1
	perceptual  = 1 << 2
)

// trained holds the counters that both trained tables have.
type trained struct {
	Levels [2][7][3][40][16]uint16
	Extent [3][4][10][3][26]uint16
	Split  [3][3][3][3]uint16
	Mode   [3][4]choiceCounters
	Gain   [3][4]choiceCounters
	Basis  [2][4][3]uint16
	Offset [26]uint16
}

// secondCounters follow them in the second table.
type secondCounters struct {
	Guess [2][4][3][3][2][2]uint16
	Tree  [2][2][35][64]uint16
}

type choiceCounters struct {
	Guess [2][2]uint16
	Tree  [64]uint16
}

type weightedBlock struct {
	x, y, n  int // n is 0 for a block that does not exist
	mode     int
	neutral  bool
	gain     [2]int
	extent   int
	reach    int
	basis    int
	offset   int // of its superblock
	spectrum [16]int
}

func (b weightedBlock) size() int { return bitlen(b.n) - 3 }

type neighbours struct{ left, above, luma, chroma, earlier weightedBlock }

type weightedChannel struct {
	tools                       int
	stepIndex, slope, smoothing int
	rises                       []int
	twoGrids                    bool
	blocks                      grid[*weightedBlock] // the block that covers each pixel
	samples                     grid[int]            // W4 x H4
}

func (c *weightedChannel) blockAt(x, y int) weightedBlock {
	if !c.blocks.has(x, y) {
		return weightedBlock{}
	}
	return *c.blocks.at(x, y)
}

type weightedTile struct {
	*words
	width, height, blockSize int
	second                   bool
	features                 [][4][21][13]uint16
	table                    trained
	more                     secondCounters
	trellis                  bool
	offset                   int
	channels                 []*weightedChannel
}

func decodeWeighted(h header, data []byte, width, height, channels int) planes {
	t := &weightedTile{words: newWords(data, h.wordLength), width: width, height: height, blockSize: h.blockSize}
	t.second = h.tools&secondModel != 0
	t.features = make([][4][21][13]uint16, 3+4*is(t.second))
	table := trainedTables()[is(t.second)]
	for _, array := range []any{t.features, &t.table, &t.more}[:2+is(t.second)] {
		used, err := binary.Decode(table, binary.BigEndian, array)
		must(err == nil, "the trained table holds the documented arrays")
		table = table[used:]
	}
	must(len(table) == 0, "the trained table holds nothing else")

	t.trellis = t.bypass(1) == 1
	for range channels {
		c := &weightedChannel{
			tools: h.tools, stepIndex: t.bypass(9),
			blocks:  newGrid[*weightedBlock](width, height),
			samples: newGrid[int](ceilDiv(width, 4)*4, ceilDiv(height, 4)*4),
		}
		if h.tools&perceptual == 0 {
			c.slope = t.bypass(5)
		} else {
			for range 6 {
				c.rises = append(c.rises, t.bypass(5))
			}
		}
		c.smoothing = t.bypass(4)
		c.twoGrids = t.second && t.bypass(1) == 1
		t.channels = append(t.channels, c)
	}
	for y := 0; y < height; y += 32 {
		for x := 0; x < width; x += 32 {
			t.offset += unfold(t.number(t.table.Offset[:], 6))
			must(t.offset >= -16 && t.offset <= 15, "the step offset is in range")
			for channel := range channels {
				t.node(channel, x, y, 32)
			}
		}
	}
	t.finish()

	var samples planes
	for _, c := range t.channels {
		plane := c.samples.cut(0, 0, width, height)
		if c.smoothing != 0 {
			plane = c.dering(c.deblock(plane))
		}
		samples = append(samples, plane)
	}
	return weightedPixels(samples, h.tools)
}

func (t *weightedTile) read(w *uint16) int {
	digit := t.digit(int(*w))
	if digit == 0 {
		*w += (65535 - *w) >> 7
	} else {
		*w -= *w >> 7
	}
	return digit
}

func (t *weightedTile) tree(c []uint16, k int) int {
	node := 1
	for range k {
		node = 2*node + t.read(&c[node])
	}
	return node - 1<<k
}

func (t *weightedTile) number(c []uint16, width int) int {
	h := 0
	for h < width && t.read(&c[h]) == 1 {
		h++
	}
	if h < 2 {
		return h
	}
	a := min(h-1, 2)
	r := h - 1 - a
	return (1<<a+t.tree(c[6+4*(h-2):], a))<<r + t.bypass(r)
}

func (t *weightedTile) choice(guess *[2][2]uint16, tree *[64]uint16, limit, first, second int) int {
	same := is(first == second)
	if same == 1 {
		second = is(first == 0)
	}
	if t.read(&guess[same][0]) == 1 {
		return first
	}
	if t.read(&guess[same][1]) == 1 {
		return second
	}
	value := t.tree(tree[:], bitlen(limit))
	must(value < limit, "a choice is below its limit")
	return value
}

func (t *weightedTile) neighbours(channel, x, y, n int) neighbours {
	own := t.channels[channel]
	near := neighbours{left: own.blockAt(x-1, y), above: own.blockAt(x, y-1)}
	if channel >= 1 {
		near.luma = *t.channels[0].blocks.nearest(x+n/2, y+n/2)
		near.earlier = near.luma
	}
	if channel == 2 {
		near.chroma = *t.channels[1].blocks.nearest(x+n/2, y+n/2)
		near.earlier = near.chroma
	}
	return near
}

func (t *weightedTile) node(channel, x, y, n int) {
	if x >= t.width || y >= t.height {
		return
	}
	b := weightedBlock{x: x, y: y, n: n, offset: t.offset}
	near := t.neighbours(channel, x, y, n)
	if !t.isSplit(channel, b, near) {
		t.block(channel, b, near)
		return
	}
	for quarter := range 4 {
		t.node(channel, x+quarter%2*n/2, y+quarter/2*n/2, n/2)
	}
}

func (t *weightedTile) isSplit(channel int, b weightedBlock, near neighbours) bool {
	if t.blockSize != 0 {
		return b.n > t.blockSize
	}
	less := func(other weightedBlock, m int) int { return is(other.n != 0 && other.n < m) }
	around := less(near.left, b.n) + less(near.above, b.n)
	under := less(near.earlier, b.n) + less(near.earlier, b.n/2)
	return b.n > 4 && t.read(&t.table.Split[channel][b.size()-1][around][under]) == 1
}

var aroundOfReach = [27]int{0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9}

func (t *weightedTile) block(channel int, b weightedBlock, near neighbours) {
	size := b.size()
	first, second := near.left.mode, near.above.mode
	if channel > 0 {
		first, second = near.earlier.mode, near.left.mode
	}
	guess, tree := &t.table.Mode[channel][size].Guess, &t.table.Mode[channel][size].Tree
	if t.second {
		lead := first
		if first < 2 && second >= 2 {
			lead = second
		}
		guess, tree = &t.more.Guess[min(channel, 1)][size][min(first, 2)][min(second, 2)], &t.more.Tree[min(channel, 1)][size/2][lead]
	}
	b.mode = t.choice(guess, tree, 35+is(t.second && channel > 0), first, second)
	if b.mode == 35 {
		b.mode, b.neutral = 0, true
	}
	for from := range channel {
		c := &t.table.Gain[channel-1+from][size]
		b.gain[from] = t.choice(&c.Guess, &c.Tree, 31, near.left.gain[from], near.above.gain[from])
	}

	around := aroundOfReach[min((near.left.reach+near.above.reach+3)/4, 26)]
	third := min(b.mode, 2)
	if channel > 0 {
		third = is(near.earlier.reach > 4) + is(near.earlier.reach > 24)
	}
	b.extent = t.number(t.table.Extent[channel][size][around][third][:], size+3)
	b.reach = b.extent * 32 / b.n
	if b.extent > 0 {
		b.basis = t.read(&t.table.Basis[min(channel, 1)][size][min(b.mode, 2)])
	}

	values := t.levels(channel, b, near)
	for v := range b.n {
		for u := range b.n {
			b.spectrum[b.cell(u, v)] += min(abs(values.at(u, v)), 63)
		}
	}
	for cell, sum := range b.spectrum {
		b.spectrum[cell] = min((16*sum)>>(2*size), 255)
	}
	t.reconstruct(channel, b, values)
	t.channels[channel].blocks.paste(b.x, b.y, gridOf(b.n, b.n, func(_, _ int) *weightedBlock { return &b }))
}

func (b weightedBlock) cell(u, v int) int { return 4*(4*v/b.n) + 4*u/b.n }

var nextState = [2][8]int{{0, 5, 1, 4, 2, 7, 3, 6}, {2, 7, 3, 6, 0, 5, 1, 4}}

// levels returns the values of a block's coefficients.
func (t *weightedTile) levels(channel int, b weightedBlock, near neighbours) grid[int] {
	values := newGrid[int](b.n, b.n)
	state, recent := 0, 0
	for d := range b.extent {
		firstRow, lastRow := max(d-b.n+1, 0), min(d, b.n-1)
		sum := 0
		for v := firstRow; v <= lastRow; v++ {
			u := d - v
			quantiser := 2
			if t.trellis {
				quantiser = state & 1
			}
			kind := b.size() / 2
			if d == b.extent-1 && sum == 0 {
				kind = 3 + min(bitlen(lastRow-v), 3)
			} else if d == 0 {
				kind = 2
			}
			context := levelContext(features(b, near, values, u, v, recent), t.features[t.family(channel, b)][b.size()][zone(u, v)])
			level := t.level(&t.table.Levels[min(channel, 1)][kind][quantiser][context])
			if level != 0 {
				values.set(u, v, (2*level-state&1)*(1-2*t.bypass(1)))
			}
			if t.trellis {
				state = nextState[level&1][state]
			}
			sum += min(abs(values.at(u, v)), 63)
		}
		k := lastRow - firstRow + 1
		recent = min((3*recent+(sum*(4096/k))>>6)/4, 255)
	}
	return values
}

func (t *weightedTile) family(channel int, b weightedBlock) int {
	switch {
	case !t.second || channel > 0:
		return channel
	case b.mode < 2:
		return 3 * b.basis
	case b.mode >= 7 && b.mode <= 13:
		return 4
	case b.mode >= 23 && b.mode <= 29:
		return 5
	}
	return 6
}

func (t *weightedTile) level(c *[16]uint16) int {
	h := 0
	for h < 14 && t.read(&c[min(h, 7)]) == 1 {
		h++
	}
	if h < 2 {
		return h
	}
	return (2+t.read(&c[8+min(h-2, 7)]))<<(h-2) + t.bypass(h-2)
}

func features(b weightedBlock, near neighbours, values grid[int], u, v, recent int) [13]int {
	m := func(du, dv int) int { return min(abs(values.at(u+du, v+dv)), 63) }
	cell := b.cell(u, v)
	return [13]int{
		m(-1, 0), m(0, -1), m(-2, 0), m(0, -2), m(-1, -1),
		m(1, -2) + m(-2, 1),
		min(m(-3, 0)+m(-2, -1)+m(-1, -2)+m(0, -3)+m(-3, 1)+m(1, -3), 255),
		(near.left.spectrum[cell] + near.above.spectrum[cell] + 1) / 2,
		near.luma.spectrum[cell], near.chroma.spectrum[cell],
		b.extent - 1 - (u + v),
		recent,
		1,
	}
}

func zone(u, v int) int {
	ring := 4 * (min(bitlen(u+v), 5) - 1)
	switch {
	case u+v == 0:
		return 0
	case v == 0:
		return ring + 1
	case u == 0:
		return ring + 2
	case u == 1 || v == 1:
		return ring + 3
	}
	return ring + 4
}

func levelContext(features [13]int, factors [13]uint16) int {
	e := 64
	for i, feature := range features {
		e += feature * int(factors[i])
	}
	e = min(e, 65535)
	o := bitlen(e) - 7
	return 4*o + (e>>(o+4))&3
}
