package kernel

// deringGo finds the noise in a row of 8 x 8 windows of src, one for each threshold, and takes
// share/32768 of it from dst. The number of windows is even.
func deringGo(dst, src []int16, stride int, thresholds []int16, profile *Profile, share int16) {
	var w windows
	for i := 0; i+1 < len(thresholds); i += 2 {
		both := pairOf(thresholds[i], thresholds[i+1])
		if both == 0 {
			continue
		}
		if !w.load(src[8*i:], stride) {
			deringWrapping(dst[8*i:], src[8*i:], stride, thresholds[i:i+2], profile, share)
			continue
		}
		w[1].forward(&w[0])
		w[0].forward(&w[1])
		w[0].keepNoise(both, profile)
		w[1].inverse(&w[0])
		w[0].inverse(&w[1])
		for y := range 8 {
			row := (*[16]int16)(dst[y*stride+8*i:])
			for x, v := range &w[0][y] {
				left, right := v.times(share).values()
				row[x], row[8+x] = row[x]-left, row[8+x]-right
			}
		}
	}
}

// square is two windows side by side, each in one half of the pairs.
type square [8][8]pair

// windows are a square and the room to transform it.
type windows [2]square

// load reports whether all values lie in the range of samples, so that no sum passes 16 bits.
func (w *windows) load(src []int16, stride int) bool {
	var all pair
	for y := range 8 {
		row, line := (*[16]int16)(src[y*stride:]), &w[0][y]
		for x := range line {
			line[x] = pairOf(row[x], row[8+x])
			all |= line[x] - MinSample*eachOfTwo
		}
	}
	return all&^((MaxSample-MinSample)*eachOfTwo) == 0
}

// lifted is scale(p, fraction) + 2^15, times 2^15.
func (p pair) lifted(fraction pair) pair {
	return (p*fraction + (1<<30+1<<14)*eachOfTwo) & (0xffff << 15 * eachOfTwo)
}

func (p pair) scale(fraction pair) pair { return (p.lifted(fraction) - 1<<30*eachOfTwo) >> 15 }

func rotate(a, b, c, s pair) (pair, pair) {
	return (a.lifted(c) - 1<<30*eachOfTwo + b.lifted(s) - 1<<30*eachOfTwo) >> 15, (a.lifted(s) - b.lifted(c)) >> 15
}

// forward does line.dct8 on each column of src, and leaves it as a row.
func (s *square) forward(src *square) {
	for i := range s {
		out := &s[i]
		a, b, c, d := src[0][i]+src[7][i], src[1][i]+src[6][i], src[2][i]+src[5][i], src[3][i]+src[4][i]
		out[3], out[2] = rotate(a-d, b-c, halfCos2, halfSin2)
		a, b = (a + d).scale(halfCos4), (b + c).scale(halfCos4)
		out[0], out[1] = a+b, a-b
		b, c = src[1][i]-src[6][i], src[2][i]-src[5][i]
		b, c = (b + c).scale(cos4), (b - c).scale(cos4)
		a, d = src[0][i]-src[7][i], src[3][i]-src[4][i]
		out[7], out[4] = rotate(a+b, d+c, halfCos1, halfSin1)
		out[6], out[5] = rotate(a-b, d-c, halfSin3, halfCos3)
	}
}

// inverse does line.idct8 on each row of src, and leaves it as a column.
func (s *square) inverse(src *square) {
	for i := range src {
		in := &src[i]
		h, e := rotate(in[7], in[4], halfCos1, halfSin1)
		g, f := rotate(in[6], in[5], halfSin3, halfCos3)
		h, g, e, f = h+g, (h - g).scale(cos4), e+f, (e - f).scale(cos4)
		g, f = g+f, g-f
		d, c := rotate(in[3], in[2], halfCos2, halfSin2)
		a := (in[0] + in[1]).scale(halfCos4)
		s[0][i], s[7][i], s[3][i], s[4][i] = a+d+h, a+d-h, a-d+e, a-d-e
		b := (in[0] - in[1]).scale(halfCos4)
		s[1][i], s[6][i], s[2][i], s[5][i] = b+c+g, b+c-g, b-c+f, b-c-f
	}
}

// keepNoise applies noise to each coefficient.
func (s *square) keepNoise(thresholds pair, profile *Profile) {
	const sign = 1 << 20 * eachOfTwo
	// mask has ones in each half that is not negative, given the pair plus sign.
	mask := func(p pair) pair { return p&sign - p&sign>>20 }
	positive := func(p pair) pair { return (p + sign) & mask(p+sign) }
	for v := range s {
		for u, c := range &s[v] {
			limit, above := thresholds.scale(pair(profile[u][v])), mask(c+sign)
			magnitude := (c+sign)&above*2 - c
			part := positive(magnitude - positive(2*magnitude-limit))
			s[v][u] = part&above*2 - part
		}
	}
}
