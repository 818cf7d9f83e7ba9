package repack

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/jpeg"
)

// observer follows a stream, and codes its digits for it.
type observer interface {
	enter(s *stream, component, x, y int)
	// digit codes one digit. lane is -1 for one at even odds.
	digit(s *stream, r rows, lane int, digit uint32) uint32
	leave(s *stream, b *jpeg.Block)
}

// stream writes or reads digits. The syntax is written once for both: it takes the value to write,
// and returns the value that stands in the data.
type stream struct {
	reading  bool
	encoder  words.Encoder
	decoder  words.Decoder
	observer observer
	role     inspect.Role
	cell     int // in zigzag order, or -1
}

func (r rows) weight(lane int) words.Weight {
	step := (r.a[lane]+r.b[lane]+r.c[lane])>>oddsShift + oddsLimit
	if uint32(step) >= 2*oddsLimit {
		step = ^(step >> 31)
	}
	return squash[step&(2*oddsLimit-1)]
}

// learn moves each row in proportion to the surprise.
func (r rows) learn(lane int, w words.Weight, digit uint32) {
	step := (1<<16 + 1<<(learnShift-1) - int32(digit)<<16 - int32(w)) >> learnShift
	r.a[lane] += step
	r.b[lane] += step
	r.c[lane] += step
}

// digit codes one digit with a lane of the rows. It steps the word coder itself, which a call would slow.
func (s *stream) digit(r rows, lane int, digit uint32) uint32 {
	lane &= lanes - 1
	w := r.weight(lane)
	switch d, e := &s.decoder, &s.encoder; {
	case s.observer != nil || s.reading && d.Size == 0:
		return s.plainDigit(r, lane, digit)
	case s.reading:
		split := w.Split(d.Size)
		_, one := bits.Sub64(split, d.Rest, 0)
		d.Rest, d.Size, digit = d.Rest-(split+1)&-one, split+(d.Size-2*split-1)&-one, uint32(one)
		r.learn(lane, w, digit)
	default:
		r.learn(lane, w, digit)
		split, one := w.Split(e.Size), uint64(digit)
		if e.Low, e.Size = e.Low+(split+1)&-one, split+(e.Size-2*split-1)&-one; e.Size == 0 {
			e.Close()
		}
	}
	return digit
}

func (s *stream) plainDigit(r rows, lane int, digit uint32) uint32 {
	w := r.weight(lane)
	if s.observer != nil {
		digit = s.observer.digit(s, r, lane, digit)
	} else {
		digit = s.decoder.Get(w)
	}
	r.learn(lane, w, digit)
	return digit
}

func (s *stream) bypass(digit uint32) uint32 {
	switch {
	case s.observer != nil:
		return s.observer.digit(s, rows{}, -1, digit)
	case s.reading:
		return s.decoder.Get(words.Even)
	}
	s.encoder.Put(digit, words.Even)
	return digit
}

// The lanes of a magnitude: up to tallLane for its bit length, and then for the two bits under its top one.
const (
	tallLane   = 8
	secondLane = 9
	thirdLane  = 14
	maxLength  = 16
)

// length codes a bit length in unary, from one that is known to be reached. Most digits pass here.
func (s *stream) length(r rows, value uint32, length int) int {
	switch {
	case s.observer != nil:
		s.role = inspect.RoleHeight
		for length < maxLength && s.digit(r, min(length, tallLane), min(value>>length, 1)) == 1 {
			length++
		}
	case s.reading:
		for d := &s.decoder; length < maxLength; length++ {
			if d.Size == 0 {
				d.Open()
			}
			lane := min(length, tallLane) & (lanes - 1)
			w := r.weight(lane)
			split := w.Split(d.Size)
			if d.Rest <= split {
				d.Size = split
				r.learn(lane, w, 0)
				break
			}
			d.Rest, d.Size = d.Rest-split-1, d.Size-split-1
			r.learn(lane, w, 1)
		}
	default:
		for e := &s.encoder; length < maxLength; length++ {
			lane := min(length, tallLane) & (lanes - 1)
			w := r.weight(lane)
			split := w.Split(e.Size)
			if value>>(length&31) == 0 {
				r.learn(lane, w, 0)
				if e.Size = split; split == 0 {
					e.Close()
				}
				break
			}
			r.learn(lane, w, 1)
			if e.Low, e.Size = e.Low+split+1, e.Size-split-1; e.Size == 0 {
				e.Close()
			}
		}
	}
	return length
}

// magnitude codes the bits under the top one of a value of this length.
func (s *stream) magnitude(r rows, value uint32, length int) uint32 {
	if length < 2 {
		return uint32(length)
	}
	return s.lowerBits(r, value, length)
}

func (s *stream) lowerBits(r rows, value uint32, length int) uint32 {
	s.role = inspect.RolePlane
	found := 2 | s.digit(r, secondLane+min(length-2, 4), value>>(length-2)&1)
	if length > 2 {
		found = found<<1 | s.digit(r, thirdLane+min(length-3, 1), value>>(length-3)&1)
	}
	for plane := length - 4; plane >= 0; plane-- {
		found = found<<1 | s.bypass(value>>plane&1)
	}
	return found
}

// signed codes the sign of a magnitude that is not 0, in the lane of its bit length.
func (s *stream) signed(r rows, magnitude uint32, value int16) int16 {
	s.role = inspect.RoleSign
	negative := -int16(s.digit(r, min(bits.Len32(magnitude), 5)-1, uint32(uint16(value)>>15)))
	return int16(magnitude) ^ negative - negative
}

// extent codes four bits, each in a lane chosen by those before it.
func (s *stream) extent(r rows, value int) int {
	s.role, s.cell = inspect.RoleExtent, -1
	node := 1
	for plane := 3; plane >= 0; plane-- {
		node = node<<1 | int(s.digit(r, node, uint32(value>>plane&1)))
	}
	return node - 16
}
