// Package dct is the orthonormal DCT-II of blocks whose sides are 4, 8, 16 or 32, in integers.
// Blocks lie row by row. Samples are whole numbers, and coefficients have Fraction bits after the point.
package dct

import (
	"image"
	"math/bits"
)

const (
	// Fraction is the number of bits after the point in a coefficient.
	Fraction = 8

	maxSide    = 32
	cosineBits = 14
)

// cosines holds round(2^14 * cos(i * pi/64)).
var cosines = [maxSide + 1]int64{
	16384, 16364, 16305, 16207, 16069, 15893, 15679, 15426, 15137, 14811, 14449,
	14053, 13623, 13160, 12665, 12140, 11585, 11003, 10394, 9760, 9102, 8423,
	7723, 7005, 6270, 5520, 4756, 3981, 3196, 2404, 1606, 804, 0,
}

// basis is the weight of sample x in frequency k of n points, before the common factor sqrt(2/n).
func basis(n, k, x int) int64 {
	if k == 0 {
		return cosines[maxSide/2]
	}
	angle := (2*x + 1) * k * maxSide / n % (4 * maxSide)
	if angle = min(angle, 4*maxSide-angle); angle > maxSide {
		return -cosines[2*maxSide-angle]
	}
	return cosines[angle]
}

// Transform holds the tables and scratch memory for blocks of one size.
type Transform struct {
	size image.Point
	// The factor 2/sqrt(cells) of two passes is a shift, and one more 1/sqrt(2) if cells is not a square.
	scale    uint
	halfStep bool
	odd      [maxSide + 1][]int64
	between  []int64
}

// New returns a transform for blocks of one size.
func New(size image.Point) *Transform {
	cellBits := bits.TrailingZeros(uint(size.X * size.Y))
	t := &Transform{size: size, scale: uint(cellBits/2 - 1), halfStep: cellBits%2 == 1, between: make([]int64, size.X*size.Y)}
	for n := 16; n <= max(size.X, size.Y); n *= 2 {
		for k := 1; k < n; k += 2 {
			for x := range n / 2 {
				t.odd[n] = append(t.odd[n], basis(n, k, x))
			}
		}
	}
	return t
}

// Forward replaces samples by their coefficients.
func (t *Transform) Forward(block []int64) {
	t.forwardPass(t.between, block, t.size.X, cosineBits-Fraction)
	t.forwardPass(block, t.between, t.size.Y, cosineBits+t.scale)
	t.takeHalfStep(block)
}

// Inverse replaces coefficients, each under 2^34 in magnitude, by their samples.
func (t *Transform) Inverse(block []int64) {
	t.takeHalfStep(block)
	t.inversePass(t.between, block, t.size.X, cosineBits)
	t.inversePass(block, t.between, t.size.Y, cosineBits+Fraction+t.scale)
}

func (t *Transform) takeHalfStep(coefficients []int64) {
	for i := 0; t.halfStep && i < len(coefficients); i++ {
		coefficients[i] = (coefficients[i]*c4 + 1<<(cosineBits-1)) >> cosineBits
	}
}

// forwardPass transforms each row of src, of n points, into a column of dst.
func (t *Transform) forwardPass(dst, src []int64, n int, shift uint) {
	var line [maxSide]int64
	rows := len(src) / n
	for y := range rows {
		t.forward(line[:n], src[y*n:][:n])
		store(dst[y:], rows, line[:n], shift)
	}
}

// inversePass transforms each row of src, of n points, into a column of dst.
func (t *Transform) inversePass(dst, src []int64, n int, shift uint) {
	var line [maxSide]int64
	rows := len(src) / n
	for y := range rows {
		t.inverse(line[:n], src[y*n:][:n])
		store(dst[y:], rows, line[:n], shift)
	}
}

func store(column []int64, stride int, line []int64, shift uint) {
	half := int64(1) << (shift - 1)
	for i, value := range line {
		column[i*stride] = (value + half) >> (shift & 63)
	}
}
