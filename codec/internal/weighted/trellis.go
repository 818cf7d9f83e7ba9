package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// extentThreshold is in 256ths of a step. A diagonal with nothing above it does not end a block.
const extentThreshold = 256

// owedDiscount is for the cheaper counters of the last diagonal, which rates leaves out.
const owedDiscount = bit

// trellis is the scratch memory of the search for a block's levels.
type trellis struct {
	paths  [kernel.Side*kernel.Side + 1][states]cost // twice the cost so far, plus the parity of the last level
	levels [kernel.Side * kernel.Side][4]int16       // the best level for each quantiser and parity
}

// quantise turns e.transformed into values, sets the block's extent and returns its rate plus distortion.
func (e *encoder) quantise(s node, nb *neighbours, b *block, values []int16) cost {
	if !e.effort.trellis {
		e.quantisePlainly(s, b, values)
		return 0
	}
	threshold := int32(extentThreshold / min(e.sharpness, 1.2))
	reach, energy := kernel.Quantise(&e.scaled, &e.transformed, &e.toSteps[s.channel][s.size()], s.n, threshold)
	// The weight turns an Energy into cost, in 256ths.
	weight, surcharge := costOf(e.tuning.errorBits[s.class()]*e.weight/4), costOf(e.tuning.surcharge[s.class()])
	extents := e.extentCounters(s, nb, b.mode)
	extentCost := func(extent int) cost {
		e.price = 0
		e.number(extents, s.size()+3, uint32(extent))
		return e.price
	}
	distortion := func(energy int32) cost { return cost(min(int64(energy)*int64(weight)>>8, int64(unaffordable/2))) }
	best, bestExtent, bestState := distortion(energy)+extentCost(0), 0, 0

	t := &e.trellis
	t.paths[0] = [states]cost{0, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable}
	e.scan.start(e.model, s, nb, b, int(reach))
	for d := range int(reach) {
		contexts, magnitudes := e.scan.enter(d)
		line, table := &e.scan.shape.diagonals[d], &e.rates[s.class()][kindOf(s, d)]
		var peak int32
		for i, context := range contexts {
			at := line.first + i
			x := min(e.scaled[e.scan.shape.places[at].index], 512*(maxLevel-1))
			energy -= kernel.Energy(x)
			peak = max(peak, x)
			t.advance(at, x, &table[context], weight, surcharge)
		}
		e.scan.leave(d, t.foresee(line, magnitudes))
		if peak > threshold {
			rest := distortion(energy) + extentCost(d+1) - owedDiscount
			for at, path := range &t.paths[line.first+line.count] {
				if total := path>>1 + rest; total < best {
					best, bestExtent, bestState = total, d+1, at
				}
			}
		}
	}
	e.trace(s, b, bestExtent, state(bestState), values)

	e.price = best
	if e.effort.exact {
		e.codeMode(s, nb, b.mode)
		for from := range s.channel {
			e.codeGain(s, nb, from, b.gains[from])
		}
		e.codeBasis(s, b)
	}
	return e.price
}

// advance extends the best path into each state by the coefficient at scan position at, whose scaled magnitude is x.
func (t *trellis) advance(at int, x int32, rates *[2]levelRates, weight, surcharge cost) {
	var branch [4]cost
	levels := &t.levels[at]
	zero := kernel.Energy(x) * weight >> 8
	for odd := range int32(2) {
		below := (x + odd<<8) >> 9
		for level := below; level <= below+1; level++ {
			price := zero
			if level > 0 {
				miss := x - (2*level-odd)<<8
				price = (miss*miss>>6)*weight>>8 + surcharge
			}
			price += cost(rates[odd][classOf(level)&15])
			slot := (2*odd + level&1) & 3
			branch[slot], levels[slot] = price<<1|level&1, int16(level)
		}
		if price := (zero + cost(rates[odd][0])) << 1; below == 1 && price < branch[2*odd] {
			branch[2*odd], levels[2*odd] = price, 0
		}
	}
	from, to := &t.paths[at], &t.paths[at+1]
	a, b := from[0]&^1, from[4]&^1
	to[0], to[2] = min(a+branch[0], b+branch[1]), min(a+branch[1], b+branch[0])
	a, b = from[2]&^1, from[6]&^1
	to[1], to[3] = min(a+branch[0], b+branch[1]), min(a+branch[1], b+branch[0])
	a, b = from[1]&^1, from[5]&^1
	to[5], to[7] = min(a+branch[2], b+branch[3]), min(a+branch[3], b+branch[2])
	a, b = from[3]&^1, from[7]&^1
	to[4], to[6] = min(a+branch[2], b+branch[3]), min(a+branch[3], b+branch[2])
}

// origins invert trellisTransitions.
var origins = transitions{{0, 4}, {2, 6}, {4, 0}, {6, 2}, {3, 7}, {1, 5}, {7, 3}, {5, 1}}

// back returns the magnitude at scan position i of the best path that leaves it in a state, and the state before.
func (t *trellis) back(i int, after state) (magnitude int16, before state) {
	parity := t.paths[i+1][after%states] & 1
	before = origins[after%states][parity]
	odd := int16(before & 1)
	return max(2*t.levels[i][(2*int32(odd)+parity)&3]-odd, 0), before
}

// foresee takes a diagonal's magnitudes from the best path so far, for the contexts of the next ones, and returns their sum.
func (t *trellis) foresee(line *diagonal, magnitudes []uint8) (sum uint32) {
	least := int64(math.MaxInt64)
	for at, path := range &t.paths[line.first+line.count] {
		least = min(least, int64(path)*states+int64(at))
	}
	at := state(least & (states - 1))
	for i := len(magnitudes) - 1; i >= 0; i-- {
		var magnitude int16
		magnitude, at = t.back(line.first+i, at)
		magnitudes[i] = uint8(min(magnitude, kernel.MaxMagnitude))
		sum += uint32(magnitudes[i])
	}
	return sum
}

// trace follows the best path back from the end of a diagonal, and trims empty diagonals from the block.
func (e *encoder) trace(s node, b *block, extent int, at state, values []int16) {
	shape := &e.model.shapes[s.size()]
	for i := shape.count(extent) - 1; i >= 0; i-- {
		var magnitude int16
		magnitude, at = e.trellis.back(i, at)
		sign := e.transformed[shape.places[i].index] >> 15
		values[i] = magnitude ^ sign - sign
	}
	last := shape.count(extent) - 1
	for last >= 0 && values[last] == 0 {
		last--
	}
	b.extent = 0
	if last >= 0 {
		x, y := shape.places[last].xy()
		b.extent = uint8(x + y + 1)
	}
}

// quantisePlainly rounds each coefficient on its own, toward zero when in doubt.
func (e *encoder) quantisePlainly(s node, b *block, values []int16) {
	t := e.tuning
	rounding, least := int32(256-t.deadZones[0]/e.weight), int32(256+t.deadZones[1]/e.weight)
	extent, _ := kernel.Quantise(&e.scaled, &e.transformed, &e.toSteps[s.channel][s.size()], s.n, int32(256+t.deadZones[2]/e.weight))
	shape := &e.model.shapes[s.size()]
	for i, p := range shape.places[:shape.count(int(extent))] {
		index := p.index % (kernel.Side * kernel.Side)
		x := e.scaled[index]
		x &= (least - x) >> 31
		magnitude, sign := 2*int16(min((x+max(rounding, 64))>>9, maxLevel)), e.transformed[index]>>15
		values[i] = magnitude ^ sign - sign
	}
	b.extent = uint8(extent)
}
