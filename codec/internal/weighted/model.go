package weighted

import (
	_ "embed"
	"encoding/binary"
	"math/bits"
	"sync"
	"unsafe"

	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

// A table holds the feature weights and then the counters' starting weights, as 16-bit big-endian numbers.
var (
	//go:embed trained.bin
	firstTable []byte
	// secondTable is for method.SecondModel. TestRetrain regenerates it.
	//
	//go:embed trained2.bin
	secondTable []byte
)

// Coefficients of a kind share counters.
const (
	kindSmall  = iota // in blocks of 4 and 8
	kindLarge         // in blocks of 16 and 32
	kindFirst         // the lowest frequency
	kindOwed          // on a last diagonal that is empty so far: four kinds, by the places left
	kinds      = kindOwed + 4
	quantisers = 3 // even state, odd state, no trellis
)

// levelCounters weigh a level: eight for the digits of its height, eight for the plane under the top one.
type levelCounters [16]words.Weight

// levelTable holds the counters of one kind of coefficient.
type levelTable [quantisers][kernel.Contexts]levelCounters

// choiceCounters weigh a value that often equals one of two guesses.
type choiceCounters struct {
	guess [2]guessCounters // by whether the guesses agreed
	tree  treeCounters
}

type (
	guessCounters [2]words.Weight
	treeCounters  [64]words.Weight
)

// numberCounters weigh a number below 64: six for its height, then four for each height from 2.
type numberCounters [26]words.Weight

// counters are all the adaptive weights. The struct holds nothing but weights, in the order of a table.
type counters struct {
	levels [2][kinds]levelTable // luma, colour
	extent [channels][sizes][10][3]numberCounters
	split  [channels][sizes - 1][3][3]words.Weight
	mode   [channels][sizes]choiceCounters
	gain   [channels][sizes]choiceCounters // first from luma, second from luma, second from first
	basis  [2][sizes][3]words.Weight
	offset numberCounters

	// The second model has these in the place of mode. The first table ends before them.
	modeGuess [2][sizes][3][3][2]guessCounters // by the kinds of both guesses, and whether they agree
	modeTree  [2][2][modes]treeCounters        // small or large, and by the direction among the guesses
}

func (c *counters) all() []words.Weight {
	return unsafe.Slice(&c.levels[0][0][0][0][0], unsafe.Sizeof(*c)/unsafe.Sizeof(words.Even))
}

// zones is the number of parts of a block that weigh the features alike.
const zones = 21

// zone is 0 for the lowest frequency. Otherwise it goes by band, and by first row, first column, beside them or inside.
func zone(x, y int) int {
	if x+y == 0 {
		return 0
	}
	band := min(bits.Len(uint(x+y)), 5) - 1
	switch {
	case y == 0:
		return 1 + 4*band
	case x == 0:
		return 2 + 4*band
	case x == 1 || y == 1:
		return 3 + 4*band
	default:
		return 4 + 4*band
	}
}

// Blocks of a family weigh the features alike. The first model has one for each channel; the second keeps that of
// luma for smooth modes with cosines, and adds these.
const (
	familySines = channels + iota
	familyLevel
	familyUpright
	familySlanted
	families
)

// familyBytes is the size in a table of one family's feature weights.
const familyBytes = 2 * sizes * zones * kernel.Features

// model is what every tile starts from.
type model struct {
	second   bool
	counters counters
	shapes   [sizes]shape
	stencils [families][sizes][]kernel.Stencil
}

var (
	firstModel  = sync.OnceValue(func() *model { return newModel(firstTable, false) })
	secondModel = sync.OnceValue(func() *model { return newModel(secondTable, true) })
)

func modelFor(tools method.Tools) *model {
	if tools.Has(method.SecondModel) {
		return secondModel()
	}
	return firstModel()
}

func newModel(table []byte, second bool) *model {
	m, count := &model{second: second}, channels
	if second {
		count = families
	}
	for size := range sizes {
		m.shapes[size] = newShape(unitSide << size)
		for family := range count {
			m.stencils[family][size] = newStencils(&m.shapes[size], table[family*familyBytes+size*familyBytes/sizes:])
		}
	}
	weights, table := m.counters.all(), table[count*familyBytes:]
	for i := range len(table) / 2 {
		weights[i] = words.Weight(binary.BigEndian.Uint16(table[2*i:]))
	}
	return m
}

func (m *model) family(s node, b *block) int {
	const near = 3
	switch {
	case !m.second || s.channel > 0 || b.mode <= flat && b.basis == cosines:
		return s.channel
	case b.mode <= flat:
		return familySines
	case b.mode >= fromLeft-near && b.mode <= fromLeft+near:
		return familyLevel
	case b.mode >= fromAbove-near && b.mode <= fromAbove+near:
		return familyUpright
	}
	return familySlanted
}

func newStencils(s *shape, weights []byte) []kernel.Stencil {
	stencils := make([]kernel.Stencil, s.diagonals[len(s.diagonals)-1].stencil+1)
	for _, line := range s.diagonals {
		for i, p := range s.places[line.first:][:line.count] {
			stencil, own := &stencils[line.stencil+i/kernel.Lanes], weights[2*kernel.Features*zone(p.xy()):]
			stencil.Cells[i%kernel.Lanes] = p.cell
			for feature := range kernel.Features {
				stencil.Weights[feature][i%kernel.Lanes] = binary.BigEndian.Uint16(own[2*feature:])
			}
		}
	}
	return stencils
}
