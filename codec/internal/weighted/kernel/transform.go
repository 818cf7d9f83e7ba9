package kernel

import "sync"

// Matrix is a square matrix in the layouts that Transform multiplies by. It is not changed once it has been used.
type Matrix struct {
	rows  Block
	pairs Block // transposed, with each two rows interleaved

	plan    *plan
	planned sync.Once
	_       [44]byte // keeps an array of matrices aligned
}

// Set stores one entry. The magnitudes in a row add up to less than 2^16.
func (m *Matrix) Set(row, column int, v int16) {
	m.rows[row*Side+column] = v
	m.pairs[column/2*2*Side+2*row+column%2] = v
}

// mirror is a symmetry that halves the products of a matrix: a partial butterfly.
type mirror uint8

const (
	noMirror        mirror = iota
	mirroredRows           // even rows read the same backward, and odd rows change sign: a forward DCT
	mirroredColumns        // the same of the columns: an inverse DCT
)

// plan is a Matrix as the Go form multiplies by it.
type plan struct {
	mirror    mirror
	all       factors // without a mirror
	even, odd factors
}

// factors holds, for each eight inputs and each two outputs, the entries that join them.
type factors [][][8]pair

func newFactors(n int, entry func(output, input int) int16) factors {
	f := make(factors, (n+7)/8)
	for group := range f {
		f[group] = make([][8]pair, n/2)
		for j := range f[group] {
			for i := range min(n, 8) {
				f[group][j][i] = pairOf(entry(2*j, 8*group+i), entry(2*j+1, 8*group+i))
			}
		}
	}
	return f
}

func newPlan(m *Block, n int) *plan {
	at := func(row, column int) int16 { return m[row*Side+column] }
	rows, columns := n > 8, n > 8 // smaller ones gain nothing
	for i := range n * n {
		u, x, sign := i/n, i%n, int16(1-i/n%2*2)
		rows, columns = rows && at(u, x) == sign*at(u, n-1-x), columns && at(x, u) == sign*at(n-1-x, u)
	}
	switch {
	case rows:
		half := func(odd int) factors { return newFactors(n/2, func(out, in int) int16 { return at(2*out+odd, in) }) }
		return &plan{mirror: mirroredRows, even: half(0), odd: half(1)}
	case columns:
		half := func(odd int) factors { return newFactors(n/2, func(out, in int) int16 { return at(out, 2*in+odd) }) }
		return &plan{mirror: mirroredColumns, even: half(0), odd: half(1)}
	default:
		return &plan{all: newFactors(n, at)}
	}
}

// transformGo sets dst to m * src * m', rounding and saturating after each product.
// Only the top left used x used values of src count; used is a multiple of 4, and no shift passes 15.
func transformGo(dst, src *Block, m *Matrix, n, used, firstShift, secondShift int) {
	m.planned.Do(func() { m.plan = newPlan(&m.rows, n) })
	if n == 4 {
		transform4(dst, src, (*[2][8]pair)(m.plan.all[0]), firstShift, secondShift)
		return
	}
	var across Block
	rows := used
	for rows > 0 && filled(src, rows-1, used) == 0 {
		rows--
	}
	m.plan.multiply(&across, src, n, rows, used, firstShift)
	m.plan.multiply(dst, &across, n, n, (rows+3)&^3, secondShift)
}

// filled is length, a multiple of 4, less the empty fours at the end of that much of a row.
func filled(b *Block, y, length int) int {
	for row := &b.quads()[y&(Side-1)]; length > 0 && loadQuad(&row[(length/4-1)&7]) == 0; {
		length -= 4
	}
	return length
}

func (p pair) rounded(shift int) (low, high int16) {
	return saturate(p.low() >> (shift & 31)), saturate(p.high() >> (shift & 31))
}

func transform4(dst, src *Block, f *[2][8]pair, firstShift, secondShift int) {
	var across [4][4]int16
	half := eachOfTwo << (firstShift - 1)
	for y := range 4 {
		v := &src.quads()[y][0]
		a, b, c, d := pair(v[0]), pair(v[1]), pair(v[2]), pair(v[3])
		across[0][y], across[1][y] = (half + a*f[0][0] + b*f[0][1] + c*f[0][2] + d*f[0][3]).rounded(firstShift)
		across[2][y], across[3][y] = (half + a*f[1][0] + b*f[1][1] + c*f[1][2] + d*f[1][3]).rounded(firstShift)
	}
	half = eachOfTwo << (secondShift - 1)
	for x := range across {
		v := &across[x]
		a, b, c, d := pair(v[0]), pair(v[1]), pair(v[2]), pair(v[3])
		dst[x], dst[Side+x] = (half + a*f[0][0] + b*f[0][1] + c*f[0][2] + d*f[0][3]).rounded(secondShift)
		dst[2*Side+x], dst[3*Side+x] = (half + a*f[1][0] + b*f[1][1] + c*f[1][2] + d*f[1][3]).rounded(secondShift)
	}
}

// multiply sets the first columns of dst to the matrix times the first rows of src, of which used values count.
func (p *plan) multiply(dst, src *Block, n, rows, used, shift int) {
	var in, other [Side]pair
	var sums, odd [Side / 2]pair
	// Lifted, a sum that needs no saturation has no bit outside its 16.
	lift := 0x8000 * eachOfTwo << shift
	half, outside := eachOfTwo<<(shift-1)+lift, ^((1<<(16+shift) - 1) * eachOfTwo)
	set := func(x, first, second int, sum pair) {
		low, high := &dst[(first*Side+x)&(len(dst)-1)], &dst[(second*Side+x)&(len(dst)-1)]
		if sum&outside != 0 {
			*low, *high = (sum - lift).rounded(shift)
			return
		}
		sum = sum>>(shift&31) ^ 0x8000*eachOfTwo
		*low, *high = int16(sum), int16(sum>>32)
	}
	for y := range rows {
		row, count := src.row(y), filled(src, y, used)
		switch p.mirror {
		case mirroredRows:
			if used < n {
				row = new([Side]int16)
				copy(row[:], src.row(y)[:used])
			}
			for i := range n / 2 {
				a, b := pair(row[i&(Side-1)]), pair(row[(n-1-i)&(Side-1)])
				in[i&(Side-1)], other[i&(Side-1)] = a+b, a-b
			}
			p.even.apply(sums[:n/4], in[:n/2], half)
			p.odd.apply(odd[:n/4], other[:n/2], half)
			for j, sum := range sums[:n/4] {
				set(y, 4*j, 4*j+2, sum)
				set(y, 4*j+1, 4*j+3, odd[j])
			}
		case mirroredColumns:
			for i := range count / 2 {
				in[i&(Side-1)], other[i&(Side-1)] = pair(row[2*i&(Side-1)]), pair(row[(2*i+1)&(Side-1)])
			}
			in[count/2], in[count/2+1], other[count/2], other[count/2+1] = 0, 0, 0, 0
			count = (count/2 + 3) &^ 3
			p.even.apply(sums[:n/4], in[:count], half)
			p.odd.apply(odd[:n/4], other[:count], 0)
			for j, sum := range sums[:n/4] {
				set(y, 2*j, 2*j+1, sum+odd[j])
				set(y, n-1-2*j, n-2-2*j, sum-odd[j])
			}
		default:
			for i, v := range row[:count] {
				in[i] = pair(v)
			}
			p.all.apply(sums[:n/2], in[:count], half)
			for j, sum := range sums[:n/2] {
				set(y, 2*j, 2*j+1, sum)
			}
		}
	}
}

// apply sets sums to start plus the products with in, whose length is a multiple of 4.
func (f factors) apply(sums, in []pair, start pair) {
	for j := range sums {
		sums[j] = start
	}
	for ; len(in) >= 8; f, in = f[1:], in[8:] {
		v, group := (*[8]pair)(in), f[0][:len(sums)]
		a, b, c, d, e, g, h, i := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
		for j := range sums {
			t := &group[j]
			sums[j] += (a*t[0] + b*t[1] + c*t[2] + d*t[3]) + (e*t[4] + g*t[5] + h*t[6] + i*t[7])
		}
	}
	if len(in) >= 4 {
		a, b, c, d, group := in[0], in[1], in[2], in[3], f[0][:len(sums)]
		for j := range sums {
			t := &group[j]
			sums[j] += a*t[0] + b*t[1] + c*t[2] + d*t[3]
		}
	}
}
