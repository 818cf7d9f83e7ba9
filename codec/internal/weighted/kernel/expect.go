package kernel

import "math"

// Lanes is how many coefficients of a diagonal one call of Expect serves.
const Lanes = 16

// The features to a coefficient's magnitude.
const (
	featureLeft = iota
	featureUp
	featureLeftTwo
	featureUpTwo
	featureCorner
	featureFlanks
	featureFar
	featureAround // the blocks to the left and above
	featureLuma
	featureChroma
	featureReach // diagonals still to come
	featureRecent
	featureConstant
	Features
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

// Surroundings are the features that come from outside the neighbourhood of a coefficient.
type Surroundings struct {
	Left, Above, Luma, Chroma Spectrum
	Reach, Recent             uint16 // at most 255
}

// Stencil weighs the features for Lanes neighbouring coefficients of a diagonal.
type Stencil struct {
	Weights [Features][Lanes]uint16
	Cells   [Lanes]uint8 // each coefficient's place in a Spectrum
	_       [16]byte     // keeps an array of stencils aligned
}

// MaxWeight is the largest weight whose product with the feature fits 16 bits.
func MaxWeight(feature int) uint16 {
	switch {
	case feature <= featureCorner:
		return 0xffff / MaxMagnitude
	case feature == featureConstant:
		return 0xffff
	default:
		return 0xffff / 0xff
	}
}

// Gather returns the features for the coefficient at index at of h.
func Gather(h *History, at int, s *Surroundings, cell uint8) [Features]uint16 {
	one, two, three := h[at-HistoryStride-2:][:4], h[at-2*HistoryStride-3:][:5], h[at-3*HistoryStride-3:][:4]
	far := uint16(two[0]) + uint16(two[4]) + uint16(three[0]) + uint16(three[1]) + uint16(three[2]) + uint16(three[3])
	return [Features]uint16{
		featureLeft: uint16(one[2]), featureUp: uint16(one[1]),
		featureLeftTwo: uint16(two[3]), featureUpTwo: uint16(two[1]), featureCorner: uint16(two[2]),
		featureFlanks: uint16(one[0]) + uint16(one[3]), featureFar: min(far, 0xff),
		featureAround: (uint16(s.Left[cell]) + uint16(s.Above[cell]) + 1) / 2,
		featureLuma:   uint16(s.Luma[cell]), featureChroma: uint16(s.Chroma[cell]),
		featureReach: s.Reach, featureRecent: s.Recent, featureConstant: 1,
	}
}

// expectGo turns the weighted features of count coefficients, the first at index at of h, into their contexts.
func expectGo(dst *[Lanes]uint16, h *History, at int, s *Surroundings, stencil *Stencil, count int) {
	const one, two, three = 2*HistoryStride + 3, HistoryStride + 3, 3 // the earlier diagonals in near, at this row
	w := &stencil.Weights
	for lane := range min(count, Lanes) {
		near, cell := (*[one + 2]uint8)(h[at+lane-3*HistoryStride-3:]), stencil.Cells[lane]%16
		far := uint32(near[two-3]) + uint32(near[two+1]) +
			uint32(near[three-3]) + uint32(near[three-2]) + uint32(near[three-1]) + uint32(near[three])
		weigh := func(feature int, v uint32) uint32 { return v * uint32(w[feature][lane]) }
		sum := 64 + weigh(featureConstant, 1) + weigh(featureReach, uint32(s.Reach)) + weigh(featureRecent, uint32(s.Recent))
		sum += weigh(featureLeft, uint32(near[one])) + weigh(featureUp, uint32(near[one-1]))
		sum += weigh(featureLeftTwo, uint32(near[two])) + weigh(featureUpTwo, uint32(near[two-2]))
		sum += weigh(featureCorner, uint32(near[two-1])) + weigh(featureFlanks, uint32(near[one-2])+uint32(near[one+1]))
		sum += weigh(featureFar, min(far, 0xff)) + weigh(featureAround, (uint32(s.Left[cell])+uint32(s.Above[cell])+1)/2)
		sum += weigh(featureLuma, uint32(s.Luma[cell])) + weigh(featureChroma, uint32(s.Chroma[cell]))
		// The top bits of a float are the octave and its quarter.
		dst[lane] = uint16((math.Float32bits(float32(int32(min(sum, 0xffff)))) - math.Float32bits(64)) >> 21)
	}
}
