// Package positional turns the columns of an array into positional numbers, first row most significant.
// An array is a slice of digits, column by column. It has one base for each row; a one-base array repeats its base.
package positional

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/steps"
)

// RowBases sets the base of each row to its largest digit plus one.
func RowBases(bases, digits []int) {
	for row := range bases {
		largest := 0
		for i := row; i < len(digits); i += len(bases) {
			largest = max(largest, digits[i])
		}
		bases[row] = largest + 1
	}
}

// Width is the size of a word, bitlen(product of bases - 1), or 65 for anything over 64. Bases are at least 1.
func Width(bases []int) int {
	var largest uint64
	for _, base := range bases {
		high, low := bits.Mul64(largest, uint64(base))
		low, carry := bits.Add64(low, uint64(base-1), 0)
		if high|carry != 0 {
			return 65
		}
		largest = low
	}
	return bits.Len64(largest)
}

// Pack returns the word of one column. A short column is padded with zero digits; pass fewer bases to leave it unpadded.
func Pack(column, bases []int) uint64 {
	var word uint64
	for row, base := range bases {
		word *= uint64(base)
		if row < len(column) {
			word += uint64(column[row])
		}
	}
	return word
}

// Unpack fills column with a digit for each base. It reports false if the word is too large for the bases.
func Unpack(column []int, word uint64, bases []int) bool {
	column = column[:len(bases)]
	row := len(bases) - 1
	for ; row >= 0 && word>>32 != 0; row-- {
		base := uint64(bases[row])
		word, column[row] = word/base, int(word%base)
	}
	for ; row >= 0; row-- { // a narrow division is several times quicker on many processors
		rest, base := uint32(word), uint32(bases[row])
		word, column[row] = uint64(rest/base), int(rest%base)
	}
	return word == 0
}

// WriteColumns writes a word of Width(bases) bits for each column of digits, padding the last with zero digits.
func WriteColumns(w *bitio.Writer, digits, bases []int) {
	width := Width(bases)
	for i := 0; i < len(digits); i += len(bases) {
		w.Write(Pack(digits[i:], bases), width)
	}
}

// ReadColumns fills digits, a whole number of columns, from what WriteColumns wrote. It reports whether the words were valid.
func ReadColumns(r *bitio.Reader, digits, bases []int, log *steps.Log) bool {
	width := Width(bases)
	if width > 64 {
		return false
	}
	log.Note(inspect.StepWidth, width)
	for i, column := 0, 0; i < len(digits); i, column = i+len(bases), column+1 {
		if !Unpack(digits[i:], log.Read(r, inspect.StepWord, column, width, 0), bases) {
			return false
		}
		log.Column(i, digits[i:][:len(bases)], bases, 0)
	}
	return true
}

// Words returns the word of each column of digits, as WriteColumns writes them.
func Words(digits, bases []int) []uint64 {
	var words []uint64
	for i := 0; i < len(digits); i += len(bases) {
		words = append(words, Pack(digits[i:], bases))
	}
	return words
}
