package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

const (
	memories     = 4
	sources      = memories + 3
	wideMemories = 1<<(memories-1) - 1 // as a set: all but the one of two neighbours
	maxStreak    = 3
	photoNovelty = 224 // of 255
)

// graphicModel first offers whole colours as guesses, and codes a literal only when they all miss.
type graphicModel struct {
	mixer
	memories     [memories][]memory
	memoryShift  int
	matchModel   [maxStreak + 1][4][byValue + 1][byValue + 1]counter
	guessWeights [sources][2]mixerWeights
	valueWeights [maxChannels][valueQuestions]mixerWeights
	followers    [maxChannels][1 << followerBits]uint16
}

// memory is the colour that last followed a neighbourhood.
type memory struct {
	colour colour
	check  uint32
	streak int32 // how many times running it was right
}

func newGraphicModel(pixels int) *graphicModel {
	m := new(graphicModel)
	size := min(max(bits.Len(uint(pixels-1)), 12), 20)
	m.init(size - 1)
	m.memoryShift = 64 - (size - 4)
	for i := range m.memories {
		m.memories[i] = make([]memory, 1<<(size-4))
	}
	return m
}

// surroundings hashes ever smaller neighbourhoods of x.
func (s *scanner) surroundings(x int) (h [memories]hash) {
	row, above, above2, above3 := s.row.colours, s.above.colours, s.above2.colours, s.above3.colours
	h[3] = hash(0).with(row[x-1]).with(above[x])
	h[2] = h[3].with(above[x-1]).with(above[x+1])
	h[1] = h[2].with(row[x-2]).with(above2[x]).with(above[x+2]).with(above[x-2]).with(above2[x+1]).with(above2[x-1])
	h[0] = h[1].with(row[x-3]).with(row[x-4]).with(above[x+3]).with(above[x-3]).with(above[x+4]).
		with(above2[x+2]).with(above2[x-2]).with(above3[x]).with(above3[x-2]).with(above3[x+2]).with(above2[x+4]).with(above2[x-4])
	return h
}

// offers are the colours that a pixel's sources propose.
type offers struct {
	colours [sources]colour
	open    uint32 // a bit for each source whose colour is yet to be asked about
	streaks int32  // the state of each memory, as a number in base 5
}

// backers returns the open sources that propose c.
func (o *offers) backers(c colour) uint32 {
	var set uint32
	for i, offer := range &o.colours {
		set |= digitOf(offer == c) << i
	}
	return set & o.open
}

// codeGraphicPixel codes the pixel at x. After a broken run it is known to differ from its left neighbour.
func (s *scanner) codeGraphicPixel(x int, broken bool) {
	m := s.graphic
	around := s.surroundings(x)
	widest := &m.memories[0][around[0]>>(m.memoryShift&63)]
	match := widest.check == around[0].check() && !broken
	if match && s.codeMatch(x, widest) {
		return
	}
	o := offers{open: 1<<sources - 1<<memories}
	copy(o.colours[memories:], []colour{s.row.colours[x-1], s.above.colours[x], s.above.colours[x+1]})
	var slots [memories]*memory
	for i, h := range around {
		slots[i] = &m.memories[i][h>>(m.memoryShift&63)]
		o.streaks *= 5
		if slots[i].check == h.check() {
			o.colours[i] = slots[i].colour
			o.open |= 1 << i
			o.streaks += 1 + slots[i].streak
		}
	}

	if match {
		o.open &^= o.backers(widest.colour)
	}

	// Where every colour is new, as in a photo on a page, the photo model does as well and is much faster.
	novelty := (int32(s.row.novelty[x-1]) + int32(s.above.novelty[x+1])) / 2
	if novelty >= photoNovelty && o.open&wideMemories == 0 && !s.indexed {
		s.codePhotoPixel(x)
	} else if !s.codeGuesses(x, o, &around, broken) {
		s.literal(x)
	}

	coded := s.row.colours[x]
	novelty -= novelty >> 3
	if o.backers(coded) == 0 {
		novelty += 31
	}
	s.row.novelty[x] = uint8(novelty)
	for i, slot := range slots {
		if check := around[i].check(); slot.check == check && slot.colour == coded {
			slot.streak = min(slot.streak+1, maxStreak)
		} else {
			*slot = memory{colour: coded, check: check}
		}
	}
}

// codeMatch asks about the memory of the widest neighbourhood, with a single counter: most pixels of text end here.
func (s *scanner) codeMatch(x int, known *memory) bool {
	c := known.colour
	like := digitOf(c == s.row.colours[x-1]) | digitOf(c == s.above.colours[x])<<1
	odds := &s.graphic.matchModel[known.streak][like][s.row.ways[x-1]][s.above.ways[x+1]]
	if s.counted(digitOf(s.row.colours[x] == c), odds, inspect.RoleGuess) == 0 {
		return false
	}
	known.streak = min(known.streak+1, maxStreak)
	s.adopt(x, c, byFirstGuess)
	s.row.novelty[x] = 0
	return true
}

func (h hash) check() uint32 { return uint32(h>>16) | 1 }

// codeGuesses asks about each offered colour in turn, and reports whether one was right.
func (s *scanner) codeGuesses(x int, o offers, around *[memories]hash, broken bool) bool {
	m := s.graphic
	left, up, upLeft := s.row.colours[x-1], s.above.colours[x], s.above.colours[x-1]
	if broken {
		o.open &^= o.backers(left)
	}
	shape := int32(digitOf(left == upLeft) | digitOf(up == upLeft)<<1 | digitOf(up == s.above.colours[x+1])<<2 |
		digitOf(left == up)<<3 | digitOf(left == s.row.colours[x-2])<<4 | digitOf(up == s.above2.colours[x])<<5 | digitOf(broken)<<6)
	ways := int32(s.row.ways[x-1] | s.above.ways[x]<<2 | s.above.ways[x+1]<<4 | s.above.ways[x-1]<<6)
	for asked := int32(0); o.open != 0; asked++ {
		source := int32(bits.TrailingZeros32(o.open))
		guess := o.colours[source]
		backers, later := int32(o.backers(guess)), min(asked, 1)
		m.contexts = [mixedContexts]hash{
			of(1, backers, int32(o.open), asked),
			of(2, backers, o.streaks, later),
			of(3, backers, shape, later),
			of(4, source, ways, later),
			of(5, backers, s.nearness(x, guess), later),
			of(6, later, 0, 0).with(guess).with(left),
			of(7, later, 0, 0).with(guess).with(up),
			of(8, later, ways&15, source).with(guess),
			(around[3] + hash(later)).with(guess),
			(around[2] + hash(later)).with(guess),
		}
		if s.mixed(digitOf(s.row.colours[x] == guess), &m.mixer, 0, &m.guessWeights[source][later], inspect.RoleGuess) == 1 {
			s.adopt(x, guess, byFirstGuess+way(later))
			return true
		}
		o.open &^= uint32(backers)
	}
	return false
}

// nearness says how far a guess lies from the plane through three neighbours, and how steep that is.
func (s *scanner) nearness(x int, guess colour) int32 {
	left, up, upLeft := s.row.values[x-1][0], s.above.values[x][0], s.above.values[x-1][0]
	off := bits.Len32(uint32(abs(guess.value(0) - left - up + upLeft)))
	return int32(off<<5 | bits.Len32(uint32(abs(left-upLeft)+abs(up-upLeft))))
}

// adopt records a rightly guessed colour.
func (s *scanner) adopt(x int, c colour, how way) {
	s.row.colours[x], s.row.ways[x] = c, how
	for channel := range s.channels {
		s.row.values[x][channel] = c.value(channel) - c.value(0)&s.greenMask[channel]
		s.row.errors[x][channel] = (s.row.errors[x-1][channel] + s.above.errors[x][channel]) >> 2
	}
}
