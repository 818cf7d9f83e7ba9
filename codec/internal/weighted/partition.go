package weighted

import (
	"math"
	"slices"
)

const unaffordable cost = math.MaxInt32 / 2

// plan chooses the blocks of a superblock, leaves them in e.decisions and reconstructs them.
func (e *encoder) plan(superblock node) {
	if superblock.channel > 0 && e.model.second && e.fixedSide == 0 && e.isGrey(superblock) {
		e.planGrey(superblock)
		return
	}
	// SATD cannot tell frequencies apart, so it goes by the step at a quarter of the highest.
	middle := e.steps(superblock).at(superblockSide / 4)
	e.satdCost = e.tuning.satdBits * float32(bit) * 4096 * 64 / float32(middle)
	if !e.follows(superblock) {
		e.search(superblock, 0, smooth)
	}
	if !e.effort.exact {
		e.realise(superblock, 0)
	}
}

func (e *encoder) isGrey(s node) bool {
	for y := range s.n {
		for channel := 1; channel < channels; channel++ {
			if !allZero(e.source[channel].from(s.x, s.y+y)[:s.n]) {
				return false
			}
		}
	}
	return true
}

func allZero(samples []int16) bool { return slices.Equal(samples, noResidual[:len(samples)]) }

// planGrey keeps a superblock exactly grey. Prediction would carry the tint of a neighbour far into it,
// since no level is small enough to take that away.
func (e *encoder) planGrey(s node) {
	chosen := &e.decisions[0]
	chosen.split, chosen.block = false, block{n: uint8(s.n), mode: e.neighbours(s).luma.mode}
	if !allZero(e.predict(s, &chosen.block)[:]) {
		chosen.block = block{n: uint8(s.n), neutral: true}
	}
	e.reconstruct(s, &chosen.block, nil, &noResidual)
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
		whole = e.splitCost(s, &nb, false) + e.judge(s, &nb, chosen, hint) + costOf(e.effort.blockBits[s.class()])
		hint = chosen.block.mode
	}
	chosen.split = false
	if s.n > e.fixedSide && (e.fixedSide != 0 || s.n > e.effort.smallest && whole > e.effort.settled) {
		parts := e.splitCost(s, &nb, true)
		for i := range 4 {
			if e.fixedSide == 0 && parts+parts/cost(16*max(i, 1))*e.effort.doubt*cost(4-i) >= whole {
				parts = whole
				break
			}
			parts += e.search(s.child(i), 4*index+1+i, hint)
		}
		if parts < whole {
			chosen.split = true
			return parts
		}
	}
	if e.effort.exact {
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
	if e.effort.hasty {
		chosen.block = block{n: uint8(s.n), mode: hint}
		e.residualOf(s, e.predict(s, &chosen.block))
		likelyBasis(s).forward(&e.transformed, &e.trial, s)
		return e.estimate(s, &e.transformed)
	}
	wide := e.effort.search[s.class()]
	estimates := e.estimateModes(s, wide.keep, e.searchModes(s, nb, &candidate, wide))
	if !e.effort.exact {
		candidate.mode = estimates[0].mode()
		chosen.block = candidate
		return estimates[0].cost()
	}
	return e.judgeExactly(s, nb, chosen, candidate, &estimates)
}

// judgeExactly codes the likely modes with both bases, and then other gains with the best of them.
// The estimate spares the trellis what is far behind.
func (e *encoder) judgeExactly(s node, nb *neighbours, chosen *decision, candidate block, estimates *shortlist) cost {
	best, likeliest := unaffordable, unaffordable
	try := func(b block) {
		b.basis.forward(&e.transformed, &e.trial, s)
		if !e.tuning.thorough {
			estimate := e.estimate(s, &e.transformed)
			if likeliest = min(likeliest, estimate); estimate > likeliest+likeliest/32+3*bit {
				return
			}
		}
		if total := e.quantise(s, nb, &b, e.values[:]); total < best {
			best, chosen.block = total, b
			copy(chosen.values[:s.n*s.n], e.values[:])
		}
	}
	for _, r := range estimates {
		if !e.rivals(r, estimates[0]) {
			break
		}
		candidate.mode = r.mode()
		e.residualOf(s, e.predict(s, &candidate))
		for candidate.basis = range bases {
			try(candidate)
		}
	}
	for from := range s.channel {
		first := chosen.block.gains[from]
		tried := uint32(1) << first
		for _, g := range [...]gain{nb.left.gains[from], nb.above.gains[from], 0, first - 2, first + 2} {
			if g >= gains || tried>>g&1 != 0 {
				continue
			}
			tried |= 1 << g
			candidate = chosen.block
			candidate.gains[from] = g
			e.residualOf(s, e.predict(s, &candidate))
			try(candidate)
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
		e.chooseMode(s, &nb, b, wide)
	} else {
		e.prepareSearch(s, &nb, b)
	}
	prediction := &e.predictor.prediction
	if s.channel == 0 { // whose edges the search has gathered, and left as they were
		e.predictor.extrapolate(prediction, e.modeSearch.edges, s, b.mode)
	} else {
		prediction = e.predict(s, b)
	}
	e.residualOf(s, prediction)
	e.chooseBasis(s, b)
	e.quantise(s, &nb, b, chosen.values[:])
	e.reconstruct(s, b, chosen.values[:], prediction)
}
