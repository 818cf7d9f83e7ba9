package weighted

import (
	"math/bits"

	"nrp-studio/codec/inspect"
)

// maxHeight is the most bit planes that a level has, so that its value fits 16 bits.
const (
	maxHeight = 14
	maxLevel  = 1<<maxHeight - 1
)

func (c *canvas) quantiser() (first int, next *transitions) {
	if c.trellis {
		return 0, &trellisTransitions
	}
	return 2, &plainTransitions
}

func kindOf(s node, diagonal int) int {
	if diagonal == 0 {
		return kindFirst
	}
	return s.size() / 2
}

// owedKind is the kind of a coefficient when one of the left places of the last diagonal must hold a level.
func owedKind(left int) int { return kindOwed + min(bits.Len(uint(left-1)), 3) }

// codeLevels codes a block's values in scan order.
func (c *canvas) codeLevels(s node, nb *neighbours, b *block, values []int16) {
	tables, extent := &c.counters.levels[s.class()], int(b.extent)
	first, next := c.quantiser()
	var at state
	c.scan.start(c.model, s, nb, b, extent)
	for d := range extent {
		contexts, magnitudes := c.scan.enter(d)
		start, sum := c.scan.shape.diagonals[d].first, uint32(0)
		for i, context := range contexts {
			kind := kindOf(s, d)
			if d == extent-1 && sum == 0 {
				kind = owedKind(len(contexts) - i)
			}
			c.cell = int(c.scan.shape.places[start+i].index)
			value := c.codeValue(&tables[kind][first+int(at&1)][context], at, values[start+i])
			values[start+i], magnitudes[i] = value, uint8(capped(value))
			sum += capped(value)
			at = next[at][levelOf(value)&1]
		}
		c.scan.leave(d, sum)
	}
}

// codeValue codes the height of a level's top plane in unary, the planes under it and the sign.
func (s *stream) codeValue(counters *levelCounters, at state, value int16) int16 {
	wanted, height := levelOf(value), 0
	s.role = inspect.RoleHeight
	for height < maxHeight && s.flag(&counters[min(height, 7)], wanted>>height != 0) {
		height++
	}
	if height == 0 {
		return 0
	}
	level := uint32(1)
	if rest := height - 2; rest >= 0 {
		s.role = inspect.RolePlane
		level = 2 | s.digit(&counters[8+min(rest, 7)], wanted>>rest&1)
		level = level<<rest | s.bypass(rest, wanted)
	}
	s.role = inspect.RoleSign
	magnitude := int16(2*level) - int16(at&1)
	if s.bypass(1, digitOf(value < 0)) == 1 {
		return -magnitude
	}
	return magnitude
}
