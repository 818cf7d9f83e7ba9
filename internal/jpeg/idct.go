package jpeg

import "math/bits"

// The inverse DCT is that of Loeffler, Ligtenberg and Moschytz, with the 13-bit factors and the rounding of libjpeg's
// accurate method, so that the samples are the ones that most programs show. Sums wrap at 32 bits.
const (
	columnShift = 11
	rowShift    = 18
)

// inverseGo defines inverse, which writes the samples of a block to 8 rows of dst.
func inverseGo(dst []byte, stride int, b *Block, steps *[64]uint16) {
	var c [64]int32
	columns := uint(0)
	for mask := nonZeroGo(b); mask != 0; mask &= mask - 1 {
		k := bits.TrailingZeros64(mask) & 63
		c[Zigzag[k]&63] = int32(b[k]) * int32(steps[k])
		columns |= 1 << (Zigzag[k] & 7)
	}
	for ; columns != 0; columns &= columns - 1 {
		p := (*[57]int32)(c[bits.TrailingZeros(columns)&7:])
		p[0], p[8], p[16], p[24], p[32], p[40], p[48], p[56] = butterflies(p[0], p[8], p[16], p[24], p[32], p[40], p[48], p[56], columnShift)
	}
	for y := range 8 {
		p, out := (*[8]int32)(c[8*y:]), (*[8]byte)(dst[y*stride:])
		p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7] = butterflies(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], rowShift)
		for x, v := range p {
			out[x] = clamp(v + 128)
		}
	}
}

func butterflies(c0, c1, c2, c3, c4, c5, c6, c7 int32, shift uint) (s0, s1, s2, s3, s4, s5, s6, s7 int32) {
	shift &= 31
	half, turned := int32(1)<<shift>>1, (c2+c6)*4433
	sum, difference, outer, inner := (c0+c4)<<13+half, (c0-c4)<<13+half, turned+c2*6270, turned-c6*15137
	e0, e1, e2, e3 := sum+outer, difference+inner, difference-inner, sum-outer

	all := (c1 + c3 + c5 + c7) * 9633
	z17, z35, z37, z15 := (c1+c7)*-7373, (c3+c5)*-20995, all-(c3+c7)*16069, all-(c1+c5)*3196
	o0, o1, o2, o3 := c1*12299+z17+z15, c3*25172+z35+z37, c5*16819+z35+z15, c7*2446+z17+z37
	return (e0 + o0) >> shift, (e1 + o1) >> shift, (e2 + o2) >> shift, (e3 + o3) >> shift,
		(e3 - o3) >> shift, (e2 - o2) >> shift, (e1 - o1) >> shift, (e0 - o0) >> shift
}

func clamp(v int32) byte { return byte(min(max(v, 0), 0xff)) }
