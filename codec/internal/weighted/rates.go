package weighted

import "nrp-studio/codec/internal/weighted/kernel"

// rates is a snapshot of what the counters charge for levels in even and odd states.
type rates [2][kindOwed]kernel.DiagonalRates

func (r *rates) refresh(c *counters) {
	for colour := range r {
		for kind := range r[colour] {
			for context := range kernel.Contexts {
				for odd := range 2 {
					setRates(&r[colour][kind][context][odd], &c.levels[colour][kind][odd][context])
				}
			}
		}
	}
}

func setRates(r *kernel.LevelRates, c *levelCounters) {
	r[0] = int16(digitCost(c[0], 0))
	climb := digitCost(c[0], 1) + bit
	r[1] = int16(climb + digitCost(c[1], 0))
	for height := 2; height <= 8; height++ {
		climb += digitCost(c[height-1], 1)
		top := climb + digitCost(c[min(height, 7)], 0) + cost(height-2)*bit
		r[2*height-2], r[2*height-1] = int16(top+digitCost(c[6+height], 0)), int16(top+digitCost(c[6+height], 1))
	}
}
