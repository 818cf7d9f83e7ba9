package kernel

import "math/bits"

// Lanes is how many coefficients of a diagonal one call of Expect serves.
const Lanes = 16

// The clues to a coefficient's magnitude.
const (
	clueLeft = iota
	clueUp
	clueLeftTwo
	clueUpTwo
	clueCorner
	clueFlanks
	clueFar
	clueAround // the blocks to the left and above
	clueLuma
	clueChroma
	clueReach // diagonals still to come
	clueRecent
	clueConstant
	Clues
)

// MaxMagnitude is where the magnitudes in a History are capped.
const MaxMagnitude = 63

// Contexts is the number of levels of expected magnitude, four to an octave.
const Contexts = 40

// HistoryStride is the distance between the diagonals of a History.
const HistoryStride = 48

// History holds the magnitudes coded so far in a block, a diagonal to a line, each at its row number.
type History [(2*Side + 4) * HistoryStride]uint8

// HistoryIndex is the place in a History of the coefficient in row y of a diagonal.
func HistoryIndex(diagonal, y int) int { return (diagonal+3)*HistoryStride + y + 4 }

// Spectrum is a block's mean magnitudes in a 4 x 4 grid of frequencies, in sixteenths.
type Spectrum [16]uint8

// Surroundings are the clues that come from outside the neighbourhood of a coefficient.
type Surroundings struct {
	Left, Above, Luma, Chroma Spectrum
	Reach, Recent             uint16 // at most 255
}

// Stencil weighs the clues for Lanes neighbouring coefficients of a diagonal.
type Stencil struct {
	Weights [Clues][Lanes]uint16
	Cells   [Lanes]uint8 // each coefficient's place in a Spectrum
	_       [16]byte     // keeps an array of stencils aligned
}

// MaxWeight is the largest weight whose product with the clue fits 16 bits.
func MaxWeight(clue int) uint16 {
	switch {
	case clue <= clueCorner:
		return 0xffff / MaxMagnitude
	case clue == clueConstant:
		return 0xffff
	default:
		return 0xffff / 0xff
	}
}

// Gather returns the clues for the coefficient at index at of h.
func Gather(h *History, at int, s *Surroundings, cell uint8) [Clues]uint16 {
	one, two, three := h[at-HistoryStride-2:][:4], h[at-2*HistoryStride-3:][:5], h[at-3*HistoryStride-3:][:4]
	far := uint16(two[0]) + uint16(two[4]) + uint16(three[0]) + uint16(three[1]) + uint16(three[2]) + uint16(three[3])
	return [Clues]uint16{
		clueLeft: uint16(one[2]), clueUp: uint16(one[1]),
		clueLeftTwo: uint16(two[3]), clueUpTwo: uint16(two[1]), clueCorner: uint16(two[2]),
		clueFlanks: uint16(one[0]) + uint16(one[3]), clueFar: min(far, 0xff),
		clueAround: (uint16(s.Left[cell]) + uint16(s.Above[cell]) + 1) / 2,
		clueLuma:   uint16(s.Luma[cell]), clueChroma: uint16(s.Chroma[cell]),
		clueReach: s.Reach, clueRecent: s.Recent, clueConstant: 1,
	}
}

// expectGo turns the weighted clues of count coefficients, the first at index at of h, into their contexts.
func expectGo(dst *[Lanes]uint16, h *History, at int, s *Surroundings, stencil *Stencil, count int) {
	for lane := range count {
		sum := uint32(64)
		for clue, v := range Gather(h, at+lane, s, stencil.Cells[lane]) {
			sum += uint32(v * stencil.Weights[clue][lane])
		}
		sum = min(sum, 0xffff)
		octave := bits.Len32(sum) - 7
		dst[lane] = uint16(4*octave) + uint16(sum>>(octave+4)&3)
	}
}
