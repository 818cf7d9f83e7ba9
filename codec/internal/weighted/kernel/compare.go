package kernel

// satdGo is the sum of the magnitudes of the orthonormal Hadamard transform of a - b, in 8 x 8 pieces
// (or one of 4 x 4). It is exact for differences within the range of samples, and wraps beyond twice that.
func satdGo(a, b *Block, n int) int32 {
	side, shift := min(n, 8), min(n/4+1, 3)
	var sum int32
	for top := 0; top < n; top += side {
		for left := 0; left < n; left += side {
			var piece [64]int16
			for i := range side * side {
				at := (top+i>>shift)*Side + left + i&(side-1)
				piece[i] = (a[at] - b[at]) >> shift
			}
			for span := 1; span < side*side; span *= 2 {
				for i := 0; i < side*side; i = (i + 1 + span) &^ span {
					piece[i], piece[i+span] = piece[i]+piece[i+span], piece[i]-piece[i+span]
				}
			}
			for _, v := range piece[:side*side] {
				sum += int32(max(v, -v))
			}
		}
	}
	return sum
}

// Moments are sums over two blocks a and b, each first divided by 4 to keep the sums within 32 bits.
type Moments struct {
	A, B, AB, BB int32
}

func momentsGo(dst *Moments, a, b *Block, n int) {
	*dst = Moments{}
	for y := range n {
		for i := y * Side; i < y*Side+n; i++ {
			u, v := int32(a[i]>>2), int32(b[i]>>2)
			dst.A, dst.B, dst.AB, dst.BB = dst.A+u, dst.B+v, dst.AB+u*v, dst.BB+v*v
		}
	}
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
