package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

const (
	levelCount = 80
	maxUnary   = 12
)

// photoModel codes each value by its distance from the filter's prediction, with one counter a digit.
type photoModel struct {
	contexts [maxChannels][levelCount][3]photoContext
	escapes  heights
}

type photoContext struct {
	more [maxUnary]counter
	half [4]counter
}

// logLevel sorts a size into four levels an octave.
func logLevel(size int32) int {
	shift := bits.Len32(uint32(size+4)) - 3
	return min(4*shift+int((size+4)>>shift&3), levelCount-1)
}

// expectedError estimates a channel's error, in sixteenths.
func (f *filter) expectedError(channel int) int32 {
	size := f.spread[channel]*16 + f.activity[channel]*48
	if channel > 0 {
		size += abs(f.errors[channel-1]) * 12
		size += abs(f.errors[0]) * 4
	}
	return size >> 8
}

func (s *scanner) codePhotoPixel(x int) {
	f := &s.filter
	s.startPixel(x)
	source := s.row.colours[x]
	var coded colour
	for channel := range s.channels {
		green, exact := s.startChannel(channel, coded)
		centre := (exact + one/2) >> fractionBits

		// Distances are numbered from the side that the prediction leans to.
		lean := exact - centre*one
		flip := ^lean >> 31
		class := digitOf(abs(lean) >= one/4)
		if centre == s.limits[channel] || centre == 0 {
			class, flip = 2, (centre-1)>>31
		}
		level := logLevel(f.expectedError(channel))
		context := &s.photo.contexts[channel][level][class]
		rank := s.codeRank(fold((source.value(channel)-centre)^flip-flip), context, max(level-8, 0)/4)
		value := centre + (unfold(rank) ^ flip - flip)

		coded |= s.accept(x, channel, value, green, exact)
	}
	f.learn()
	s.row.colours[x], s.row.ways[x] = coded, byValue
}

// codeRank codes rank>>shift in unary and then the bits under it.
func (s *scanner) codeRank(rank uint32, c *photoContext, shift int) uint32 {
	coded := s.unary(rank>>shift, c.more[:], inspect.RoleHeight)
	if coded == maxUnary {
		coded += s.number(rank>>shift-maxUnary+1, &s.photo.escapes, inspect.RoleHeight) - 1
	}
	if shift == 0 {
		return coded
	}
	shift--
	coded = coded<<1 | s.counted(rank>>shift&1, &c.half[min(coded, 3)], inspect.RolePlane)
	return coded<<shift | s.field(rank, shift, inspect.RolePlane)
}
