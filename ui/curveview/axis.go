package curveview

import "math"

// axis maps values to shares of a length.
type axis struct {
	low, high   float64
	logarithmic bool
}

// fitAxis returns an axis with a little room around the values.
func fitAxis(values []float64, logarithmic bool) axis {
	a := axis{low: math.Inf(1), high: math.Inf(-1), logarithmic: logarithmic}
	for _, v := range values {
		a.low, a.high = min(a.low, a.warp(v)), max(a.high, a.warp(v))
	}
	if len(values) == 0 {
		a.low, a.high = 0, 1
	}
	room := (a.high - a.low) / 25
	if room == 0 {
		room = max(math.Abs(a.low)/20, 0.01)
	}
	a.low, a.high = a.low-room, a.high+room
	return a
}

func (a axis) warp(v float64) float64 {
	if a.logarithmic {
		return math.Log10(v)
	}
	return v
}

func (a axis) share(v float64) float32 { return float32((a.warp(v) - a.low) / (a.high - a.low)) }

// ticks returns round values: 1, 2 and 5 times the powers of ten, or the multiples of one such number.
func (a axis) ticks() (ticks []float64) {
	const most = 9
	rounds := []float64{1, 2, 5, 10}
	if a.logarithmic {
		for power := math.Floor(a.low); power <= a.high; power++ {
			for _, round := range rounds[:3] {
				if v := round * math.Pow(10, power); a.share(v) >= 0 && a.share(v) <= 1 {
					ticks = append(ticks, v)
				}
			}
		}
		return ticks
	}
	least := (a.high - a.low) / most
	var step float64
	for _, round := range rounds {
		if step = round * math.Pow(10, math.Floor(math.Log10(least))); step >= least {
			break
		}
	}
	for n := int(math.Ceil(a.low / step)); float64(n)*step <= a.high; n++ { // a float would give -0
		ticks = append(ticks, float64(n)*step)
	}
	return ticks
}
