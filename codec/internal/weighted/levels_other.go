//go:build !amd64 || purego

package weighted

import (
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
)

// The compiler drops every call of the functions below.
const (
	useBMI2 = false
	noBMI2  = "weighted: built without BMI2"
)

func readStretchBMI2(*decoder, *levelTable, int, int) { panic(noBMI2) }

func writeStretchBMI2(*stretch, *words.Encoder) { panic(noBMI2) }

func dequantiseBMI2(*kernel.Block, *kernel.Spectrum, *[16]uint32, []placedValue, *place, *steps, int64, int) {
	panic(noBMI2)
}
