package weighted

import "nrp-studio/codec/internal/weighted/kernel"

// extentThreshold is in 256ths of a step. A diagonal with nothing above it does not end a block.
const extentThreshold = 256

// owedDiscount is for the cheaper counters of the last diagonal, which rates leaves out.
const owedDiscount = bit

// trellis is the scratch memory of the search for a block's levels.
type trellis struct{ kernel.Trellis }

// quantise turns e.transformed into values, sets the block's extent and returns its rate plus distortion.
func (e *encoder) quantise(s node, nb *neighbours, b *block, values []int16) cost {
	if !e.effort.trellis {
		e.quantisePlainly(s, b, values)
		return 0
	}
	threshold := int32(extentThreshold / min(e.sharpness, 1.2))
	reach, energy := kernel.Quantise(&e.trellis.Scaled, &e.transformed, &e.toSteps[s.channel][s.size()], s.n, threshold)
	t, weight := &e.trellis, costOf(e.tuning.errorBits[s.class()]*e.weight/4)
	t.Weight, t.Surcharge = weight, costOf(e.tuning.surcharge[s.class()])
	extents := e.extentCounters(s, nb, b.mode)
	extentCost := func(extent int) cost {
		e.price = 0
		e.number(extents, s.size()+3, uint32(extent))
		return e.price
	}
	distortion := func(energy int32) cost { return cost(min(int64(energy)*int64(weight)>>8, int64(unaffordable/2))) }
	best, bestExtent, bestState := distortion(energy)+extentCost(0), 0, state(0)

	t.Paths[0] = [states]cost{0, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable, unaffordable}
	e.scan.start(e.model, s, nb, b, int(reach))
	for d := range int(reach) {
		contexts, magnitudes := e.scan.enter(d)
		line, table := &e.scan.shape.diagonals[d], &e.rates[s.class()][kindOf(s, d)]
		peak, spent := kernel.Advance(&t.Trellis, line.first, d+line.top*(kernel.Side-1), contexts, table)
		energy -= spent
		if d+1 < int(reach) {
			e.scan.leave(d, t.foresee(line, magnitudes))
		}
		if peak > threshold {
			path, at := cheapest(&t.Paths[line.first+line.count], 1)
			if total := path + distortion(energy) - owedDiscount; total < best {
				if total += extentCost(d + 1); total < best {
					best, bestExtent, bestState = total, d+1, at
				}
			}
		}
	}
	e.trace(s, b, bestExtent, bestState, values)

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

// origins invert trellisTransitions.
var origins = transitions{{0, 4}, {2, 6}, {4, 0}, {6, 2}, {3, 7}, {1, 5}, {7, 3}, {5, 1}}

// back returns the magnitude at scan position i of the best path that leaves it in a state, and the state before.
func (t *trellis) back(i int, after state) (magnitude int16, before state) {
	parity := t.Paths[i+1][after%states] & 1
	before = origins[after%states][parity]
	odd := int16(before & 1)
	return max(2*t.Levels[i][(2*int32(odd)+parity)&3]-odd, 0), before
}

// cheapest returns the least of the paths without their lowest bits, and the first state that has it.
func cheapest(paths *[states]cost, dropped uint) (cost, state) {
	key := func(at int) int64 { return int64(paths[at]>>(dropped&1))*states + int64(at) }
	least := min(min(key(0), key(1)), min(key(2), key(3)), min(min(key(4), key(5)), min(key(6), key(7))))
	return cost(least >> 3), state(least & (states - 1))
}

// foresee takes a diagonal's magnitudes from the best path so far, for the contexts of the next ones, and returns their sum.
func (t *trellis) foresee(line *diagonal, magnitudes []uint8) (sum uint32) {
	_, at := cheapest(&t.Paths[line.first+line.count], 0)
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
	extent, _ := kernel.Quantise(&e.trellis.Scaled, &e.transformed, &e.toSteps[s.channel][s.size()], s.n, int32(256+t.deadZones[2]/e.weight))
	shape := &e.model.shapes[s.size()]
	for i, p := range shape.places[:shape.count(int(extent))] {
		index := p.index % (kernel.Side * kernel.Side)
		x := e.trellis.Scaled[index]
		x &= (least - x) >> 31
		magnitude, sign := 2*int16(min((x+max(rounding, 64))>>9, maxLevel)), e.transformed[index]>>15
		values[i] = magnitude ^ sign - sign
	}
	b.extent = uint8(extent)
}
