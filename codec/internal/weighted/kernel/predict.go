package kernel

// Taps interpolate between two samples, for each 32nd of the way. They weigh, in 32768ths, how far
// the sample before the first, the second and the one after it lie from the first.
type Taps [32][4]int16

// angularGo copies edge down the block, moving slope/32 of a sample a row.
func angularGo(dst *Block, edge *Edge, taps *Taps, n, slope int) {
	for y := range n {
		position := (y + 1) * slope
		from, t := edge[EdgeStart-1+position>>5:], &taps[position&31]
		for x := range n {
			v := from[x+1]
			dst[y*Side+x] = v + scale(from[x]-v, t[0]) + scale(from[x+2]-v, t[1]) + scale(from[x+3]-v, t[2])
		}
	}
}

// Edge is the line of samples along one side of a block, with room at both ends.
type Edge [4 * Side]int16

// EdgeStart is the index in an Edge of the sample beside the block's first row or column.
const EdgeStart = Side + Slack

// smoothGo lets both edges fade into level, by weights in 32768ths for each distance from the edge.
func smoothGo(dst *Block, top, left *Edge, weights *[Side]int16, n int, level int16) {
	for y := range n {
		for x := range n {
			dst[y*Side+x] = level + scale(top[EdgeStart+x]-level, weights[y]) + scale(left[EdgeStart+y]-level, weights[x])
		}
	}
}

func transposeGo(dst, src *Block, n int) {
	for y := range n {
		for x := range n {
			dst[x*Side+y] = src[y*Side+x]
		}
	}
}

// subtractGo sets dst to the block at the start of plane less prediction.
func subtractGo(dst *Block, plane []int16, stride int, prediction *Block, n int) {
	for y := range n {
		for x, v := range plane[y*stride:][:n] {
			dst[y*Side+x] = saturate(int32(v) - int32(prediction[y*Side+x]))
		}
	}
}

// addScaledGo sets dst to a + b*gain/64.
func addScaledGo(dst, a, b *Block, n int, gain int16) {
	for y := range n {
		for i := y * Side; i < y*Side+n; i++ {
			half := int32(scale(b[i], gain<<8))
			dst[i] = saturate(int32(saturate(int32(a[i])+half)) + half)
		}
	}
}

// storeGo writes prediction + residual, kept within the range of samples, at the start of plane.
func storeGo(plane []int16, stride int, prediction, residual *Block, n int) {
	for y := range n {
		row := plane[y*stride:][:n]
		for x := range row {
			row[x] = int16(min(max(int32(prediction[y*Side+x])+int32(residual[y*Side+x]), MinSample), MaxSample))
		}
	}
}
