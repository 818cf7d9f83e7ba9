//go:build !amd64 || purego

package kernel

// The compiler drops every call of the functions below.
const (
	useAVX2 = false
	noAVX2  = "kernel: built without AVX2"
)

func transformAVX2(*Block, *Block, *Matrix, int, int, int, int) { panic(noAVX2) }

func angularAVX2(*Block, *Edge, *Taps, int, int) { panic(noAVX2) }

func smoothAVX2(*Block, *Edge, *Edge, *[Side]int16, int, int16) { panic(noAVX2) }

func transposeAVX2(*Block, *Block, int) { panic(noAVX2) }

func subtractAVX2(*Block, *int16, int, *Block, int) { panic(noAVX2) }

func addScaledAVX2(*Block, *Block, *Block, int, int16) { panic(noAVX2) }

func storeAVX2(*int16, int, *Block, *Block, int) { panic(noAVX2) }

func quantiseAVX2(*Scaled, *Block, *Reciprocals, int, int32) (extent, energy int32) { panic(noAVX2) }

func roughnessAVX2(*Block, *Reciprocals, int, float32) int32 { panic(noAVX2) }

func expectAVX2(*[Lanes]uint16, *uint8, *Surroundings, *Stencil) { panic(noAVX2) }

func splitColourAVX2(*int16, *int16, *int16, *byte, *ColourMatrix, int) { panic(noAVX2) }

func joinColourAVX2(*byte, *int16, *int16, *int16, *ColourMatrix, int) { panic(noAVX2) }

func deringAVX2(*int16, *int16, int, *int16, int, *Profile, int16) { panic(noAVX2) }

func satdAVX2(*Block, *Block, int) int32 { panic(noAVX2) }

func momentsAVX2(*Moments, *Block, *Block, int) { panic(noAVX2) }

func cellsAVX2(*int32, *int32, *int16, int, int) { panic(noAVX2) }

func deblockAVX2(*int16, int, int, *RampWeights, int16) { panic(noAVX2) }

func advanceAVX2(*Trellis, int, int, []uint16, *DiagonalRates) (peak, energy int32) { panic(noAVX2) }

func borderAVX2(*Edge, *int16, int, int, int) (sum int) { panic(noAVX2) }

func angularSATDAVX2(*Block, *Edge, *Taps, int, int) int32 { panic(noAVX2) }
