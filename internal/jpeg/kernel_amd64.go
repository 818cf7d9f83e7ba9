//go:build !purego

package jpeg

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// NonZero has a bit for each coefficient that is not 0.
func (b *Block) NonZero() uint64 {
	if cpu.X86.HasAVX2 {
		return nonZeroAVX2(b)
	}
	return nonZeroGo(b)
}

func inverse(dst []byte, stride int, b *Block, steps *[64]uint16) {
	if !cpu.X86.HasAVX2 {
		inverseGo(dst, stride, b, steps)
		return
	}
	var c [64]int32
	for mask := nonZeroAVX2(b); mask != 0; mask &= mask - 1 {
		k := bits.TrailingZeros64(mask) & 63
		c[Zigzag[k]&63] = int32(b[k]) * int32(steps[k])
	}
	inverseAVX2(&dst[:7*stride+8][0], stride, &c)
}

func toRGB(dst, luma, cb, cr []byte) {
	done := 0
	if cpu.X86.HasAVX2 && len(luma) >= 10 {
		done = (len(luma) - 2) &^ 7 // it writes four bytes too many
		toRGBAVX2(&dst[:3*done+4][0], &luma[0], &cb[:done][0], &cr[:done][0], done)
	}
	toRGBGo(dst[3*done:], luma[done:], cb[done:], cr[done:])
}

func widen(dst, near, far []byte, leftBias, rightBias int) {
	done := 0
	if cpu.X86.HasAVX2 && len(near) >= 18 {
		done = (len(near) - 2) &^ 15
		widenAVX2(&dst[:2*done][0], &near[0], &far[:done+2][0], done, leftBias, rightBias)
	}
	widenGo(dst[2*done:], near[done:], far[done:], leftBias, rightBias)
}

//go:noescape
func nonZeroAVX2(b *Block) uint64

//go:noescape
func inverseAVX2(dst *byte, stride int, c *[64]int32)

//go:noescape
func toRGBAVX2(dst, luma, cb, cr *byte, count int)

//go:noescape
func widenAVX2(dst, near, far *byte, count, leftBias, rightBias int)
