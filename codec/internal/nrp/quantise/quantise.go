// Package quantise turns DCT coefficients into levels and back.
// The luma step is (15 + scale)/6 * (1 + hypot(u/width, v/height)), and that of U and V is 2.6 times as large.
package quantise

import (
	"image"
	"math"

	"nrp-studio/codec/internal/nrp/dct"
)

// scale follows libjpeg's scaling of its tables, tempered at the low end, so that a quality looks about like JPEG's.
func scale(quality int) int64 {
	if quality < 50 {
		return int64(5500 / (quality + 5))
	}
	return int64(200 - 2*quality)
}

const reciprocalBits = 40

// Table holds a step for each cell of a block, in the unit of package dct.
type Table struct {
	steps, reciprocals []int64
}

// New returns the steps of a channel for blocks of one size. Channel 0 is luma.
func New(quality int, size image.Point, channel int) Table {
	tenths := int64(10)
	if channel > 0 {
		tenths = 26
	}
	return newTable(size, func(u, v int) int64 {
		// A square root is correctly rounded on every processor, so this is the exact integer root.
		rise := 256 + int64(math.Sqrt(float64(u*u<<16/(size.X*size.X)+v*v<<16/(size.Y*size.Y))))
		return (15 + scale(quality)) * rise * tenths / 60
	})
}

// Ones returns the table that only rounds.
func Ones(size image.Point) Table {
	return newTable(size, func(_, _ int) int64 { return 1 << dct.Fraction })
}

func newTable(size image.Point, step func(u, v int) int64) Table {
	t := Table{make([]int64, size.X*size.Y), make([]int64, size.X*size.Y)}
	for cell := range t.steps {
		t.steps[cell] = step(cell%size.X, cell/size.X)
		t.reciprocals[cell] = 1<<reciprocalBits/t.steps[cell] + 1
	}
	return t
}

// Steps returns the step of each cell.
func (t Table) Steps() []int64 { return t.steps }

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
