package kernel

// Moments are sums over two blocks a and b, each first divided by 4 to keep the sums within 32 bits.
type Moments struct {
	A, B, AB, BB int32
}

func momentsGo(dst *Moments, a, b *Block, n int) {
	var sumA, sumB, products, squares int32
	for y := range n {
		other := b.row(y)
		for x, v := range a.row(y)[:n] {
			u, v := int32(v>>2), int32(other[x]>>2)
			sumA, sumB, products, squares = sumA+u, sumB+v, products+u*v, squares+v*v
		}
	}
	*dst = Moments{sumA, sumB, products, squares}
}

// activityGo sums, for each 8 x 8 piece of a Side x Side block, a quarter of how far every sample
// lies from the one to its right and the one below.
func activityGo(dst *[16]int32, plane []int16, stride int) {
	*dst = [16]int32{}
	for y := range Side {
		for x := range Side {
			at := y*stride + x
			across, down := plane[at]-plane[at+1], plane[at]-plane[at+stride]
			dst[y/8*4+x/8] += int32((max(across, -across) + max(down, -down)) >> 2)
		}
	}
}
