package kernel

// Transform sets dst to m * src * m', rounding and saturating after each product.
// Only the top left used x used values of src count; used is a multiple of 4.
func Transform(dst, src *Block, m *Matrix, n, used, firstShift, secondShift int) {
	if useAVX2 {
		transformAVX2(dst, src, m, n, used, firstShift, secondShift)
		return
	}
	transformGo(dst, src, m, n, used, firstShift, secondShift)
}

// Angular copies edge down the block, moving slope/32 of a sample a row.
func Angular(dst *Block, edge *Edge, taps *Taps, n, slope int) {
	if useAVX2 {
		angularAVX2(dst, edge, taps, n, slope)
		return
	}
	angularGo(dst, edge, taps, n, slope)
}

// Smooth lets both edges fade into level, by weights in 32768ths for each distance from the edge.
func Smooth(dst *Block, top, left *Edge, weights *[Side]int16, n int, level int16) {
	if useAVX2 {
		smoothAVX2(dst, top, left, weights, n, level)
		return
	}
	smoothGo(dst, top, left, weights, n, level)
}

// Transpose mirrors src in its main diagonal. The blocks must differ.
func Transpose(dst, src *Block, n int) {
	if useAVX2 {
		transposeAVX2(dst, src, n)
		return
	}
	transposeGo(dst, src, n)
}

// Subtract sets dst to the block at the start of plane less prediction.
func Subtract(dst *Block, plane []int16, stride int, prediction *Block, n int) {
	if useAVX2 {
		_ = plane[(n-1)*stride+max(n, Slack)-1]
		subtractAVX2(dst, &plane[0], stride, prediction, n)
		return
	}
	subtractGo(dst, plane, stride, prediction, n)
}

// AddScaled sets dst to a + b*gain/64, for a gain within ±127.
func AddScaled(dst, a, b *Block, n int, gain int16) {
	if useAVX2 {
		addScaledAVX2(dst, a, b, n, gain)
		return
	}
	addScaledGo(dst, a, b, n, gain)
}

// Store writes prediction + residual, kept within the range of samples, at the start of plane.
func Store(plane []int16, stride int, prediction, residual *Block, n int) {
	if useAVX2 {
		_ = plane[(n-1)*stride+n-1]
		storeAVX2(&plane[0], stride, prediction, residual, n)
		return
	}
	storeGo(plane, stride, prediction, residual, n)
}

// Quantise multiplies the magnitudes of src by factors. It returns the number of diagonals up to the
// last that holds more than threshold, and the sum of every Energy.
func Quantise(dst *Scaled, src *Block, factors *Reciprocals, n int, threshold int32) (extent, energy int32) {
	if useAVX2 {
		return quantiseAVX2(dst, src, factors, n, threshold)
	}
	return quantiseGo(dst, src, factors, n, threshold)
}

// Roughness sums log2(1 + (coefficient*factor*gain)^2) in 4096ths: a quick stand-in for rate plus distortion.
func Roughness(src *Block, factors *Reciprocals, n int, gain float32) int32 {
	if useAVX2 {
		return roughnessAVX2(src, factors, n, gain)
	}
	return roughnessGo(src, factors, n, gain)
}

// Expect turns the weighted features of count coefficients, the first at index at of h, into their contexts.
func Expect(dst *[Lanes]uint16, h *History, at int, s *Surroundings, stencil *Stencil, count int) {
	if useAVX2 {
		expectAVX2(dst, &h[at], s, stencil)
		return
	}
	expectGo(dst, h, at, s, stencil, count)
}

// SplitColour turns RGB bytes into a row of each plane.
func SplitColour(luma, first, second []int16, rgb []byte, m *ColourMatrix) {
	done := 0
	if useAVX2 && len(rgb) >= 3*Lanes {
		done = len(rgb) / (3 * Lanes) * Lanes
		splitColourAVX2(&luma[:done][0], &first[:done][0], &second[:done][0], &rgb[0], m, done)
	}
	splitColourGo(luma[done:], first[done:], second[done:], rgb[3*done:], m)
}

// JoinColour turns a row of each plane into RGB bytes.
func JoinColour(rgb []byte, luma, first, second []int16, m *ColourMatrix) {
	done := 0
	if useAVX2 && len(rgb) >= 3*Lanes {
		done = len(rgb) / (3 * Lanes) * Lanes
		joinColourAVX2(&rgb[0], &luma[:done][0], &first[:done][0], &second[:done][0], m, done)
	}
	joinColourGo(rgb[3*done:], luma[done:], first[done:], second[done:], m)
}

// Dering finds the noise in a row of 8 x 8 windows of src, one for each threshold, and takes
// share/32768 of it from dst. The number of windows is even.
func Dering(dst, src []int16, stride int, thresholds []int16, profile *Profile, share int16) {
	if useAVX2 {
		last := 7*stride + 8*len(thresholds) - 1
		_, _ = dst[last], src[last]
		deringAVX2(&dst[0], &src[0], stride, &thresholds[0], len(thresholds)/2, profile, share)
		return
	}
	deringGo(dst, src, stride, thresholds, profile, share)
}

// SATD sums the magnitudes of the Hadamard transform of a - b: a quick measure of a prediction.
func SATD(a, b *Block, n int) int32 {
	if useAVX2 {
		return satdAVX2(a, b, n)
	}
	return satdGo(a, b, n)
}

// Correlate sets dst to the Moments of a and b.
func Correlate(dst *Moments, a, b *Block, n int) {
	if useAVX2 {
		momentsAVX2(dst, a, b, n)
		return
	}
	momentsGo(dst, a, b, n)
}

// Cells sums the samples of each square in a strip of CellSide rows, and their squares. len(sums) is a multiple of 4.
func Cells(sums, squares []int32, plane []int16, stride int) {
	if useAVX2 {
		_, _ = squares[len(sums)-1], plane[(CellSide-1)*stride+CellSide*len(sums)-1]
		cellsAVX2(&sums[0], &squares[0], &plane[0], stride, len(sums))
		return
	}
	cellsGo(sums, squares, plane, stride)
}

// Deblock spreads the step at an edge into a ramp, on Lanes lines. The first sample past the edge is plane[at].
// Samples lie across apart on a line, and lines along apart; one of the two is 1. A step above limit stays.
func Deblock(plane []int16, at, across, along int, weights *RampWeights, limit int16) {
	if useAVX2 {
		_, _ = plane[at-Lanes/2*across], plane[at+Lanes/2*across+(Lanes-1)*along+Slack]
		deblockAVX2(&plane[at], across, along, weights, limit)
		return
	}
	deblockGo(plane, at, across, along, weights, limit)
}

// Advance extends the paths of t over a diagonal, whose first coefficient is at first in scan order and at index in
// a Block. It returns the largest scaled magnitude and the sum of every Energy.
func Advance(t *Trellis, first, index int, contexts []uint16, rates *DiagonalRates) (peak, energy int32) {
	if useAVX2 {
		return advanceAVX2(t, first, index, contexts, rates)
	}
	return advanceGo(t, first, index, contexts, rates)
}

// Border fills the 2n + 2 samples of an edge from a row or column of a plane, whose samples lie step apart.
// The last of those known, a multiple of 4, repeats. It returns the sum of the first n.
func Border(dst *Edge, plane []int16, step, known, n int) (sum int) {
	if useAVX2 {
		_ = plane[max((known-1)*step, 2*n+Slack)]
		return borderAVX2(dst, &plane[0], step, known, n)
	}
	return borderGo(dst, plane, step, known, n)
}

// AngularSATD is the SATD of target and what Angular makes. It may overwrite scratch.
func AngularSATD(target, scratch *Block, edge *Edge, taps *Taps, n, slope int) int32 {
	if useAVX2 && n <= 8 {
		return angularSATDAVX2(target, edge, taps, n, slope)
	}
	Angular(scratch, edge, taps, n, slope)
	return SATD(target, scratch, n)
}
