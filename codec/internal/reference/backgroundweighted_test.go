package reference

// docs/format/background.md: background-weighted.

import "image"

type frameCounter struct{ lean, seen int }

type frameChannel struct {
	now, old grid[int]
	miss     grid[int]
	changed  grid[bool] // by block
	step     int
	level    int
	lead     *frameChannel
	counters map[string]table[frameCounter]
}

func (c *frameChannel) counter(name string, indices ...int) *frameCounter {
	if c.counters[name] == nil {
		c.counters[name] = table[frameCounter]{}
	}
	return c.counters[name].at(indices...)
}

type frameTile struct {
	*words
	key   bool
	green *frameChannel
}

type framePlan struct {
	area                              image.Rectangle
	reference, median, gw, gn, energy int
}

// decodeBackgroundWeighted takes an old of zeros for a key frame.
func decodeBackgroundWeighted(h header, data []byte, old planes, key bool) planes {
	t := &frameTile{words: newWords(data, h.wordLength), key: key}
	width, height := old[0].width, old[0].height
	var tile planes
	var channels []*frameChannel
	for c, plane := range old {
		tile = append(tile, plane.cut(0, 0, width, height))
		channels = append(channels, &frameChannel{
			now: tile[c], old: plane, step: h.thresholdOf(c) + 1,
			miss:     newGrid[int](width, height),
			changed:  newGrid[bool](ceilDiv(width, 8), ceilDiv(height, 8)),
			counters: map[string]table[frameCounter]{},
		})
	}
	fine := t.bypass(1) == 1
	if h.colours() == 3 {
		red, green, blue := channels[0], channels[1], channels[2]
		channels[0], channels[1] = green, red
		t.green, red.lead, blue.lead = green, green, red
		if fine {
			red.step, blue.step = 1, 1
		}
	}

	for row := range ceilDiv(height, 8) {
		for column := range ceilDiv(width, 8) {
			earlier := 0
			for _, c := range channels {
				around := is(c.changed.at(column-1, row)) + is(c.changed.at(column, row-1))
				if key || t.read(c.counter("changed", around, earlier)) == 1 {
					c.changed.set(column, row, true)
					earlier++
					t.block(c, image.Rect(8*column, 8*row, min(8*column+8, width), min(8*row+8, height)))
				}
			}
		}
	}
	t.finish()
	return tile
}

func (t *frameTile) read(c *frameCounter) int {
	digit := t.digit(32768 + c.lean)
	target := 32704 * (1 - 2*digit)
	c.lean += ((target-c.lean)*(32768/(c.seen+2)) + 16384) >> 15
	c.seen = min(c.seen+1, 127)
	return digit
}

func (t *frameTile) field(c *frameChannel, k int, name string, indices ...int) int {
	n := 1
	for range k {
		n = 2*n + t.read(c.counter(name, append(indices, n)...))
	}
	return n - 1<<k
}

func (t *frameTile) block(c *frameChannel, area image.Rectangle) {
	p := framePlan{area: area, reference: t.field(c, 2, "reference")}
	if c.lead == nil {
		p.reference &^= 2
	}
	p.median = t.read(c.counter("median", p.reference))
	if p.median == 0 {
		p.gw = t.field(c, 3, "gain", p.reference&1, 0) - 3
		p.gn = t.field(c, 3, "gain", p.reference&1, 1+is(p.gw == 0)) - 3
	}
	c.level = t.field(c, 3, "energy", c.level)
	p.energy = [8]int{0, 2, 5, 9, 16, 30, 60, 130}[c.level]

	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			predicted := t.predict(c, p, x, y)
			c.now.set(x, y, t.sample(c, c.context(p, x, y), x, y, predicted))
			c.miss.set(x, y, ((c.now.at(x, y)-predicted)*(2048/c.step))>>8)
		}
	}
}

func (t *frameTile) predict(c *frameChannel, p framePlan, x, y int) int {
	base := func(x, y int) int {
		switch p.reference {
		case 1:
			return c.old.at(x, y)
		case 2:
			return t.green.now.at(x, y)
		case 3:
			return c.old.at(x, y) + t.green.now.at(x, y) - t.green.old.at(x, y)
		}
		return 0
	}
	rest := func(x, y int) int { return c.now.at(x, y) - base(x, y) }
	w, n, corner := rest(x-1, y), rest(x, y-1), rest(x-1, y-1)
	filter := (4*(p.gw*w+p.gn*n) - p.gw*p.gn*corner + 8) >> 4
	if p.median == 1 {
		filter = clamp(w+n-corner, min(w, n), max(w, n))
	}
	return clamp(base(x, y)+filter, 0, 255)
}

type frameContext struct{ activity, tendency, pair, lead int }

func (c *frameChannel) context(p framePlan, x, y int) frameContext {
	miss := func(x, y int) int {
		if !image.Pt(x, y).In(p.area) {
			return p.energy
		}
		return c.miss.at(x, y)
	}
	mw, mn, mc, me := miss(x-1, y), miss(x, y-1), miss(x-1, y-1), miss(x+1, y-1)
	v := (2*(abs(mw)+abs(mn))+abs(mc)+abs(me)+4*p.energy)>>3 + 2
	h := bitlen(v) - 2
	context := frameContext{activity: min(2*h+(v>>h)&1, 13), tendency: sign(mw + mn), pair: is(x%2 == 0 && y%2 == 0)}
	if c.lead != nil && c.lead.changed.at(x/8, y/8) {
		context.lead = min((abs(c.lead.miss.at(x, y))+4)>>3, 2)
	}
	return context
}

func (t *frameTile) sample(c *frameChannel, in frameContext, x, y, predicted int) int {
	k := -1024
	if !t.key {
		k = floorDiv(c.old.at(x, y)-predicted+c.step/2, c.step)
		around := is(c.now.at(x-1, y) != c.old.at(x-1, y)) + is(c.now.at(x, y-1) != c.old.at(x, y-1))
		if t.read(c.counter("mask", min(abs(k), 2), around, in.lead, in.pair, in.activity/2)) == 0 {
			return c.old.at(x, y)
		}
	}
	turn := 1 - 2*is(k > 0)
	if k != 0 && t.read(c.counter("zero", in.lead, in.pair, in.activity)) == 0 {
		return predicted
	}
	negative := t.read(c.counter("sign", min(abs(k), 2), 1+turn*in.tendency))
	height := 0
	for height < 7 && t.read(c.counter("higher", in.activity, height)) == 1 {
		height++
	}
	q := 1
	if height > 0 {
		q = (2+t.read(c.counter("second", in.activity, height)))<<(height-1) + t.bypass(height-1)
	}
	q *= 1 - 2*negative
	if k != 0 && q <= -abs(k) {
		q--
	}
	return clamp(predicted+turn*q*c.step, 0, 255)
}
