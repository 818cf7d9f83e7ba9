package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

const followerBits = 12

// The questions about a literal's difference, as far as each has mixer weights to itself.
const (
	askZero = iota
	askSign
	askTopPlane
	askLowerPlane
	askHeight
	valueQuestions = askHeight + 4
)

// literal codes the values of a pixel that no guess matched.
func (s *scanner) literal(x int) {
	m, f := s.graphic, &s.filter
	s.startPixel(x)
	source := s.row.colours[x]
	var coded colour
	var before int32 // the previous channel's difference
	for channel := range s.channels {
		green, exact := s.startChannel(channel, coded)
		filtered := (exact + one/2) >> fractionBits
		left, up := s.row.values[x-1][channel]+green, s.above.values[x][channel]+green
		plane := left + up - s.above.values[x-1][channel] - green
		median := min(max(plane, min(left, up)), max(left, up))
		follower := &m.followers[channel][hash(0).with(coded)>>(64-followerBits)]
		other, centre := s.above.values[x+1][channel], median
		if channel > 0 {
			other, centre = median, s.alongEdge(x, channel, coded)
		}
		level := int32(logLevel(f.expectedError(channel)))
		id := int32(16 * (channel + 1))
		m.contexts = [mixedContexts]hash{
			of(id, level/2, coarse((exact-centre*one)>>2), 0),
			of(id+1, coarse(left-centre), coarse(up-centre), 0),
			of(id+2, coarse(other-centre), coarse(before), 0),
			of(id+3, coarse(plane-centre), level/4, 0),
			of(id+4, centre, 0, 0).with(coded),
			of(id+5, centre, 0, 0).with(coded).with(s.row.colours[x-1]),
			of(id+6, centre, 0, 0).with(coded).with(s.above.colours[x]),
			of(id+7, int32(*follower)-centre, 0, 0),
			of(id+8, other-centre, 0, 0),
			of(id+9, coarse(filtered-centre), int32(s.row.ways[x-1]), int32(s.above.ways[x])),
		}
		before = s.codeDifference(source.value(channel)-centre, &m.valueWeights[channel])
		value := centre + before
		*follower = uint16(value)
		coded |= s.accept(x, channel, value, green, exact)
	}
	f.learn()
	s.row.colours[x], s.row.ways[x] = coded, byValue
}

// alongEdge predicts a channel of a blend between the two neighbours that differ most in the first channel.
func (s *scanner) alongEdge(x, channel int, coded colour) int32 {
	row, above := s.row.colours, s.above.colours
	low, high := row[x-1], row[x-1]
	for _, c := range [...]colour{above[x], above[x-1], above[x+1], row[x-2], s.above2.colours[x]} {
		if c.value(0) < low.value(0) {
			low = c
		}
		if c.value(0) > high.value(0) {
			high = c
		}
	}
	moved, span := int64(coded.value(0)-low.value(0)), int64(high.value(0)-low.value(0))
	if span > 0 {
		moved = (2*moved*int64(high.value(channel)-low.value(channel))/span + 1) >> 1
	}
	return int32(min(max(int64(low.value(channel))+moved, 0), int64(s.limits[channel])))
}

// coarse keeps the sign, the bit length and the top two bits of v.
func coarse(v int32) int32 {
	shift := max(bits.Len32(uint32(abs(v)))-2, 0)
	return (int32(2*shift)+abs(v)>>shift)<<1 | v>>31&1
}

// codeDifference asks whether d is zero, for its sign, for its bit length in unary, and for its lower bits.
func (s *scanner) codeDifference(d int32, weights *[valueQuestions]mixerWeights) int32 {
	m := &s.graphic.mixer
	if s.mixed(digitOf(d != 0), m, 0, &weights[askZero], inspect.RoleHeight) == 0 {
		return 0
	}
	sign := s.mixed(digitOf(d < 0), m, 1, &weights[askSign], inspect.RoleSign)
	size, width := uint32(abs(d)), 0
	for width < 15 && s.mixed(digitOf(size>>width > 1), m, 2+2*width+int(sign), &weights[askHeight+min(width, 3)], inspect.RoleHeight) == 1 {
		width++
	}
	coded := uint32(1)
	for i := width - 1; i >= 0; i-- {
		b := &weights[askTopPlane+digitOf(coded > 1)]
		coded = coded<<1 | s.mixed(size>>i&1, m, int(coded)<<5+2*width+int(sign), b, inspect.RolePlane)
	}
	return int32(coded ^ -sign + sign)
}
