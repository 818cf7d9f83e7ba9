//go:build !amd64 || purego

package jpeg

// NonZero has a bit for each coefficient that is not 0.
func (b *Block) NonZero() uint64 { return nonZeroGo(b) }

func inverse(dst []byte, stride int, b *Block, steps *[64]uint16) { inverseGo(dst, stride, b, steps) }

func toRGB(dst, luma, cb, cr []byte) { toRGBGo(dst, luma, cb, cr) }

func widen(dst, near, far []byte, leftBias, rightBias int) {
	widenGo(dst, near, far, leftBias, rightBias)
}
