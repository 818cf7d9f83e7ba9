package weighted

import (
	"math/bits"

	"nrp-studio/codec/internal/weighted/kernel"
)

// levelRates is the cost of a level, sign included, by its class.
type levelRates [16]int16

// classOf puts together the levels that share a height and the plane under it.
func classOf(level int32) int32 {
	if level < 4 {
		return level
	}
	rest := int32(bits.Len32(uint32(level))) - 2
	return min(2*rest+level>>rest, int32(len(levelRates{})-1))
}

// rates is a snapshot of what the counters charge for levels in even and odd states.
type rates [2][kindOwed][kernel.Contexts][2]levelRates

func (r *rates) refresh(c *counters) {
	for colour := range r {
		for kind := range r[colour] {
			for context := range kernel.Contexts {
				for odd := range 2 {
					r[colour][kind][context][odd].set(&c.levels[colour][kind][odd][context])
				}
			}
		}
	}
}

func (r *levelRates) set(c *levelCounters) {
	r[0] = int16(digitCost(c[0], 0))
	climb := digitCost(c[0], 1) + bit
	r[1] = int16(climb + digitCost(c[1], 0))
	for height := 2; height <= 8; height++ {
		climb += digitCost(c[height-1], 1)
		top := climb + digitCost(c[min(height, 7)], 0) + cost(height-2)*bit
		r[2*height-2], r[2*height-1] = int16(top+digitCost(c[6+height], 0)), int16(top+digitCost(c[6+height], 1))
	}
}
