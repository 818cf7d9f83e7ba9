// Package dct is the orthonormal DCT-II of square blocks of side 4, 8, 16 or 32, in integers.
// Blocks lie row by row. Samples are whole numbers, and coefficients have Fraction bits after the point.
package dct

import "math/bits"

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
	n       int
	scale   uint // the factor 2/n of two passes, as a shift
	odd     [maxSide + 1][]int64
	between []int64
}

// New returns a transform for blocks of side n.
func New(n int) *Transform {
	t := &Transform{n: n, scale: uint(bits.Len(uint(n)) - 2), between: make([]int64, n*n)}
	for size := 16; size <= n; size *= 2 {
		for k := 1; k < size; k += 2 {
			for x := range size / 2 {
				t.odd[size] = append(t.odd[size], basis(size, k, x))
			}
		}
	}
	return t
}

// Forward replaces samples by their coefficients.
func (t *Transform) Forward(block []int64) {
	t.forwardPass(t.between, block, cosineBits-Fraction)
	t.forwardPass(block, t.between, cosineBits+t.scale)
}

// Inverse replaces coefficients, each under 2^34 in magnitude, by their samples.
func (t *Transform) Inverse(block []int64) {
	t.inversePass(t.between, block, cosineBits)
	t.inversePass(block, t.between, cosineBits+Fraction+t.scale)
}

// forwardPass transforms each row of src into a column of dst.
func (t *Transform) forwardPass(dst, src []int64, shift uint) {
	var line [maxSide]int64
	for y := range t.n {
		t.forward(line[:t.n], src[y*t.n:][:t.n])
		store(dst[y:], line[:t.n], shift)
	}
}

// inversePass transforms each row of src into a column of dst.
func (t *Transform) inversePass(dst, src []int64, shift uint) {
	var line [maxSide]int64
	for y := range t.n {
		t.inverse(line[:t.n], src[y*t.n:][:t.n])
		store(dst[y:], line[:t.n], shift)
	}
}

func store(column, line []int64, shift uint) {
	half := int64(1) << (shift - 1)
	for i, value := range line {
		column[i*len(line)] = (value + half) >> (shift & 63)
	}
}
