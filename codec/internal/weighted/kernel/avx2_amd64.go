//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func transformAVX2(dst, src *Block, m *Matrix, n, used, firstShift, secondShift int)

//go:noescape
func angularAVX2(dst *Block, edge *Edge, taps *Taps, n, slope int)

//go:noescape
func smoothAVX2(dst *Block, top, left *Edge, weights *[Side]int16, n int, level int16)

//go:noescape
func transposeAVX2(dst, src *Block, n int)

//go:noescape
func subtractAVX2(dst *Block, plane *int16, stride int, prediction *Block, n int)

//go:noescape
func addScaledAVX2(dst, a, b *Block, n int, gain int16)

//go:noescape
func storeAVX2(plane *int16, stride int, prediction, residual *Block, n int)

//go:noescape
func quantiseAVX2(dst *Scaled, src *Block, factors *Reciprocals, n int, threshold int32) (extent, energy int32)

//go:noescape
func roughnessAVX2(src *Block, factors *Reciprocals, n int, gain float32) int32

//go:noescape
func expectAVX2(dst *[Lanes]uint16, at *uint8, s *Surroundings, stencil *Stencil)

//go:noescape
func splitColourAVX2(luma, first, second *int16, rgb *byte, m *ColourMatrix, count int)

//go:noescape
func joinColourAVX2(rgb *byte, luma, first, second *int16, m *ColourMatrix, count int)

//go:noescape
func deringAVX2(dst, src *int16, stride int, thresholds *int16, pairs int, profile *Profile, share int16)

//go:noescape
func satdAVX2(a, b *Block, n int) int32

//go:noescape
func momentsAVX2(dst *Moments, a, b *Block, n int)

//go:noescape
func cellsAVX2(sums, squares *int32, plane *int16, stride, count int)

//go:noescape
func deblockAVX2(at *int16, across, along int, weights *RampWeights, limit int16)

//go:noescape
func advanceAVX2(t *Trellis, first, index int, contexts []uint16, rates *DiagonalRates) (peak, energy int32)

//go:noescape
func borderAVX2(dst *Edge, from *int16, step, known, n int) (sum int)

//go:noescape
func angularSATDAVX2(target *Block, edge *Edge, taps *Taps, n, slope int) int32
