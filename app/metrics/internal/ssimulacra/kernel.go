package ssimulacra

import (
	"math"
	"runtime"
)

// Each loop has an AVX2 twin, which takes the whole vectors of a row and leaves the rest.
const lanes = 8

func vectorised(length int) int {
	if useAVX2 {
		return length &^ (lanes - 1)
	}
	return 0
}

// fma is a*b + c with the product unrounded.
func fma(a, b, c float32) float32 {
	if runtime.GOARCH == "arm64" {
		return a*b + float32(c) // one instruction there; the conversion keeps it from fusing with a product in c instead
	}
	return float32(float64(a)*float64(b) + float64(c))
}

// halve averages squares of four. An odd last column counts twice.
func halve(dst, upper, lower []float32) {
	done := vectorised(len(upper) / 2)
	if done > 0 {
		halveAVX2(&dst[0], &upper[0], &lower[0], done)
	}
	for x := done; x < len(dst); x++ {
		left, right := 2*x, min(2*x+1, len(upper)-1)
		dst[x] = (upper[left] + upper[right] + lower[left] + lower[right]) / 4
	}
}

// multiply fills the last three rows from the first two.
func multiply(m moments) {
	n := len(m[0])
	done := vectorised(n)
	if done > 0 {
		multiplyAVX2(&m, done)
	}
	for x := done; x < n; x++ {
		a, b := m[0][x], m[1][x]
		m[2][x], m[3][x], m[4][x] = a*a, b*b, a*b
	}
}

// stabiliser is SSIM's C2.
const stabiliser = 0.0009

// addErrors adds a row of the three error maps, and of their fourth powers.
func addErrors(sums *norms, sharp, blurred moments) {
	n := len(sharp[0])
	done := vectorised(n)
	if done > 0 {
		var parts [len(sums)][lanes]float32
		errorsAVX2(&parts, &sharp, &blurred, stabiliser, done)
		for i := range parts {
			p := &parts[i]
			sums[i] += float64((p[0] + p[1] + p[2] + p[3]) + (p[4] + p[5] + p[6] + p[7]))
		}
	}
	var structure, added, lost, structure4, added4, lost4 float32
	for x := done; x < n; x++ {
		a, b := blurred[0][x], blurred[1][x]
		variances := (blurred[2][x] - float32(a*a)) + (blurred[3][x] - float32(b*b)) + stabiliser
		covariance := 2*(blurred[4][x]-float32(a*b)) + stabiliser
		dissimilar := positive(1 - (1-float32((a-b)*(a-b)))*covariance/variances) // SSIM, less the denominator of its means
		edgeA, edgeB := abs(sharp[0][x]-a), abs(sharp[1][x]-b)
		change := (edgeB - edgeA) / (1 + edgeA)
		more, less := positive(change), positive(-change)
		structure, added, lost = structure+dissimilar, added+more, lost+less
		structure4, added4, lost4 = structure4+fourth(dissimilar), added4+fourth(more), lost4+fourth(less)
	}
	for i, sum := range [...]float32{structure, added, lost, structure4, added4, lost4} {
		sums[i] += float64(sum)
	}
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

func positive(v float32) float32 { return (v + abs(v)) / 2 }

func fourth(v float32) float32 { return (v * v) * (v * v) }
