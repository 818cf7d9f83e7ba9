// Package huffman fits Huffman codes to the symbols of JPEG (ITU-T T.81).
package huffman

import (
	"cmp"
	"math/bits"
	"slices"
)

// Symbol returns the symbol of a value after a run of at most 15 zeros, and the size bits that follow it (F.1.2).
func Symbol(zeros int, v int16) (symbol byte, extra uint64, size uint) {
	size = uint(bits.Len16(uint16(max(v, -v))))
	return byte(zeros<<4) | byte(size), uint64(v+v>>15) & (1<<size - 1), size
}

// Table is a code for symbols of one byte.
type Table struct {
	Counts  [256]int
	Codes   [256]uint16
	Lengths [256]byte
}

// Fit makes the best code for the counts, and returns its definition as a DHT segment holds it.
func (t *Table) Fit(id byte) []byte {
	const maxLength = 16
	var symbols []byte
	for symbol, count := range t.Counts {
		if count > 0 {
			symbols = append(symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(symbols, func(a, b byte) int { return cmp.Compare(t.Counts[a], t.Counts[b]) })
	weights := []int{0} // takes the code of all ones, which no symbol may have
	for _, symbol := range symbols {
		weights = append(weights, t.Counts[symbol])
	}
	lengths := limitedLengths(weights, maxLength)[1:]
	slices.Reverse(symbols)
	slices.Reverse(lengths)

	definition := append(make([]byte, 1+maxLength), symbols...)
	definition[0] = id
	code := 0 // aligned to the left of maxLength bits
	for i, symbol := range symbols {
		definition[lengths[i]]++
		t.Codes[symbol], t.Lengths[symbol] = uint16(code>>(maxLength-lengths[i])), lengths[i]
		code += 1 << (maxLength - lengths[i])
	}
	return definition
}

// limitedLengths returns the optimal code lengths, none above limit, for two or more ascending weights.
// It is the package-merge method of Larmore and Hirschberg.
func limitedLengths(weights []int, limit int) []byte {
	type coin struct {
		weight int
		leaves []int
	}
	var level []coin
	for range limit {
		var next []coin
		for i, weight := range weights {
			next = append(next, coin{weight, []int{i}})
		}
		for i := 0; i+1 < len(level); i += 2 {
			next = append(next, coin{level[i].weight + level[i+1].weight, slices.Concat(level[i].leaves, level[i+1].leaves)})
		}
		slices.SortStableFunc(next, func(a, b coin) int { return cmp.Compare(a.weight, b.weight) })
		level = next
	}
	lengths := make([]byte, len(weights))
	for _, c := range level[:2*len(weights)-2] {
		for _, leaf := range c.leaves {
			lengths[leaf]++
		}
	}
	return lengths
}
