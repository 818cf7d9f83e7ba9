package kernel

// deringGo finds the noise in a row of 8 x 8 windows of src, one for each threshold, and takes
// share/32768 of it from dst. The number of windows is even.
func deringGo(dst, src []int16, stride int, thresholds []int16, profile *Profile, share int16) {
	var w [2]square
	for i := 0; i+1 < len(thresholds); i += 2 {
		both := pairOf(thresholds[i], thresholds[i+1])
		if both == 0 {
			continue
		}
		if !w[0].load(src[8*i:], stride) {
			deringWrapping(dst[8*i:], src[8*i:], stride, thresholds[i:i+2], profile, share)
			continue
		}
		w[1].forward(&w[0])
		w[0].forward(&w[1])
		w[0].keepNoise(both, profile)
		w[1].inverse(&w[0])
		w[0].inverse(&w[1])
		w[0].take(dst[8*i:], stride, share)
	}
}

// square is two windows side by side, each in one half of the pairs.
type square [8][8]pair

// load reports whether all values lie in the range of samples, so that no sum passes 16 bits.
func (s *square) load(src []int16, stride int) bool {
	const lift = -MinSample * eachOfTwo
	var all pair
	for y := range s {
		row, line := (*[16]int16)(src[y*stride:]), &s[y]
		a, b, c, d := pairOf(row[0], row[8]), pairOf(row[1], row[9]), pairOf(row[2], row[10]), pairOf(row[3], row[11])
		line[0], line[1], line[2], line[3], all = a, b, c, d, all|(a+lift)|(b+lift)|(c+lift)|(d+lift)
		a, b, c, d = pairOf(row[4], row[12]), pairOf(row[5], row[13]), pairOf(row[6], row[14]), pairOf(row[7], row[15])
		line[4], line[5], line[6], line[7], all = a, b, c, d, all|(a+lift)|(b+lift)|(c+lift)|(d+lift)
	}
	return all&^((MaxSample-MinSample)*eachOfTwo) == 0
}

// take subtracts share/32768 of s from dst.
func (s *square) take(dst []int16, stride int, share int16) {
	for y := range s {
		row, line := (*[16]int16)(dst[y*stride:]), &s[y]
		column := func(x int) {
			left, right := line[x].times(share).values()
			row[x], row[8+x] = row[x]-left, row[8+x]-right
		}
		for x := 0; x < 8; x += 4 {
			column(x & 4)
			column(x&4 + 1)
			column(x&4 + 2)
			column(x&4 + 3)
		}
	}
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

// keepNoise applies noise to each coefficient, two pairs at a time.
func (s *square) keepNoise(thresholds pair, profile *Profile) {
	const half, lift = quad(0xffff * eachOfTwo), 0x8000 * eachOfTwo
	for v := range s {
		for u := range 4 {
			first, second := &s[v][2*u], &s[v][2*u+1]
			limit := quad(thresholds.times(profile[2*u][v])>>15 | thresholds.times(profile[2*u+1][v])<<1)
			c := quad(*first + *second<<16)
			positive := (c + signs) & signs
			positive -= positive >> 15
			magnitude := (c+signs)&positive*2 - c
			part := magnitude - excess(magnitude, excess(limit, magnitude))
			c = part&positive*2 - part + signs
			*first, *second = pair(c&half)-lift, pair(c>>16&half)-lift
		}
	}
}
