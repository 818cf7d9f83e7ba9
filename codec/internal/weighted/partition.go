package weighted

import "math"

const unaffordable cost = math.MaxInt32 / 2

// plan chooses the blocks of a superblock, leaves them in e.decisions and reconstructs them.
func (e *encoder) plan(superblock node) {
	// SATD cannot tell frequencies apart, so it goes by the step at a quarter of the highest.
	middle := e.steps(superblock).at(superblockSide / 4)
	e.satdCost = e.tuning.satdBits * float32(bit) * 4096 * 64 / float32(middle)
	if !e.follows(superblock) {
		e.search(superblock, 0, smooth)
	}
	if e.effort.exact == 0 {
		e.realise(superblock, 0)
	}
}

// follows reports whether s takes the blocks and modes of the channel before, which e.decisions still holds.
func (e *encoder) follows(s node) bool { return e.effort.hasty && s.channel == channels-1 }

// search weighs s as one block against its four quarters, and returns the lower cost.
func (e *encoder) search(s node, index int, hint mode) cost {
	if !e.holds(s) {
		return 0
	}
	nb, chosen := e.neighbours(s), &e.decisions[index]
	whole := unaffordable
	if e.fixedSide == 0 || s.n == e.fixedSide {
		whole = e.splitCost(s, &nb, false) + e.judge(s, &nb, chosen, hint)
		hint = chosen.block.mode
	}
	chosen.split = false
	if s.n > e.fixedSide && (e.fixedSide != 0 || s.n > e.effort.smallest && whole > e.effort.settled) {
		parts := e.splitCost(s, &nb, true)
		for i := 0; i < 4 && parts < whole; i++ {
			parts += e.search(s.child(i), 4*index+1+i, hint)
		}
		if parts < whole {
			chosen.split = true
			return parts
		}
	}
	if e.effort.exact > 0 {
		e.reconstruct(s, &chosen.block, chosen.values[:], e.predict(s, &chosen.block))
	} else {
		e.maps[s.channel].put(s, &chosen.block)
	}
	return whole
}

func (e *encoder) splitCost(s node, nb *neighbours, split bool) cost {
	e.price = 0
	e.codeSplit(s, nb, split)
	return e.price
}

// judge finds the best single block for s and returns its cost.
func (e *encoder) judge(s node, nb *neighbours, chosen *decision, hint mode) cost {
	if s.channel > 0 {
		hint = nb.earlier().mode
	}
	e.focus(s)
	candidate := block{mode: hint}
	estimates := e.chooseModes(s, nb, &candidate, e.effort.search[s.class()])
	if e.effort.exact == 0 {
		candidate.mode = estimates[0].mode()
		chosen.block = candidate
		return estimates[0].cost() + costOf(e.tuning.blockBits[s.class()])
	}
	best := unaffordable
	for _, r := range estimates[:e.effort.exact] {
		if !r.rivals(estimates[0]) {
			break
		}
		candidate.mode = r.mode()
		e.residualOf(s, e.predict(s, &candidate))
		for candidate.basis = range bases {
			candidate.basis.forward(&e.transformed, &e.trial, s)
			if total := e.quantise(s, nb, &candidate, e.values[:]); total < best {
				best, chosen.block = total, candidate
				copy(chosen.values[:s.n*s.n], e.values[:])
			}
		}
	}
	return best
}

// realise codes the blocks of an estimated partition.
func (e *encoder) realise(s node, index int) {
	if !e.holds(s) {
		return
	}
	chosen := &e.decisions[index]
	if chosen.split {
		for i := range 4 {
			e.realise(s.child(i), 4*index+1+i)
		}
		return
	}
	nb, b := e.neighbours(s), &chosen.block
	e.focus(s)
	if wide := e.effort.recheck[s.class()]; wide != (breadth{}) {
		b.mode = e.chooseModes(s, &nb, b, wide)[0].mode()
	} else if e.follows(s) {
		e.prepareSearch(s, &nb, b)
	}
	prediction := e.predict(s, b)
	e.residualOf(s, prediction)
	e.chooseBasis(s, b)
	e.quantise(s, &nb, b, chosen.values[:])
	e.reconstruct(s, b, chosen.values[:], prediction)
}
