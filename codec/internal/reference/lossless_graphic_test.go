package reference

// docs/format/lossless.md: Hashes and mixed digits, and graphic pixels.

import (
	"math/bits"
	"sort"
)

func with(h uint64, values ...uint64) uint64 {
	for _, v := range values {
		h = ((h ^ h>>32) + v + 1) * 0x9E3779B97F4A7C15
	}
	return h
}

func of(id, a, b, c int) uint64 {
	u := func(v int) uint64 { return uint64(uint32(v)) }
	return with(uint64(id), u(a)+u(b)<<20+u(c)<<40)
}

var squashes = func() (table [2048]int) {
	a := uint64(1 << 32)
	for i := range table {
		table[i] = int(min(1<<48/(1<<32+a), 65535))
		a = (a * 4271771996) >> 32
	}
	return table
}()

func squash(i int) int {
	if i < 0 {
		return 65536 - squashes[-i]
	}
	return squashes[i]
}

func stretchOdds(j int) int {
	return sort.Search(4095, func(i int) bool { return squash(i-2047) >= 16*j+8 }) - 2047
}

type (
	contexts     [10]uint64
	mixerWeights [10][4]int
	cell         struct{ p, seen, check int }

	memory struct {
		colour uint64
		check  uint32
		streak int
	}

	literalModel struct {
		zero, sign, top, lower mixerWeights
		height                 [4]mixerWeights
		follower               [4096]int // F
	}
)

type graphicTables struct {
	size          int
	cells         []cell
	memories      table[memory]
	match         table[losslessCounter]
	guess         [7][2]mixerWeights
	literalModels [4]literalModel
}

func newGraphicTables(pixels int) *graphicTables {
	size := clamp(bitlen(pixels-1), 12, 20)
	return &graphicTables{size: size, cells: make([]cell, 1<<(size-1)), memories: table[memory]{}, match: table[losslessCounter]{}}
}

func (t *losslessTile) mixed(h contexts, question int, b *mixerWeights) int {
	var (
		numbers, odds [10]int
		copies        [10]cell
		w             [10]*int
	)
	g, sum := t.graphic, 0
	for i := range h {
		numbers[i] = (int(h[i]>>(65-g.size)) + question) % len(g.cells)
		c := g.cells[numbers[i]]
		if check := int((h[i]>>36 | 1) & 255); c.check != check {
			c = cell{p: 32768, check: check}
		}
		copies[i], odds[i], w[i] = c, stretchOdds(c.p>>4), &b[i][is(c.seen > 1)+is(c.seen > 3)+is(c.seen > 15)]
		sum += (*w[i] + 12288) * odds[i]
	}
	z := squash(clamp(sum>>16, -2047, 2047))
	digit := t.digit(z)
	target := 65535 * (1 - digit)
	for i, c := range copies {
		*w[i] += ((target-z)*odds[i] + 16384) >> 15
		c.p += ((target - c.p) * (65536 / (2*c.seen + 3))) >> 15
		c.seen = min(c.seen+1, 255)
		g.cells[numbers[i]] = c
	}
	return digit
}

// sources are the colours on offer for a pixel, and the memories behind the first four.
type sources struct {
	a        [4]uint64
	memories [4]*memory
	colours  [7]uint64
	open     int
}

func (s *sources) check(i int) uint32  { return uint32(s.a[i]>>16) | 1 }
func (s *sources) matches(i int) bool  { return s.memories[i].check == s.check(i) }
func (s *sources) close(colour uint64) { s.open &^= s.backers(colour) }

func (s *sources) backers(colour uint64) int {
	set := 0
	for i, offered := range s.colours {
		set |= is(offered == colour) << i
	}
	return set & s.open
}

func (t *losslessTile) sources() sources {
	p := func(dx, dy int) uint64 { return t.p(dx, dy).colour }
	s := sources{colours: [7]uint64{4: p(-1, 0), 5: p(0, -1), 6: p(1, -1)}, open: 0b1110000}
	s.a[3] = with(0, p(-1, 0), p(0, -1))
	s.a[2] = with(s.a[3], p(-1, -1), p(1, -1))
	s.a[1] = with(s.a[2], p(-2, 0), p(0, -2), p(2, -1), p(-2, -1), p(1, -2), p(-1, -2))
	s.a[0] = with(s.a[1], p(-3, 0), p(-4, 0), p(3, -1), p(-3, -1), p(4, -1), p(2, -2), p(-2, -2),
		p(0, -3), p(-2, -3), p(2, -3), p(4, -2), p(-4, -2))
	for i, a := range s.a {
		s.memories[i] = t.graphic.memories.at(i, int(a>>(68-t.graphic.size)))
		s.colours[i] = s.memories[i].colour
		s.open |= is(s.matches(i)) << i
	}
	return s
}

func (t *losslessTile) graphicPixel(broken bool) losslessPixel {
	w, n, ne := t.p(-1, 0), t.p(0, -1), t.p(1, -1)
	s := t.sources()
	if m := s.memories[0]; s.matches(0) && !broken {
		if t.read(t.graphic.match.at(m.streak, is(m.colour == w.colour)+2*is(m.colour == n.colour), w.way, ne.way)) == 1 {
			m.streak = min(m.streak+1, 3)
			return t.guessed(m.colour, 1)
		}
		s.close(m.colour)
	}

	var p losslessPixel
	v := (w.novelty + ne.novelty) / 2
	if v >= 224 && t.palette == nil && s.open&0b111 == 0 {
		p = t.filteredPixel(t.photoValue)
	} else {
		p = t.guessOrLiteral(s, broken)
	}
	p.novelty = v - v>>3 + 31*is(s.backers(p.colour) == 0)

	for i, m := range s.memories {
		if s.matches(i) && m.colour == p.colour {
			m.streak = min(m.streak+1, 3)
		} else {
			*m = memory{colour: p.colour, check: s.check(i)}
		}
	}
	return p
}

func (t *losslessTile) guessed(colour uint64, way int) losslessPixel {
	p := losslessPixel{colour: colour, way: way}
	for c := range t.limit {
		p.held[c] = p.value(c) - t.green(p, c)
		p.errors[c] = (t.p(-1, 0).errors[c] + t.p(0, -1).errors[c]) >> 2
	}
	return p
}

// guessOrLiteral closes colours in its own copy of the sources.
func (t *losslessTile) guessOrLiteral(s sources, broken bool) losslessPixel {
	w, n, nw, ne, ww, nn := t.compass()
	if broken {
		s.close(w.colour)
	}
	streaks := 0
	for i, m := range s.memories {
		streaks = 5*streaks + (1+m.streak)*is(s.matches(i))
	}
	same := func(a, b losslessPixel) int { return is(a.colour == b.colour) }
	shape := same(w, nw) + 2*same(n, nw) + 4*same(n, ne) + 8*same(w, n) + 16*same(w, ww) + 32*same(n, nn) + 64*is(broken)
	ways := w.way + 4*n.way + 16*ne.way + 64*nw.way

	for asked := 0; s.open != 0; asked++ {
		source := bits.TrailingZeros(uint(s.open))
		g, later := s.colours[source], min(asked, 1)
		b := s.backers(g)
		near := 32*bitlen(abs(int(g&65535)-w.value(0)-n.value(0)+nw.value(0))) +
			bitlen(abs(w.value(0)-nw.value(0))+abs(n.value(0)-nw.value(0)))
		h := contexts{
			of(1, b, s.open, asked),
			of(2, b, streaks, later),
			of(3, b, shape, later),
			of(4, source, ways, later),
			of(5, b, near, later),
			with(of(6, later, 0, 0), g, w.colour),
			with(of(7, later, 0, 0), g, n.colour),
			with(of(8, later, ways&15, source), g),
			with(s.a[3]+uint64(later), g),
			with(s.a[2]+uint64(later), g),
		}
		if t.mixed(h, 0, &t.graphic.guess[source][later]) == 1 {
			return t.guessed(g, 1+later)
		}
		s.close(g)
	}

	before := 0
	return t.filteredPixel(func(e estimate) (value int) {
		value, before = t.literal(e, before)
		return value
	})
}

func coarse(v int) int {
	e := max(bitlen(abs(v))-2, 0)
	return 2*(2*e+abs(v)>>e) + is(v < 0)
}

func (t *losslessTile) literal(e estimate, before int) (value, d int) {
	w, n, nw, ne, _, _ := t.compass()
	c, known, green := e.c, e.known.colour, t.green(e.known, e.c)
	left, up := w.held[c]+green, n.held[c]+green
	plane := left + up - (nw.held[c] + green)
	median := clamp(plane, min(left, up), max(left, up))
	centre, other := median, ne.held[0]
	if c > 0 {
		centre, other = t.followEdge(c, e.known.value(0)), median
	}

	s := &t.graphic.literalModels[c]
	follower := &s.follower[with(0, known)>>52]
	id := 16 * (c + 1)
	d = t.difference(s, contexts{
		of(id, e.level/2, coarse((e.exact-16*centre)>>2), 0),
		of(id+1, coarse(left-centre), coarse(up-centre), 0),
		of(id+2, coarse(other-centre), coarse(before), 0),
		of(id+3, coarse(plane-centre), e.level/4, 0),
		with(of(id+4, centre, 0, 0), known),
		with(of(id+5, centre, 0, 0), known, w.colour),
		with(of(id+6, centre, 0, 0), known, n.colour),
		of(id+7, *follower-centre, 0, 0),
		of(id+8, other-centre, 0, 0),
		of(id+9, coarse(e.rounded-centre), w.way, n.way),
	})
	*follower = centre + d
	return centre + d, d
}

func (t *losslessTile) followEdge(c, first int) int {
	w, n, nw, ne, ww, nn := t.compass()
	low, high := w, w
	for _, p := range []losslessPixel{n, nw, ne, ww, nn} {
		if p.value(0) < low.value(0) {
			low = p
		}
		if p.value(0) > high.value(0) {
			high = p
		}
	}
	moved := first - low.value(0)
	if span := high.value(0) - low.value(0); span > 0 {
		moved = (2*moved*(high.value(c)-low.value(c))/span + 1) >> 1
	}
	return clamp(low.value(c)+moved, 0, t.limit[c])
}

func (t *losslessTile) difference(s *literalModel, h contexts) int {
	if t.mixed(h, 0, &s.zero) == 0 {
		return 0
	}
	negative := t.mixed(h, 1, &s.sign)
	k := 0
	for k < 15 && t.mixed(h, 2+2*k+negative, &s.height[min(k, 3)]) == 1 {
		k++
	}
	m, b := 1, &s.top
	for range k {
		m = 2*m + t.mixed(h, 32*m+2*k+negative, b)
		b = &s.lower
	}
	return m * (1 - 2*negative)
}
