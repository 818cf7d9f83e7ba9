package weighted

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
)

// header opens a tile's data. The encoder derives it from the quality; the decoder needs only this.
type header struct {
	trellis   bool
	stepIndex [channels]int
	slope     [channels]int             // how much the step rises with frequency
	rises     [channels][curveSpans]int // the same as a curve, with method.Perceptual
	smoothing [channels]int             // the strength of the filter
	twoGrids  [channels]bool            // with method.SecondModel, the filter may do half the work
}

const smoothingBits = 4

func (c *canvas) codeHeader() {
	c.ask(inspect.TopicStep)
	field := func(width int, v *int) { *v = int(c.bypass(width, uint32(*v))) }
	c.trellis = c.bypass(1, digitOf(c.trellis)) == 1
	for channel := range c.channels {
		field(9, &c.stepIndex[channel])
		if c.tools.Has(method.Perceptual) {
			for span := range curveSpans {
				field(riseBits, &c.rises[channel][span])
			}
		} else {
			field(5, &c.slope[channel])
		}
		field(smoothingBits, &c.smoothing[channel])
		c.twoGrids[channel] = c.model.second && c.bypass(1, digitOf(c.twoGrids[channel])) == 1
		c.tabulateCurves(channel)
	}
}

// codeStepOffset codes a superblock's offset as its change from the superblock before: 0, -1, 1, -2, 2 and so on.
func (c *canvas) codeStepOffset(offset int) {
	c.ask(inspect.TopicStep)
	change := offset - c.stepOffset
	folded := int(c.number(&c.counters.offset, 6, uint32(change<<1^change>>31)))
	c.stepOffset += folded>>1 ^ -(folded & 1)
	if c.stepOffset < -maxStepOffset || c.stepOffset >= maxStepOffset {
		c.stepOffset, c.invalid = 0, true
	}
}

// number codes a value of at most width bits: its height in unary, two bits under the top one by
// counters, and the rest at even odds.
func (s *stream) number(counters *numberCounters, width int, v uint32) uint32 {
	height := 0
	for height < width && s.flag(&counters[height], bits.Len32(v) > height) {
		height++
	}
	if height < 2 {
		return uint32(height)
	}
	learned := min(height-1, 2)
	rest := height - 1 - learned
	top := 1<<learned | s.tree(counters[6+4*(height-2):], learned, v>>rest)
	return top<<rest | s.bypass(rest, v)
}

// choice codes a value below limit that is likely to be one of two guesses.
func (s *stream) choice(flags *guessCounters, tree *treeCounters, limit, first, second, v uint8) uint8 {
	if first == second {
		second = uint8(digitOf(first == 0))
	}
	if s.flag(&flags[0], v == first) {
		return first
	}
	if s.flag(&flags[1], v == second) {
		return second
	}
	v = uint8(s.tree(tree[:], bits.Len8(limit), uint32(v)))
	if v >= limit {
		v, s.invalid = 0, true
	}
	return v
}

func (c *canvas) codeSplit(s node, nb *neighbours, split bool) bool {
	if c.fixedSide != 0 || s.n == unitSide {
		return s.n > max(c.fixedSide, unitSide)
	}
	c.role, c.cell = inspect.RolePartition, -1
	smaller := func(b *block, than int) uint32 { return digitOf(b.n != 0 && int(b.n) < than) }
	around := smaller(nb.left, s.n) + smaller(nb.above, s.n)
	under := smaller(nb.earlier(), s.n) + smaller(nb.earlier(), s.n/2)
	return c.flag(&c.counters.split[s.channel][s.size()-1][around][under], split)
}

func (nb *neighbours) mostProbableModes(s node) (first, second mode) {
	if s.channel > 0 {
		return nb.earlier().mode, nb.left.mode
	}
	return nb.left.mode, nb.above.mode
}

func (c *canvas) modeCounters(s node, first, second mode) (*guessCounters, *treeCounters) {
	same := digitOf(first == second)
	if !c.model.second {
		own := &c.counters.mode[s.channel][s.size()]
		return &own.guess[same], &own.tree
	}
	lead := first
	if first <= flat && second > flat {
		lead = second
	}
	return &c.counters.modeGuess[s.class()][s.size()][min(first, 2)][min(second, 2)][same], &c.counters.modeTree[s.class()][s.size()/2][lead]
}

func (c *canvas) codeMode(s node, nb *neighbours, m mode) mode {
	c.ask(inspect.TopicPrediction)
	first, second := nb.mostProbableModes(s)
	flags, tree := c.modeCounters(s, first, second)
	limit := modes + uint8(digitOf(c.model.second && s.channel > 0))
	return mode(c.choice(flags, tree, limit, uint8(first), uint8(second), uint8(m)))
}

func (c *canvas) codeGain(s node, nb *neighbours, from int, g gain) gain {
	c.ask(inspect.TopicFirstGain + inspect.Topic(from))
	counters := &c.counters.gain[s.channel-1+from][s.size()]
	first, second := uint8(nb.left.gains[from]), uint8(nb.above.gains[from])
	return gain(c.choice(&counters.guess[digitOf(first == second)], &counters.tree, gains, first, second, uint8(g)))
}

// extentContexts sort the neighbours' mean reach.
var extentContexts = [...]uint8{0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9}

func (c *canvas) extentCounters(s node, nb *neighbours, m mode) *numberCounters {
	around := extentContexts[min((nb.left.reach()+nb.above.reach()+3)/4, len(extentContexts)-1)]
	third := min(int(m), 2)
	if s.channel > 0 {
		reach := nb.earlier().reach()
		third = int(digitOf(reach > 4) + digitOf(reach > 24))
	}
	return &c.counters.extent[s.channel][s.size()][around][third]
}

func (c *canvas) codeBasis(s node, b *block) basis {
	if b.extent == 0 {
		return cosines
	}
	return basis(c.digit(&c.counters.basis[s.class()][s.size()][min(b.mode, 2)], uint32(b.basis)))
}

// codeBlock codes everything about a leaf but its levels.
func (c *canvas) codeBlock(s node, nb *neighbours, b *block) {
	b.n = uint8(s.n)
	if b.neutral {
		b.mode = neutral
	}
	if b.mode = c.codeMode(s, nb, b.mode); b.mode == neutral {
		b.mode, b.neutral = smooth, true
	}
	for from := range s.channel {
		b.gains[from] = c.codeGain(s, nb, from, b.gains[from])
	}
	c.role = inspect.RoleExtent
	b.extent = uint8(c.number(c.extentCounters(s, nb, b.mode), s.size()+3, uint32(b.extent)))
	c.ask(inspect.TopicTransform)
	b.basis = c.codeBasis(s, b)
}
