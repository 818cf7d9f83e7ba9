package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/words"
)

// stream writes digits or reads them.
type stream struct {
	decoding bool
	corrupt  bool
	encoder  words.Encoder
	decoder  words.Decoder
	observer *observer // nil unless the decoder is probed
}

func (s *stream) failed() bool { return s.corrupt || s.decoder.Overrun() }

func (s *stream) digit(digit uint32, w words.Weight, role inspect.Role) uint32 {
	switch {
	case !s.decoding:
		s.encoder.Put(digit, w)
		return digit
	case s.observer != nil:
		return s.observer.read(w, role)
	default:
		return s.decoder.Get(w)
	}
}

// counted codes a digit with the weight of c, and teaches it to c.
func (s *stream) counted(digit uint32, c *counter, role inspect.Role) uint32 {
	digit = s.digit(digit, c.weight(), role)
	c.learn(digit)
	return digit
}

// field codes the low width bits of value at even odds, top bit first.
func (s *stream) field(value uint32, width int, role inspect.Role) uint32 {
	var coded uint32
	for i := width - 1; i >= 0; i-- {
		coded = coded<<1 | s.digit(value>>i&1, words.Even, role)
	}
	return coded
}

// heights has a counter for each digit of a bit length in unary.
type heights [20]counter

// number codes a value of at least 1: its bit length in unary, then the bits under the top one.
func (s *stream) number(value uint32, h *heights, role inspect.Role) uint32 {
	width := s.unary(uint32(bits.Len32(value>>1)), h[:], role)
	return 1<<width | s.field(value, int(width), role)
}

// unary codes value as that many ones and a zero, each with its own counter, and stops when the counters run out.
func (s *stream) unary(value uint32, counters []counter, role inspect.Role) uint32 {
	if s.decoding && s.observer == nil {
		return readUnary(&s.decoder, counters)
	}
	for i := range counters {
		if s.counted(digitOf(value > uint32(i)), &counters[i], role) == 0 {
			return uint32(i)
		}
	}
	return uint32(len(counters))
}

// readUnary is the plain decoder's unary. Most digits of a photo pass here, so it spells out Decoder.Get.
func readUnary(d *words.Decoder, counters []counter) uint32 {
	for i := range counters {
		if d.Size == 0 {
			d.Open()
		}
		c := &counters[i]
		split := c.weight().Split(d.Size)
		if d.Rest <= split {
			d.Size = split
			c.learn(0)
			return uint32(i)
		}
		d.Rest, d.Size = d.Rest-split-1, d.Size-split-1
		c.learn(1)
	}
	return uint32(len(counters))
}

func digitOf(yes bool) uint32 {
	if yes {
		return 1
	}
	return 0
}

// counter learns the odds of a digit, quickly at first and then ever more slowly. Its zero value is even odds.
type counter struct {
	lean int32 // the probability of a 0 less one half, in units of 2^-24
	seen int32
}

func (c *counter) weight() words.Weight { return words.Weight(c.lean>>8 + 1<<15) }

func (c *counter) learn(digit uint32) {
	const slowest = 510         // digits seen, from which on a step is 1/512 of the way
	const reach = 1<<23 - 1<<10 // keeps the weight off 0 and 65536
	target := reach - 2*reach*int32(digit)
	c.lean += (target - c.lean) >> (bits.Len32(uint32(c.seen+2)) - 1)
	c.seen = min(c.seen+1, slowest)
}
