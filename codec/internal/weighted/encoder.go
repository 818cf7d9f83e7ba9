package weighted

import (
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// encoder plans one superblock of one channel at a time, reconstructing it as the decoder will, and then writes it.
type encoder struct {
	canvas
	effort  effort
	tuning  *tuning
	source  [channels]plane
	rates   rates
	trellis trellis

	// Each node of the quadtree keeps its own decision: node i has the children 4i+1 to 4i+4.
	decisions [1 + 4 + 16 + 64]decision

	importances       importanceMap
	offsetSquared     float32 // of the factor that the superblock's offset gives its steps
	satdCost          float32 // of a SATD in the superblock's channel, in 4096ths
	weight, sharpness float32 // of the node in focus: for squared errors, and for plain ones

	toSteps            [channels][sizes]kernel.Reciprocals // at the superblock's step offset
	trial, transformed kernel.Block
	modeSearch         modeSearch
	values             [kernel.Side * kernel.Side]int16
}

// ratesInterval is how many rows of pixels are coded between two snapshots of the counters.
const ratesInterval = 4 * superblockSide

type decision struct {
	split  bool
	block  block
	values [kernel.Side * kernel.Side]int16
}

func (e *encoder) encode(dst []byte, tile *raster.Image, p method.Params) []byte {
	fillZeroCosts()
	e.reset(tile, p)
	e.effort, e.tuning = efforts[p.Effort], tuningFor(p.Tools)
	e.header = e.tuning.header(p.Quality, e.effort.trellis)
	e.stream = stream{pass: writing, encoder: words.NewEncoder(dst, p.WordLength)}
	e.load(tile)
	if e.tuning.masks() {
		e.importances.measure(e.source[:e.channels], e.width, e.height, e.tuning, depthAt(p.Quality))
	}
	e.codeHeader()
	e.invertSteps()
	for y := 0; y < e.height; y += superblockSide {
		if y%ratesInterval == 0 && e.effort.trellis {
			e.rates.refresh(&e.counters)
		}
		for x := 0; x < e.width; x += superblockSide {
			before := e.stepOffset
			if e.codeStepOffset(e.adaptiveOffset(x, y)); e.stepOffset != before {
				e.invertSteps()
			}
			for channel := range e.channels {
				superblock := node{channel, x, y, superblockSide}
				e.pass = pricing
				e.plan(superblock)
				e.pass = writing
				e.writeNode(superblock, 0)
			}
		}
	}
	data := e.encoder.Finish()
	e.stream = stream{}
	return data
}

func (e *encoder) invertSteps() {
	e.offsetSquared = roughExp2(float32(e.stepOffset) / 4)
	for channel := range e.channels {
		for size := range sizes {
			s := node{channel: channel, n: unitSide << size}
			steps := e.steps(s)
			for d := range 2*s.n - 1 {
				e.toSteps[channel][size][d] = 256 * 256 / float32(steps.at(d))
			}
		}
	}
}

// load fills the source planes. The canvas starts as a copy, so that a node can be
// judged from the source's edges before its neighbours are coded.
func (e *encoder) load(tile *raster.Image) {
	source := e.source[:e.channels]
	for channel := range source {
		source[channel].resize(e.width, e.height)
	}
	e.space.split(source, tile)
	for channel := range source {
		source[channel].extend(e.width, e.height)
		copy(e.planes[channel].samples, source[channel].samples)
	}
}

func (e *encoder) writeNode(s node, index int) {
	if !e.holds(s) {
		return
	}
	nb, chosen := e.neighbours(s), &e.decisions[index]
	if e.codeSplit(s, &nb, chosen.split) {
		for i := range 4 {
			e.writeNode(s.child(i), 4*index+1+i)
		}
		return
	}
	e.codeBlock(s, &nb, &chosen.block)
	if chosen.block.extent > 0 {
		e.codeLevelsFast(s, &nb, &chosen.block, chosen.values[:])
	}
}
