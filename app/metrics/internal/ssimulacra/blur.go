package ssimulacra

import "math"

// The blur is a Gaussian of sigma 1.5 as a sum of three cosines, each kept by a recursion: Charalampidis (2016),
// "Recursive Implementation of the Gaussian Filter Using Truncated Cosine Functions". Outside the picture it sees zeros.
// Output n takes the inputs n + ahead and n - behind.
const (
	ahead, behind = 4, 6
	cosines       = 3
	stride        = 4 // outputs of one step along a row, away from its ends
)

// amplitudes solves the paper's equation 53 for that sigma.
var amplitudes = [cosines]float64{0.17893914164149136, 0.0727261447361903, 0.01295581911051701}

// recursion holds, for each output of a step, the weights of the step's inputs and of the two outputs before it.
// The weights stand twice, since the assembly takes two rows at once.
type recursion struct {
	input        [stride][2 * stride]float32
	older, newer [2 * stride]float32
}

var recursions = func() (all [cosines]recursion) {
	for k := range all {
		omega := float64(2*k+1) * math.Pi / (2 * (ahead + 1))
		gain, c := -amplitudes[k]*math.Cos(omega*behind), 2*math.Cos(omega)
		echo := [stride + 1]float64{1, c, c*c - 1, c*c*c - 2*c, c*c*c*c - 3*c*c + 1} // of one impulse
		r := &all[k]
		for lane := range r.newer {
			out := lane % stride
			r.older[lane], r.newer[lane] = float32(-echo[out]), float32(echo[out+1])
			for in := range out + 1 {
				r.input[in][lane] = float32(gain * echo[out-in])
			}
		}
	}
	return all
}()

// margin is how many zeros the blur needs before and after a row.
const margin = 16

// blurAcross blurs two rows of a width. Each slice has the margins; those of dst get spoilt.
func blurAcross(dst, src [2][]float32, width int) {
	head := ahead + min(2*stride, width)
	steps := max(width-3*stride, 0) / stride
	tail := ahead + width - head - steps*stride
	const first = margin - ahead
	if useAVX2 {
		blurAcrossAVX2(&dst[0][first], &dst[1][first], &src[0][first], &src[1][first], &recursions, head, steps, tail)
		return
	}
	for i := range dst {
		if i > 0 && &src[i][0] == &src[0][0] {
			break
		}
		out := dst[i][first:][:ahead+width]
		clear(out)
		for k := cosines - 1; k >= 0; k-- {
			recursions[k].addAcross(out, src[i][first-behind:], src[i][first+ahead:], head, head+steps*stride)
		}
	}
}

// addAcross adds one cosine to dst, in whole steps between from and to.
func (r *recursion) addAcross(dst, leaving, entering []float32, from, to int) {
	var older, newer float32
	g0, g1, g2, g3 := r.input[0][0], r.input[0][1], r.input[0][2], r.input[0][3]
	for x := 0; x < len(dst); {
		if x < from || x >= to {
			older, newer = newer, fma(r.newer[0], newer, float32((leaving[x]+entering[x])*g0)-older)
			dst[x] += newer
			x++
			continue
		}
		a, b, out := (*[stride]float32)(leaving[x:]), (*[stride]float32)(entering[x:]), (*[stride]float32)(dst[x:])
		s0, s1, s2, s3 := a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
		out[0] += fma(r.newer[0], newer, float32(s0*g0)-older)
		out[1] += fma(r.newer[1], newer, fma(r.older[1], older, fma(g0, s1, s0*g1)))
		older, newer = fma(r.newer[2], newer, fma(r.older[2], older, fma(g0, s2, fma(g1, s1, s0*g2)))),
			fma(r.newer[3], newer, fma(r.older[3], older, fma(g0, s3, fma(g1, s2, fma(g2, s1, s0*g3)))))
		out[2] += older
		out[3] += newer
		x += stride
	}
}

// blurDown makes one row of output, whose length is whole vectors. newer and older hold a value for each cosine of
// each column; the next values replace older.
func blurDown(dst, leaving, entering, newer, older []float32) {
	if useAVX2 {
		blurDownAVX2(&dst[0], &leaving[0], &entering[0], &newer[0], &older[0], &recursions, len(dst))
		return
	}
	r := &recursions
	g0, g1, g2, c0, c1, c2 := r[0].input[0][0], r[1].input[0][0], r[2].input[0][0], r[0].newer[0], r[1].newer[0], r[2].newer[0]
	leaving, entering = leaving[:len(dst)], entering[:len(dst)]
	for x := range dst {
		sum, p, q := leaving[x]+entering[x], (*[cosines]float32)(newer[cosines*x:]), (*[cosines]float32)(older[cosines*x:])
		a, b, c := fma(g0, sum, fma(c0, p[0], -q[0])), fma(g1, sum, fma(c1, p[1], -q[1])), fma(g2, sum, fma(c2, p[2], -q[2]))
		q[0], q[1], q[2], dst[x] = a, b, c, a+(b+c)
	}
}
