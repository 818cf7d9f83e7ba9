package kernel

// satdGo is the sum of the magnitudes of the orthonormal Hadamard transform of a - b, in 8 x 8 pieces
// (or one of 4 x 4). It is exact for differences within the range of samples, and wraps beyond twice that.
func satdGo(a, b *Block, n int) (sum int32) {
	if n == 4 {
		return satd4(a, b)
	}
	for top := 0; top < n; top += 8 {
		for left := 0; left < n; left += 8 {
			sum += satd8(a, b, left, top)
		}
	}
	return sum
}

// satdWrapping defines the SATD of one piece. The forms below are for differences that cannot wrap.
func satdWrapping(a, b *Block, left, top, side int) (sum int32) {
	shift := side/4 + 1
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
	return sum
}

// Values are lifted, so that none is negative and borrows from its neighbour in a quad.
const (
	differenceLift = 4096 * eachOfFour
	tooDifferent   = 0xe000 * eachOfFour // bits that a lifted difference must not have
	hadamardLift   = 8192 * eachOfFour
)

func liftedDifference(a, b *[4]int16) quad {
	return (loadQuad(a) ^ signs) - (loadQuad(b) ^ signs) + differenceLift
}

func hadamard4(a, b, c, d quad) (quad, quad, quad, quad) {
	a, b, c, d = a+b, a-b, c+d, c-d
	return a + c, b + d, a - c, b - d
}

func satd4(a, b *Block) int32 {
	const kept = 0x7ff * eachOfFour
	p, q := a.quads(), b.quads()
	w, x := liftedDifference(&p[0][0], &q[0][0]), liftedDifference(&p[1][0], &q[1][0])
	y, z := liftedDifference(&p[2][0], &q[2][0]), liftedDifference(&p[3][0], &q[3][0])
	if (w|x|y|z)&tooDifferent != 0 {
		return satdWrapping(a, b, 0, 0, 4)
	}
	w, x, y, z = hadamard4(w>>2&kept+hadamardLift, x>>2&kept, y>>2&kept, z>>2&kept)
	return finishHadamard(w-differenceLift, x, y, z)
}

func satd8(a, b *Block, left, top int) int32 {
	const kept = 0x3ff * eachOfFour
	var v [4][4]quad
	var all quad
	p, q, column := a.quads(), b.quads(), left/4&6
	for i := range v {
		y := (top + 2*i) & (Side - 2)
		w, x := liftedDifference(&p[y][column], &q[y][column]), liftedDifference(&p[y][column+1], &q[y][column+1])
		u, z := liftedDifference(&p[y+1][column], &q[y+1][column]), liftedDifference(&p[y+1][column+1], &q[y+1][column+1])
		all |= w | x | u | z
		v[0][i], v[1][i], v[2][i], v[3][i] = hadamard4(w>>3&kept, x>>3&kept, u>>3&kept, z>>3&kept)
	}
	for i := range v[0] {
		v[0][i] -= differenceLift / 2
	}
	var sum int32
	for i := range v {
		sum += finishHadamard(hadamard4(v[i][0]+hadamardLift, v[i][1], v[i][2], v[i][3]))
	}
	if all&tooDifferent != 0 || sum >= 1<<15 {
		return satdWrapping(a, b, left, top, 8)
	}
	return sum
}

// finishHadamard takes the two stages that lie within each quad, and sums the magnitudes.
// The second needs no butterfly: |u + v| + |u - v| is twice the greater of |u| and |v|.
func finishHadamard(a, b, c, d quad) int32 {
	const halves, quarters, lift = 0xffff_ffff, 0xffff_0000_ffff, 2 * hadamardLift
	a, b, c, d = a&halves|b<<32, a>>32|b&^halves, c&halves|d<<32, c>>32|d&^halves
	a, b, c, d = a+b, a-b+lift, c+d, c-d+lift
	a, b, c, d = a&quarters|b&quarters<<16, a>>16&quarters|b&^quarters, c&quarters|d&quarters<<16, c>>16&quarters|d&^quarters
	first, second := excess(a, b), excess(c, d)
	a, c = 2*lift-(a-first), 2*lift-(c-second) // the lesser of each two, mirrored
	sum := (a + excess(b+first, a) - lift) + (c + excess(d+second, c) - lift)
	sum = sum&quarters + sum>>16&quarters
	return 2 * int32(sum+sum>>32)
}
