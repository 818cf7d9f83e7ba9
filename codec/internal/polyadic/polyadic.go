// Package polyadic codes runs of equal pixels as positional numbers, as Korolyov, Barannik and Ginevsky
// published it in 2001; docs/format/polyadic.md defines the data.
package polyadic

import (
	"nrp-studio/codec/internal/positional"
)

// TileSize is the side of a tile.
const TileSize = 512

const (
	columns    = 16 // of every array
	lengthBits = 7
	maxRun     = 1 << lengthBits
	sampleBits = 8
	maxPalette = 1 << sampleBits
)

// Coder is the polyadic method. It takes 8-bit tiles.
type Coder struct{}

// array is a table of digits, column by column, with a base for each row.
type array struct {
	digits   []int
	bases    []int
	baseBits int // the size of a stored base
}

func (a *array) wordBits() int { return positional.Width(a.bases) }

// newArrays returns the arrays of one group of runs: L, the lengths less one, and then C, the colours.
func newArrays(wordLength, colourArrays int) []array {
	rows := wordLength / sampleBits
	arrays := make([]array, 1+colourArrays)
	for i := range arrays {
		arrays[i] = array{digits: make([]int, rows*columns), bases: make([]int, rows), baseBits: sampleBits}
	}
	arrays[0].baseBits = lengthBits
	return arrays
}
