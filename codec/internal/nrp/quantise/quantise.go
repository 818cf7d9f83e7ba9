// Package quantise turns DCT coefficients into levels and back.
// The luma step is 47.6 * 2^(-quality/24) * (1 + hypot(u, v)/n), and that of U and V is 2.6 times as large.
package quantise

import "math"

// octave holds round(4096 * 47.6 * 2^(-i/24)).
var octave = [24]int64{
	194970, 189419, 184027, 178788, 173698, 168753, 163949, 159282, 154747, 150342, 146062, 141904,
	137864, 133940, 130127, 126422, 122823, 119327, 115930, 112629, 109423, 106308, 103282, 100341,
}

const reciprocalBits = 40

// Table holds a step for each cell of a block, in the unit of package dct.
type Table struct {
	steps, reciprocals []int64
}

// New returns the steps of a channel for blocks of side n. Channel 0 is luma.
func New(quality, n, channel int) Table {
	tenths := int64(10)
	if channel > 0 {
		tenths = 26
	}
	t := Table{make([]int64, n*n), make([]int64, n*n)}
	for cell := range t.steps {
		u, v := cell%n, cell/n
		// A square root is correctly rounded on every processor, so this is the exact integer root.
		rise := 256 + int64(math.Sqrt(float64((u*u+v*v)<<16/(n*n))))
		t.steps[cell] = octave[quality%24] * rise * tenths / (40960 << (quality / 24))
		t.reciprocals[cell] = 1<<reciprocalBits/t.steps[cell] + 1
	}
	return t
}

// Quantise rounds each coefficient to its nearest level.
func (t Table) Quantise(levels []int16, coefficients []int64) {
	levels, coefficients = levels[:len(t.reciprocals)], coefficients[:len(t.reciprocals)]
	for cell, reciprocal := range t.reciprocals {
		levels[cell] = int16((coefficients[cell]*reciprocal + 1<<(reciprocalBits-1)) >> reciprocalBits)
	}
}

// Restore multiplies each level by its step.
func (t Table) Restore(coefficients []int64, levels []int16) {
	levels, coefficients = levels[:len(t.steps)], coefficients[:len(t.steps)]
	for cell, step := range t.steps {
		coefficients[cell] = int64(levels[cell]) * step
	}
}
