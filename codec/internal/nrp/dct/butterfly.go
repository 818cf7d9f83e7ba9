package dct

// A line of n points splits into a half-size transform for the even frequencies and a matrix for the odd ones.
// Nothing is rounded on the way, so the result is exactly the product with the basis.

// cK is round(2^14 * cos(K * pi/16)).
const c1, c2, c3, c4, c5, c6, c7 = 16069, 15137, 13623, 11585, 9102, 6270, 3196

func forward4(a, b, c, d int64) (int64, int64, int64, int64) {
	return c4 * (a + d + b + c), c2*(a-d) + c6*(b-c), c4 * (a + d - b - c), c6*(a-d) - c2*(b-c)
}

func inverse4(a, b, c, d int64) (int64, int64, int64, int64) {
	sum, difference, outer, inner := c4*(a+c), c4*(a-c), c2*b+c6*d, c6*b-c2*d
	return sum + outer, difference + inner, difference - inner, sum - outer
}

// odd8 is the odd half of eight points. Its matrix is symmetric, so it serves both ways.
func odd8(a, b, c, d int64) (int64, int64, int64, int64) {
	return c1*a + c3*b + c5*c + c7*d, c3*a - c7*b - c1*c - c5*d, c5*a - c1*b + c7*c + c3*d, c7*a - c5*b + c3*c - c1*d
}

func (t *Transform) forward(dst, src []int64) {
	switch n := len(src); n {
	case 4:
		dst[0], dst[1], dst[2], dst[3] = forward4(src[0], src[1], src[2], src[3])
	case 8:
		dst = dst[:8]
		dst[0], dst[2], dst[4], dst[6] = forward4(src[0]+src[7], src[1]+src[6], src[2]+src[5], src[3]+src[4])
		dst[1], dst[3], dst[5], dst[7] = odd8(src[0]-src[7], src[1]-src[6], src[2]-src[5], src[3]-src[4])
	default:
		var sums, differences, even [maxSide / 2]int64
		half := n / 2
		for x := range half {
			sums[x], differences[x] = src[x]+src[n-1-x], src[x]-src[n-1-x]
		}
		t.forward(even[:half], sums[:half])
		for k := range half {
			var sum int64
			for x, weight := range t.odd[n][k*half:][:half] {
				sum += weight * differences[x&15]
			}
			dst[2*k], dst[2*k+1] = even[k], sum
		}
	}
}

func (t *Transform) inverse(dst, src []int64) {
	switch n := len(src); n {
	case 4:
		dst[0], dst[1], dst[2], dst[3] = inverse4(src[0], src[1], src[2], src[3])
	case 8:
		e0, e1, e2, e3 := inverse4(src[0], src[2], src[4], src[6])
		o0, o1, o2, o3 := odd8(src[1], src[3], src[5], src[7])
		*(*[8]int64)(dst) = [8]int64{e0 + o0, e1 + o1, e2 + o2, e3 + o3, e3 - o3, e2 - o2, e1 - o1, e0 - o0}
	default:
		var evenFrequencies, even, odd [maxSide / 2]int64
		half := n / 2
		for k := range half {
			evenFrequencies[k] = src[2*k]
			if value := src[2*k+1]; value != 0 {
				for x, weight := range t.odd[n][k*half:][:half] {
					odd[x&15] += weight * value
				}
			}
		}
		t.inverse(even[:half], evenFrequencies[:half])
		for x := range half {
			dst[x], dst[n-1-x] = even[x]+odd[x], even[x]-odd[x]
		}
	}
}
