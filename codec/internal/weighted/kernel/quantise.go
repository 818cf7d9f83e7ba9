package kernel

import "math"

// Reciprocals holds a factor for each anti-diagonal of a block.
type Reciprocals [2 * Side]float32

// Scaled holds the magnitudes of a block in 256ths of their steps.
type Scaled [Side * Side]int32

// EnergyCap bounds a scaled magnitude before it is squared, so that a block's sum fits 32 bits.
const EnergyCap = 4095

// Energy is a scaled error squared, in 1024ths of a step squared.
func Energy(scaled int32) int32 {
	scaled = min(scaled, EnergyCap)
	return scaled * scaled >> 6
}

// quantiseGo scales the magnitudes of src into dst. It returns the number of diagonals up to the last
// that holds more than threshold, and the sum of every Energy.
func quantiseGo(dst *Scaled, src *Block, factors *Reciprocals, n int, threshold int32) (extent, energy int32) {
	for y := range n {
		for x := range n {
			c := int32(src[y*Side+x])
			v := int32(float32(max(c, -c)) * factors[x+y])
			dst[y*Side+x] = v
			energy += Energy(v)
			if v > threshold {
				extent = max(extent, int32(x+y+1))
			}
		}
	}
	return extent, energy
}

// roughnessGo sums log2(1 + (coefficient*factor*gain)^2) in 4096ths. The logarithm is the float's own bit pattern.
func roughnessGo(src *Block, factors *Reciprocals, n int, gain float32) int32 {
	var sum int32
	var gained Reciprocals
	for d, factor := range factors[:2*n] {
		gained[d] = factor * gain
	}
	for y := range n {
		diagonals := (*[Side]float32)(gained[y:])
		for x, c := range src.row(y)[:n] {
			v := float32(c) * diagonals[x]
			sum += int32((math.Float32bits(float32(v*v)+1) - math.Float32bits(1)) >> 11)
		}
	}
	return sum
}
