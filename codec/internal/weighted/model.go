package weighted

import (
	_ "embed"
	"encoding/binary"
	"math/bits"
	"sync"
	"unsafe"

	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

// trained holds the feature weights and then the counters' starting weights, as 16-bit big-endian numbers.
// TestRetrain regenerates it.
//
//go:embed trained.bin
var trained []byte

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
	guess [2][2]words.Weight // by whether the guesses agreed
	tree  [64]words.Weight
}

// numberCounters weigh a number below 64: six for its height, then four for each height from 2.
type numberCounters [26]words.Weight

// counters are all the adaptive weights. The struct holds nothing but weights, in the order of trained.
type counters struct {
	levels [2][kinds]levelTable // luma, colour
	extent [channels][sizes][10][3]numberCounters
	split  [channels][sizes - 1][3][3]words.Weight
	mode   [channels][sizes]choiceCounters
	gain   [channels][sizes]choiceCounters // first from luma, second from luma, second from first
	basis  [2][sizes][3]words.Weight
	offset numberCounters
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

type featureWeights [channels][sizes][zones][kernel.Features]uint16

// model is what every tile starts from.
type model struct {
	counters counters
	shapes   [sizes]shape
	stencils [channels][sizes][]kernel.Stencil
}

var trainedModel = sync.OnceValue(func() *model { return newModel(trained) })

func newModel(data []byte) *model {
	m := new(model)
	for size := range sizes {
		m.shapes[size] = newShape(unitSide << size)
	}
	for channel := range channels {
		for size := range sizes {
			m.stencils[channel][size] = newStencils(&m.shapes[size], data)
			data = data[2*zones*kernel.Features:]
		}
	}
	weights := m.counters.all()
	for i := range weights {
		weights[i] = words.Weight(binary.BigEndian.Uint16(data[2*i:]))
	}
	return m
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
