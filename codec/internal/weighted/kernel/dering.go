package kernel

// The factors of an orthonormal 8-point DCT, in 32768ths.
const (
	halfCos1, halfSin1 = 16069, 3196 // of pi/16
	halfCos2, halfSin2 = 15137, 6270
	halfCos3, halfSin3 = 13623, 9102
	halfCos4, cos4     = 11585, 23170
)

// frequencyAt is the order in which dct8 leaves its output.
var frequencyAt = [8]int{0, 4, 6, 2, 7, 3, 5, 1}

// Profile scales the threshold of Dering for each frequency.
type Profile [8][16]int16

// NewProfile tabulates a factor in 32768ths for each horizontal and vertical frequency.
func NewProfile(factor func(u, v int) int16) *Profile {
	var p Profile
	for i := range p {
		for j := range p[i] {
			p[i][j] = factor(frequencyAt[i], frequencyAt[j%8])
		}
	}
	return &p
}

type line [8]int16

func (l *line) butterfly(a, b int) { l[a], l[b] = l[a]+l[b], l[a]-l[b] }

func (l *line) rotate(a, b int, c, s int16) {
	l[a], l[b] = scale(l[a], c)+scale(l[b], s), scale(l[a], s)-scale(l[b], c)
}

func (l *line) fold() {
	l.butterfly(0, 7)
	l.butterfly(1, 6)
	l.butterfly(2, 5)
	l.butterfly(3, 4)
}

func (l *line) turn() {
	l.rotate(3, 2, halfCos2, halfSin2)
	l.rotate(7, 4, halfCos1, halfSin1)
	l.rotate(6, 5, halfSin3, halfCos3)
}

func (l *line) dct8() {
	l.fold()
	l.butterfly(0, 3)
	l.butterfly(1, 2)
	l.butterfly(6, 5)
	l[0], l[1], l[5], l[6] = scale(l[0], halfCos4), scale(l[1], halfCos4), scale(l[5], cos4), scale(l[6], cos4)
	l.butterfly(0, 1)
	l.butterfly(7, 6)
	l.butterfly(4, 5)
	l.turn()
}

func (l *line) idct8() {
	l.turn()
	l.butterfly(0, 1)
	l.butterfly(7, 6)
	l.butterfly(4, 5)
	l[0], l[1], l[5], l[6] = scale(l[0], halfCos4), scale(l[1], halfCos4), scale(l[5], cos4), scale(l[6], cos4)
	l.butterfly(0, 3)
	l.butterfly(1, 2)
	l.butterfly(6, 5)
	l.fold()
}

// deringWrapping defines Dering, for values of any size.
func deringWrapping(dst, src []int16, stride int, thresholds []int16, profile *Profile, share int16) {
	for window, threshold := range thresholds {
		if threshold == 0 {
			continue
		}
		var columns [8]line
		for x := range columns {
			for y := range 8 {
				columns[x][y] = src[y*stride+8*window+x]
			}
			columns[x].dct8()
		}
		for v := range 8 {
			var row line
			for x := range row {
				row[x] = columns[x][v]
			}
			row.dct8()
			for u, c := range row {
				row[u] = noise(c, scale(threshold, profile[u][v]))
			}
			row.idct8()
			for x := range row {
				columns[x][v] = row[x]
			}
		}
		for x := range columns {
			columns[x].idct8()
			for y, v := range columns[x] {
				dst[y*stride+8*window+x] -= scale(v, share)
			}
		}
	}
}

// noise is all of a coefficient up to half the limit, and falls from there to nothing at the limit.
func noise(c, limit int16) int16 {
	magnitude := max(int32(c), -int32(c))
	part := int16(min(magnitude, max(int32(limit)-magnitude, 0)))
	if c < 0 {
		return -part
	}
	return part
}
