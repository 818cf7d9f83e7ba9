package kernel

// Taps interpolate between two samples, for each 32nd of the way. They weigh, in 32768ths, how far
// the sample before the first, the second and the one after it lie from the first.
type Taps [32][4]int16

// angularGo copies edge down the block, moving slope/32 of a sample a row.
func angularGo(dst *Block, edge *Edge, taps *Taps, n, slope int) {
	if n == 4 {
		angular4(dst, edge, taps, slope)
		return
	}
	// What each two neighbouring samples give to the taps is the same in every row.
	first, last := min(slope, n*slope)>>5, max(slope, n*slope)>>5+n-2
	var near [2 * Side]struct {
		level               scaled
		before, next, after pair
	}
	for i := range near[:last-first+1] {
		v, s := (*[5]int16)(edge[EdgeStart-1+first+i:]), &near[i]
		s.level, s.before = whole(v[1], v[2]), pairOf(v[0]-v[1], v[1]-v[2])
		s.next, s.after = pairOf(v[2]-v[1], v[3]-v[2]), pairOf(v[3]-v[1], v[4]-v[2])
	}
	for y := range n {
		position, row := (y+1)*slope, dst.row(y)
		t, start := &taps[position&31], position>>5-first
		before, next, after := t[0], t[1], t[2]
		if before|next|after == 0 {
			copy(row[:n], edge[EdgeStart+position>>5:])
			continue
		}
		for x := 0; x < n; x += 2 {
			s := &near[(start+x)&(len(near)-1)]
			row[x&(Side-2)], row[x&(Side-2)+1] = (s.level + s.before.times(before) + s.next.times(next) + s.after.times(after)).values()
		}
	}
}

func angular4(dst *Block, edge *Edge, taps *Taps, slope int) {
	for y := range 4 {
		position, row := (y+1)*slope, dst.row(y)
		from, t := (*[7]int16)(edge[EdgeStart-1+position>>5:]), &taps[position&31]
		for x := range 4 {
			v := from[x+1]
			row[x] = v + scale(from[x]-v, t[0]) + scale(from[x+2]-v, t[1]) + scale(from[x+3]-v, t[2])
		}
	}
}

// Edge is the line of samples along one side of a block, with room at both ends.
type Edge [4 * Side]int16

// EdgeStart is the index in an Edge of the sample beside the block's first row or column.
const EdgeStart = Side + Slack

func borderGo(dst *Edge, plane []int16, step, known, n int) (sum int) {
	line := dst[EdgeStart:][:2*n+2]
	if step == 1 {
		copy(line[:known], plane)
	} else {
		for i := range line[:known] {
			line[i] = plane[i*step]
		}
	}
	last, rest := line[known-1], line[known:]
	for i := range rest {
		rest[i] = last
	}
	for _, v := range line[:n] {
		sum += int(v)
	}
	return sum
}

// smoothGo lets both edges fade into level, by weights in 32768ths for each distance from the edge.
func smoothGo(dst *Block, top, left *Edge, weights *[Side]int16, n int, level int16) {
	var columns [Side / 4][2]struct{ above, fade pair }
	for x := range min(n, Side) / 2 {
		c := &columns[x/2][x%2]
		c.above, c.fade = pairOf(top[EdgeStart+2*x]-level, top[EdgeStart+2*x+1]-level), pairOf(weights[2*x], weights[2*x+1])
	}
	base := whole(level, level)
	for y, weight := range weights[:n] {
		row, beside := &dst.quads()[y], left[EdgeStart+y]-level
		for x := range columns[:n/4] {
			c, q := &columns[x], &row[x]
			q[0], q[1] = (base + c[0].above.times(weight) + c[0].fade.times(beside)).values()
			q[2], q[3] = (base + c[1].above.times(weight) + c[1].fade.times(beside)).values()
		}
	}
}

func transposeGo(dst, src *Block, n int) {
	for y := 0; y < n; y += 4 {
		rows := (*[4 * Side]int16)(src[y*Side:])
		for x := range min(n, Side) {
			out := &dst.quads()[x][y/4&7]
			out[0], out[1], out[2], out[3] = rows[x], rows[Side+x], rows[2*Side+x], rows[3*Side+x]
		}
	}
}

// subtractGo sets dst to the block at the start of plane less prediction.
func subtractGo(dst *Block, plane []int16, stride int, prediction *Block, n int) {
	for y := range min(n, Side) {
		out, less := &dst.quads()[y], &prediction.quads()[y]
		for x, row := 0, fours(plane[y*stride:][:n]); x < len(row); x++ {
			a, b := loadQuad(&row[x]), loadQuad(&less[x&7])
			if d := ((a | signs) - b&^signs) ^ (a^^b)&signs; (a^b)&(a^d)&signs == 0 {
				storeQuad(&out[x&7], d)
				continue
			}
			for i, v := range row[x] {
				out[x&7][i] = saturate(int32(v) - int32(less[x&7][i]))
			}
		}
	}
}

// addScaledGo sets dst to a + b*gain/64.
func addScaledGo(dst, a, b *Block, n int, gain int16) {
	const lanes, lifted = 0xffff_0000_ffff, 0x8000 * eachOfTwo
	// Samples and products are lifted, so that none is negative. A sum that needs no saturation stays within its lane.
	factor := pair(gain)
	rounding := 64*eachOfTwo + lifted<<7 - lifted*factor
	sum := func(u, v quad) pair {
		return pair(u&lanes) + (pair(v&lanes)*factor+rounding)>>6&(0x1fffe*eachOfTwo) - 2*lifted
	}
	for y := range min(n, Side) {
		out, base := &dst.quads()[y], &a.quads()[y]
		for x := range b.quads()[y][:n/4] {
			more := &b.quads()[y][x]
			u, v := loadQuad(&base[x])^signs, loadQuad(more)^signs
			if even, odd := sum(u, v), sum(u>>16, v>>16); (even|odd)&^lanes == 0 {
				storeQuad(&out[x], quad(even|odd<<16)^signs)
				continue
			}
			for i, v := range more {
				out[x][i] = saturate(int32(base[x][i]) + (int32(v)*int32(gain)+64)>>7*2)
			}
		}
	}
}

// storeGo writes prediction + residual, kept within the range of samples, at the start of plane.
func storeGo(plane []int16, stride int, prediction, residual *Block, n int) {
	const top = 0xf000 * eachOfFour // in a sample, each of these bits equals the one below it
	for y := range min(n, Side) {
		base, more := &prediction.quads()[y], &residual.quads()[y]
		for x, row := 0, fours(plane[y*stride:][:n]); x < len(row); x++ {
			a, b := loadQuad(&base[x&7]), loadQuad(&more[x&7])
			if sum := (a&^signs + b&^signs) ^ (a^b)&signs; (sum^sum<<1)&top|(a^sum)&(b^sum)&signs == 0 {
				storeQuad(&row[x], sum)
				continue
			}
			for i := range row[x] {
				row[x][i] = int16(min(max(int32(base[x&7][i])+int32(more[x&7][i]), MinSample), MaxSample))
			}
		}
	}
}
