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
