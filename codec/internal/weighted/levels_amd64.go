//go:build !purego

package weighted

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

var useBMI2 = cpu.X86.HasBMI2

// Assembly sees the constants of its own package alone.
//
//nolint:unused // levels_amd64.s reads them
const (
	wordLow, wordRoom, wordLength, wordOut = words.EncoderLow, words.EncoderSize, words.EncoderWordLength, words.EncoderOut
	wordRest, wordSize, wordSpare          = words.DecoderRest, words.DecoderSize, words.DecoderSpare
	wordData, wordLast, wordNext           = words.DecoderData, words.DecoderLast, words.DecoderNext

	quantiserBytes = unsafe.Sizeof(levelTable{}[0])
	maxMagnitude   = kernel.MaxMagnitude
	maxListed      = len(kernel.Block{})
)

//go:noescape
func readStretchBMI2(d *decoder, table *levelTable, from, to int)

//go:noescape
func writeStretchBMI2(r *stretch, e *words.Encoder)

//go:noescape
func dequantiseBMI2(dst *kernel.Block, spectrum *kernel.Spectrum, sums *[16]uint32, values []placedValue,
	places *place, by *steps, outward int64, shift int)
