package reference

// docs/format/lossless.md: the header, rows and runs, and photo pixels.

type losslessCounter struct{ lean, seen int }

type losslessPixel struct {
	colour       uint64
	held, errors [4]int
	way, novelty int
}

func (p losslessPixel) value(c int) int { return int(p.colour >> (16 * c) & 65535) }

type photoCounters struct {
	more [12]losslessCounter
	half [4]losslessCounter
}

type losslessTile struct {
	*words
	depth   int
	palette [][]int // nil unless the tile is indexed
	levels  [4][]int
	limit   []int // one for each value

	pixels grid[losslessPixel]
	x, y   int

	whole, breaks table[losslessCounter]
	photo         table[photoCounters]
	escape        [20]losslessCounter
	filter        filterTables
	graphic       *graphicTables // nil unless the tile is graphic
}

func decodeLossless(h header, data []byte, width, height, channels int) planes {
	t := &losslessTile{
		words: newWords(data, h.wordLength), depth: h.depth, pixels: newGrid[losslessPixel](width, height),
		whole: table[losslessCounter]{}, breaks: table[losslessCounter]{}, photo: table[photoCounters]{},
	}
	if t.bypass(1) == 1 {
		t.readPalette(channels)
	} else {
		for c := range channels {
			t.readLevels(c)
		}
	}
	if t.bypass(1) == 1 {
		t.graphic = newGraphicTables(width * height)
	}
	if len(t.palette) != 1 {
		for t.y = 0; t.y < height; t.y++ {
			t.row()
		}
	}
	t.finish()

	var tile planes
	for c := range channels {
		tile = append(tile, gridOf(width, height, func(x, y int) int {
			switch p := t.pixels.at(x, y); {
			case t.palette != nil:
				return t.palette[p.value(0)][c]
			case t.levels[c] != nil:
				return t.levels[c][p.value(c)]
			default:
				return p.value(c)
			}
		}))
	}
	if channels >= 3 {
		tile[0], tile[1] = tile[1], tile[0]
	}
	return tile
}

func (t *losslessTile) read(c *losslessCounter) int {
	digit := t.digit(32768 + c.lean>>8)
	target := 8387584 * (1 - 2*digit)
	c.lean += (target - c.lean) >> (bitlen(c.seen+2) - 1)
	c.seen = min(c.seen+1, 510)
	return digit
}

func (t *losslessTile) unary(c []losslessCounter) int {
	ones := 0
	for ones < len(c) && t.read(&c[ones]) == 1 {
		ones++
	}
	return ones
}

func (t *losslessTile) number(c *[20]losslessCounter) int {
	k := t.unary(c[:])
	return 1<<k + t.bypass(k)
}

func (t *losslessTile) readPalette(channels int) {
	var counters [4][20]losslessCounter
	var previous [4]int
	t.palette = make([][]int, t.bypass(8)+1)
	for i := range t.palette {
		move := 0
		for c := range channels {
			sample := mod(previous[c]+move+unfold(t.number(&counters[c])-1), 1<<t.depth)
			move, previous[c] = sample-previous[c], sample
			t.palette[i] = append(t.palette[i], sample)
		}
	}
	t.limit = []int{len(t.palette) - 1}
}

func (t *losslessTile) readLevels(c int) {
	count := 1 << t.depth
	if t.bypass(1) == 1 {
		count = t.bypass(t.depth) + 1
		var counters [20]losslessCounter
		level, gap := -1, 1
		for range count {
			gap += unfold(t.number(&counters) - 1)
			level += gap
			must(gap >= 1 && level < 1<<t.depth, "levels rise and stay in range")
			t.levels[c] = append(t.levels[c], level)
		}
	}
	t.limit = append(t.limit, count-1)
}

// p is P(dx, dy).
func (t *losslessTile) p(dx, dy int) losslessPixel {
	x, y := t.x+dx, t.y+dy
	if x < 0 {
		x, y = 0, y-1
	}
	return t.pixels.at(min(x, t.pixels.width-1), y)
}

func (t *losslessTile) compass() (w, n, nw, ne, ww, nn losslessPixel) {
	return t.p(-1, 0), t.p(0, -1), t.p(-1, -1), t.p(1, -1), t.p(-2, 0), t.p(0, -2)
}

func (t *losslessTile) put(p losslessPixel) {
	t.pixels.set(t.x, t.y, p)
	t.x++
}

func (t *losslessTile) row() {
	for t.x = 0; t.x < t.pixels.width; {
		stretch := t.stretch()
		if stretch > 0 {
			length, w := t.runLength(stretch), t.p(-1, 0)
			for range length {
				t.put(losslessPixel{colour: w.colour, held: w.held})
			}
			if length == stretch {
				continue
			}
		}
		if t.graphic != nil {
			t.put(t.graphicPixel(stretch > 0))
		} else {
			t.put(t.filteredPixel(t.photoValue))
		}
	}
}

func (t *losslessTile) stretch() int {
	same := func(dx, dy int) bool { return t.p(dx, dy).colour == t.p(-1, 0).colour }
	flat := same(-2, 0) && same(0, -1) && same(-1, -1) && same(1, -1) && same(-2, -1) && same(-1, -2)
	i := 0
	for flat && i < min(255, t.pixels.width-t.x) && same(i+2, -1) && same(i, -2) {
		i++
	}
	return i
}

func (t *losslessTile) runLength(stretch int) int {
	if t.read(t.whole.at(bitlen(stretch), is(t.p(-1, 0).way != 0)+is(t.p(0, -1).way != 0))) == 1 {
		return stretch
	}
	length := 0
	for i := bitlen(stretch-1) - 1; i >= 0; i-- {
		if length+1<<i < stretch {
			length += t.read(t.breaks.at(is(length > 0), i)) << i
		}
	}
	return length
}

// green is what held[c] lacks of value[c].
func (t *losslessTile) green(p losslessPixel, c int) int {
	return p.value(0) * is(len(t.limit) >= 3 && (c == 1 || c == 2))
}

func (t *losslessTile) photoValue(e estimate) int {
	lean := e.exact - 16*e.rounded
	class, direction := is(abs(lean) >= 4), 1-2*is(lean >= 0)
	switch e.rounded {
	case 0:
		class, direction = 2, -1
	case t.limit[e.c]:
		class, direction = 2, 1
	}
	counters := t.photo.at(e.c, e.level, class)
	rank := t.unary(counters.more[:])
	if rank == 12 {
		rank += t.number(&t.escape) - 1
	}
	if shift := max(e.level-8, 0) / 4; shift > 0 {
		d := t.read(&counters.half[min(rank, 3)])
		rank = (2*rank+d)<<(shift-1) + t.bypass(shift-1)
	}
	return e.rounded + direction*unfold(rank%(1<<32))
}
