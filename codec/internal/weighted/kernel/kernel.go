// Package kernel holds the inner loops of the weighted method. Each has a Go form,
// and an AVX2 form with identical output that is chosen at run time.
package kernel

import "math"

// Side is the largest block size, and the stride of every Block.
const Side = 32

// Block holds an n x n block in its top left corner. A kernel may leave anything to the right of and below that.
type Block [Side * Side]int16

// Samples lie in [MinSample, MaxSample]: sixteenths of an 8-bit level around mid grey.
const (
	MinSample = -2048
	MaxSample = 2047
)

// Slack is how many values past the last one that it needs a kernel may read from a slice.
const Slack = 16

func saturate(v int32) int16 {
	if int32(int16(v)) != v {
		return int16(v>>31) ^ math.MaxInt16
	}
	return int16(v)
}

// scale multiplies v by a fraction in 32768ths, rounding halves up.
func scale(v, fraction int16) int16 { return int16((int32(v)*int32(fraction) + 1<<14) >> 15) }
