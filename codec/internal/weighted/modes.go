package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// ranked is a cost with its mode in the low bits, so that the least of them names the best mode.
type ranked int32

const (
	modeBits        = 6
	unranked ranked = math.MaxInt32
)

func rank(c cost, m mode) ranked { return ranked(min(c, 1<<24))<<modeBits | ranked(m) }
func (r ranked) mode() mode      { return mode(r & (1<<modeBits - 1)) }
func (r ranked) cost() cost      { return cost(r >> modeBits) }

// shortlist holds the best modes so far, the best first.
type shortlist [4]ranked

var emptyShortlist = shortlist{unranked, unranked, unranked, unranked}

func (l *shortlist) add(r ranked) {
	l[0], r = min(l[0], r), max(l[0], r)
	l[1], r = min(l[1], r), max(l[1], r)
	l[2], r = min(l[2], r), max(l[2], r)
	l[3] = min(l[3], r)
}

// hopeless is a cost so low that no rare mode can pay for its name.
const hopeless = 15 * bit / 2

// modeSearch is the state of the search for one node's mode.
type modeSearch struct {
	node
	target, turnedTarget kernel.Block // what is left to predict, and the same transposed
	turned               bool
	edges                *edges
	first, second        mode    // the most probable modes
	toCost               int64   // of a SATD, in 4096ths
	prices               [3]cost // of the first, the second, and any other before its tree
	tree                 *treeCounters
	priceFactor          cost // in 256ths
	tried                uint64
	queue                [maxTrials]trial
	queued               int
	projected            [modes]kernel.Edge // for the modes with a negative slope
	best                 shortlist
	last                 int    // of those in best that are wanted
	direction            ranked // the best direction, whatever it costs to name
}

// maxTrials is the longest batch: flat and every second direction.
const maxTrials = 1 + (modes-fromLowLeft)/2

// trial is a mode that waits for its SATD.
type trial struct {
	mode   mode
	slope  int
	target *kernel.Block
	edge   *kernel.Edge
	satd   int32
}

// breadth says how widely to look for a mode beyond those of the neighbours.
type breadth struct {
	spacing mode // try directions this far apart, and close in on the best
	keep    int  // transform this many of the best
}

// prepareSearch sets up e.modeSearch and the gains of b, and returns their price.
func (e *encoder) prepareSearch(s node, nb *neighbours, b *block) cost {
	search, source := &e.modeSearch, &e.source[s.channel]
	search.node, search.turned, search.tried = s, false, 0
	search.best, search.direction = emptyShortlist, rank(unaffordable, fromAbove)
	e.priceModes(s, nb)
	search.edges = e.gather(s, s.channel)
	kernel.Subtract(&search.target, source.from(s.x, s.y), source.stride, &noResidual, s.n)
	b.n = uint8(s.n)
	return e.chooseGains(s, nb, b)
}

func (e *encoder) priceModes(s node, nb *neighbours) {
	first, second := nb.mostProbableModes(s)
	flags, tree := e.modeCounters(s, first, second)
	if first == second {
		second = mode(digitOf(first == smooth))
	}
	m, miss := &e.modeSearch, digitCost(flags[0], 0)
	m.first, m.second, m.tree, m.priceFactor = first, second, tree, costOf(e.tuning.modeFactor)
	m.prices = [...]cost{digitCost(flags[0], 1), miss + digitCost(flags[1], 1), miss + digitCost(flags[1], 0)}
}

// searchModes sets the gains of b and ranks modes by their SATD in e.modeSearch. It returns the price of the gains.
func (e *encoder) searchModes(s node, nb *neighbours, b *block, wide breadth) cost {
	side := e.prepareSearch(s, nb, b)
	e.modeSearch.last = max(wide.keep-1, 0)
	e.tryModes(b.mode, wide.spacing)
	return side
}

// chooseMode sets the gains and the mode of b. A mode without a rival needs no estimate.
func (e *encoder) chooseMode(s node, nb *neighbours, b *block, wide breadth) {
	side, best := e.searchModes(s, nb, b, wide), &e.modeSearch.best
	b.mode = best[0].mode()
	if wide.keep > 1 && e.rivals(best[1], best[0]) {
		b.mode = e.estimateModes(s, wide.keep, side)[0].mode()
	}
}

// estimateModes returns the modes worth coding among the best few of the search, with their estimated costs.
func (e *encoder) estimateModes(s node, keep int, side cost) shortlist {
	search := &e.modeSearch
	estimates := emptyShortlist
	for _, r := range search.best[:keep] {
		if !e.rivals(r, search.best[0]) {
			break
		}
		e.predictor.extrapolate(&e.trial, search.edges, s, r.mode())
		kernel.Subtract(&e.trial, search.target[:], kernel.Side, &e.trial, s.n)
		likelyBasis(s).forward(&e.transformed, &e.trial, s)
		estimates.add(rank(e.estimate(s, &e.transformed)+search.price(r.mode())+side, r.mode()))
	}
	return estimates
}

// rivals reports whether r is near enough to the best to be worth a closer look.
func (e *encoder) rivals(r, best ranked) bool {
	return r != unranked && r.cost() <= best.cost()+best.cost()/8+e.effort.margin
}

func likelyBasis(s node) basis {
	if s.channel == 0 && s.n <= 16 {
		return sines
	}
	return cosines
}

func (e *encoder) tryModes(hint, spacing mode) {
	search := &e.modeSearch
	for _, m := range [...]mode{smooth, search.first, search.second, hint} {
		search.propose(m)
	}
	search.try(&e.predictor)
	if spacing == 0 || search.best[0].cost() < hopeless || e.effort.hasty && search.n == superblockSide {
		return
	}
	search.propose(flat)
	for m := fromLowLeft + spacing; m < modes; m += spacing {
		search.propose(m)
	}
	search.try(&e.predictor)
	if search.direction.cost() > search.best[0].cost()+search.best[0].cost()/8 {
		return
	}
	for stride := spacing / 2; stride > 0; stride /= 2 {
		centre := search.direction.mode()
		search.propose(centre - stride)
		search.propose(centre + stride)
		search.try(&e.predictor)
	}
}

// propose queues a mode. Modes are readied, measured and ranked in batches, so that the processor overlaps them.
func (m *modeSearch) propose(candidate mode) {
	if candidate >= modes || m.tried>>candidate&1 != 0 {
		return
	}
	m.tried |= 1 << candidate
	t := &m.queue[m.queued]
	m.queued++
	if t.mode = candidate; candidate <= flat {
		return
	}
	target, main, side := &m.target, &m.edges.top, &m.edges.left
	if candidate < fromCorner {
		if !m.turned {
			kernel.Transpose(&m.turnedTarget, &m.target, m.n)
			m.turned = true
		}
		target, main, side = &m.turnedTarget, side, main
	}
	if t.slope = candidate.slope(); t.slope < 0 {
		own := &m.projected[candidate]
		for i := kernel.EdgeStart - 1; i <= kernel.EdgeStart+m.n; i += 8 {
			eight := [8]int16(main[i:])
			*(*[8]int16)(own[i:]) = eight
		}
		project(own, side, m.n, t.slope)
		main = own
	}
	t.target, t.edge = target, main
}

// try measures and ranks the queued modes.
func (m *modeSearch) try(p *predictor) {
	queue := m.queue[:m.queued]
	m.queued = 0
	for i := range queue {
		if t := &queue[i]; t.mode > flat {
			t.satd = kernel.AngularSATD(t.target, &p.prediction, t.edge, tapsFor(m.node, t.slope), m.n, t.slope)
		} else {
			p.extrapolate(&p.prediction, m.edges, m.node, t.mode)
			t.satd = kernel.SATD(&m.target, &p.prediction, m.n)
		}
	}
	for i := range queue {
		candidate, satd := queue[i].mode, m.costOf(queue[i].satd)
		if candidate > flat {
			m.direction = min(m.direction, rank(satd, candidate))
		}
		if satd <= m.best[m.last].cost() {
			m.best.add(rank(satd+m.price(candidate), candidate))
		}
	}
}

func (m *modeSearch) costOf(satd int32) cost { return cost(int64(satd) * m.toCost >> 12) }

func (m *modeSearch) satd(a, b *kernel.Block) cost { return m.costOf(kernel.SATD(a, b, m.n)) }

// price is what a mode costs to name.
func (m *modeSearch) price(candidate mode) cost {
	var price cost
	switch candidate {
	case m.first:
		price = m.prices[0]
	case m.second:
		price = m.prices[1]
	default:
		path := uint32(candidate) + uint32(len(m.tree))
		digit := func(place uint32) cost { return digitCost(m.tree[path>>(place+1)&63], path>>place&1) }
		price = m.prices[2] + digit(0) + digit(1) + digit(2) + digit(3) + digit(4) + digit(5)
	}
	return price * m.priceFactor >> 8
}

func (e *encoder) residualOf(s node, prediction *kernel.Block) {
	source := &e.source[s.channel]
	kernel.Subtract(&e.trial, source.from(s.x, s.y), source.stride, prediction, s.n)
}

// estimate guesses the rate plus distortion of coefficients without quantising them.
func (e *encoder) estimate(s node, coefficients *kernel.Block) cost {
	gain := e.tuning.roughness[s.class()] * e.sharpness / 256
	return costOf(float32(kernel.Roughness(coefficients, &e.toSteps[s.channel][s.size()], s.n, gain)) * e.effort.octaveBits / 4096)
}

// chooseBasis transforms e.trial into e.transformed with the basis that looks cheaper.
func (e *encoder) chooseBasis(s node, b *block) {
	b.basis = cosines
	cosines.forward(&e.transformed, &e.trial, s)
	if e.effort.hasty && (s.channel > 0 || s.n == superblockSide) {
		return
	}
	other := &e.predictor.other
	sines.forward(other, &e.trial, s)
	if e.estimate(s, other) < e.estimate(s, &e.transformed) {
		b.basis = sines
		copy(e.transformed[:s.n*kernel.Side], other[:])
	}
}
