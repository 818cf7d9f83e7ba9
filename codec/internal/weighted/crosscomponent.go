package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// About what a gain costs to name: one of the two guesses, zero, and any other.
const (
	gainGuess = 3 * bit / 2
	gainZero  = 5 * bit / 2
	gainMiss  = 5 * bit
)

// chooseGains sets how much of each earlier channel a block takes over under its mode, and returns the price.
// Prediction is linear, so it takes as much out of the mode search's target and edges, and modes are then
// compared as for luma.
func (e *encoder) chooseGains(s node, nb *neighbours, b *block) (price cost) {
	if s.channel == 0 {
		return 0
	}
	search, p := &e.modeSearch, &e.predictor
	residual, crossResidual := &e.transformed, &p.other
	p.extrapolate(residual, search.edges, s, b.mode)
	kernel.Subtract(residual, search.target[:], kernel.Side, residual, s.n)
	for from := range s.channel {
		edges := e.gather(s, from)
		e.crossResidual(crossResidual, s, from, b.mode)
		g, own := e.chooseGain(residual, crossResidual, nb.left.gains[from], nb.above.gains[from])
		b.gains[from], price = g, price+own
		if g == 0 {
			continue
		}
		kernel.AddScaled(residual, residual, crossResidual, s.n, -g.factor())
		earlier := &e.planes[from]
		kernel.Subtract(crossResidual, earlier.from(s.x, s.y), earlier.stride, &noResidual, s.n)
		kernel.AddScaled(&search.target, &search.target, crossResidual, s.n, -g.factor())
		search.edges.subtract(edges, s.n, g)
	}
	return price
}

// chooseGain weighs the least-squares gain against the nearest of those that are cheap to name.
func (e *encoder) chooseGain(residual, crossResidual *kernel.Block, first, second gain) (gain, cost) {
	search := &e.modeSearch
	ideal := fitGain(residual, crossResidual, search.n)
	away := func(g gain) float64 { return math.Abs(float64(g.factor()) - ideal) }
	cheap, price := first, gainGuess
	if away(second) < away(cheap) {
		cheap = second
	}
	if away(0) < away(cheap) {
		cheap, price = 0, gainZero
	}
	fitted := nearestGain(ideal)
	if fitted == cheap {
		return cheap, price
	}
	satd := func(g gain) cost {
		kernel.AddScaled(&e.trial, &noResidual, crossResidual, search.n, g.factor())
		return search.satd(residual, &e.trial)
	}
	if satd(fitted)+gainMiss < satd(cheap)+price {
		return fitted, gainMiss
	}
	return cheap, price
}

// fitGain is the least-squares factor in 64ths. It ignores the means, which one coefficient mends.
func fitGain(target, source *kernel.Block, n int) float64 {
	var m kernel.Moments
	kernel.Correlate(&m, target, source, n)
	count := int64(n * n)
	return 64 * float64(count*int64(m.AB)-int64(m.A)*int64(m.B)) / float64(max(count*int64(m.BB)-int64(m.B)*int64(m.B), 0)+count)
}

func nearestGain(factor float64) gain {
	twice, size := int16(min(2*math.Abs(factor), 256)), gain(0)
	for int(size) < len(gainSizes)-1 && twice > gainSizes[size]+gainSizes[size+1] {
		size++
	}
	if size > 0 && factor > 0 {
		return 2*size - 1
	}
	return 2 * size
}

func (e *edges) subtract(other *edges, n int, g gain) {
	factor := int32(g.factor())
	for i := kernel.EdgeStart - 1; i < kernel.EdgeStart+2*n+2; i++ {
		e.top[i] -= int16(int32(other.top[i]) * factor >> 6)
		e.left[i] -= int16(int32(other.left[i]) * factor >> 6)
	}
	e.mean -= int16(int32(other.mean) * factor >> 6)
}
