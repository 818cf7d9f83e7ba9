package kernel

// Matrix is a square matrix in the two layouts that Transform multiplies by.
type Matrix struct {
	rows  Block
	pairs Block // transposed, with each two rows interleaved
}

// Set stores one entry.
func (m *Matrix) Set(row, column int, v int16) {
	m.rows[row*Side+column] = v
	m.pairs[column/2*2*Side+2*row+column%2] = v
}

// transformGo sets dst to m * src * m', rounding and saturating after each product.
// Only the top left used x used values of src count; used is a multiple of 4.
func transformGo(dst, src *Block, m *Matrix, n, used, firstShift, secondShift int) {
	var across Block // transposed, so that both products run along rows
	for y := range used {
		for x := range n {
			across[x*Side+y] = dot(src[y*Side:][:used], m.rows[x*Side:], firstShift)
		}
	}
	for y := range n {
		for x := range n {
			dst[y*Side+x] = dot(across[x*Side:][:used], m.rows[y*Side:], secondShift)
		}
	}
}

func dot(a, b []int16, shift int) int16 {
	sum := int32(1) << (shift - 1)
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum += int32(a[0])*int32(b[0]) + int32(a[1])*int32(b[1]) + int32(a[2])*int32(b[2]) + int32(a[3])*int32(b[3])
	}
	return saturate(sum >> shift)
}
