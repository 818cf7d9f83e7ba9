package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

const (
	memories = 4
	sources  = memories + 3
)

// graphicModel first offers whole colours as guesses, and spells out a pixel only when they all miss.
type graphicModel struct {
	mixer
	memories    [memories][]memory
	memoryShift int
	guessBlends [sources][2]blend
	valueBlends [maxChannels][valueQuestions]blend
	followers   [maxChannels][1 << followerBits]uint16
}

// memory is the colour that last followed a neighbourhood.
type memory struct {
	colour colour
	check  uint32
	streak uint32 // how many times running it was right, up to 3
}

func newGraphicModel(pixels int) *graphicModel {
	m := new(graphicModel)
	size := min(max(bits.Len(uint(pixels-1)), 12), 20)
	m.init(size + int(P[16]))
	size += int(P[17])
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

// codeGraphicPixel codes the pixel at x. After a broken run it is known to differ from its left neighbour.
func (s *scanner) codeGraphicPixel(x int, broken bool) {
	m := s.graphic
	around := s.surroundings(x)
	var (
		slots   [memories]*memory
		offers  [sources]colour
		open    uint32 // a bit for each source whose colour is yet to be asked about
		streaks int32
	)
	for i, h := range around {
		slots[i] = &m.memories[i][h>>(m.memoryShift&63)]
		streaks *= 5
		if slots[i].check == uint32(h>>16)|1 {
			offers[i], open = slots[i].colour, open|1<<i
			streaks += 1 + int32(slots[i].streak)
		}
	}
	left, up := s.row.colours[x-1], s.above.colours[x]
	upLeft, upRight := s.above.colours[x-1], s.above.colours[x+1]
	offers[memories], offers[memories+1], offers[memories+2] = left, up, upRight
	open |= 7 << memories
	backers := func(c colour) (set uint32) {
		for i, offer := range &offers {
			set |= digitOf(offer == c) << i
		}
		return set & open
	}
	if broken {
		open &^= backers(left)
	}
	shape := int32(digitOf(left == upLeft) | digitOf(up == upLeft)<<1 | digitOf(up == upRight)<<2 | digitOf(left == up)<<3 |
		digitOf(left == s.row.colours[x-2])<<4 | digitOf(up == s.above2.colours[x])<<5 | digitOf(broken)<<6)
	ways := int32(s.row.ways[x-1] | s.above.ways[x]<<2 | s.above.ways[x+1]<<4 | s.above.ways[x-1]<<6)

	coded, how := s.row.colours[x], byValue
	for asked := int32(0); open != 0; asked++ {
		source := bits.TrailingZeros32(open)
		guess := offers[source]
		set := int32(backers(guess))
		near := s.nearness(x, guess)
		later := min(asked, 1)
		m.contexts = [mixedContexts]hash{
			of(1, set, int32(open), asked),
			of(2, set, streaks, later),
			of(3, set, shape, later),
			of(4, int32(source), ways, later),
			of(5, set, near, later),
			of(6, later, 0, 0).with(guess).with(left),
			of(7, later, 0, 0).with(guess).with(up),
			(around[3] + hash(later)).with(guess),
			(around[2] + hash(later)).with(guess),
			of(8, later, ways&15, int32(source)).with(guess),
		}
		if s.mixed(digitOf(coded == guess), &m.mixer, 0, &m.guessBlends[source][later], inspect.RoleGuess) == 1 {
			coded, how = guess, byFirstGuess+way(later)
			break
		}
		open &^= uint32(set)
	}
	if how == byValue {
		coded = s.spell(x, around[3])
	} else {
		s.adopt(x, coded)
	}
	s.row.colours[x], s.row.ways[x] = coded, how

	for i, slot := range slots {
		if check := uint32(around[i]>>16) | 1; slot.check == check && slot.colour == coded {
			slot.streak = min(slot.streak+1, 3)
		} else {
			*slot = memory{colour: coded, check: check}
		}
	}
}

// nearness says how far a guess lies from the plane through three neighbours, and how steep that is.
func (s *scanner) nearness(x int, guess colour) int32 {
	left, up, upLeft := s.row.values[x-1][0], s.above.values[x][0], s.above.values[x-1][0]
	off := bits.Len32(uint32(abs(guess.value(0) - left - up + upLeft)))
	return int32(off<<5 | bits.Len32(uint32(abs(left-upLeft)+abs(up-upLeft))))
}

// adopt records a rightly guessed colour.
func (s *scanner) adopt(x int, c colour) {
	for channel := range s.channels {
		s.row.values[x][channel] = c.value(channel) - c.value(0)&s.greenMask[channel]
		s.row.errors[x][channel] = (s.row.errors[x-1][channel] + s.above.errors[x][channel]) * (6 + P[18]) >> 4
	}
}
