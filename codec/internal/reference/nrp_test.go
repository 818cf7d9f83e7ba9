package reference

// docs/format/nrp.md, which has aop too.

import (
	"cmp"
	"math"
	"slices"
)

type nrpTile struct {
	fields
	header
	n, m, l, rows int
}

func decodeNRP(h header, data []byte, width, height, channels int) planes {
	n, m := h.blockSize, cmp.Or(h.blockHeight, h.blockSize)
	l := bitlen(n*m) - 1
	t := &nrpTile{fields: fields{data: data}, header: h, n: n, m: m, l: l, rows: h.wordLength / (l + 1)}
	tile := newPlanes(width, height, channels)
	for y := 0; y < height; y += m {
		var dc [3]int
		for x := 0; x < width; x += n {
			for c := range channels {
				levels := t.levels()
				dc[c] = wrap16(dc[c] + levels.at(0, 0))
				levels.set(0, 0, dc[c])
				tile[c].paste(x, y, t.samples(levels, c))
			}
		}
	}
	t.finish()

	for i, s := range tile[0].values {
		pixel := []int{s + 128}
		if channels == 3 {
			u, v := tile[1].values[i], tile[2].values[i]
			g := s + 128 - (u+v)>>2
			pixel = []int{u + g, g, v + g}
		}
		for c, sample := range pixel {
			tile[c].values[i] = clamp(sample, 0, 255)
		}
	}
	return tile
}

func (t *nrpTile) levels() grid[int] {
	levels := newGrid[int](t.n, t.m)
	d := t.read(4)
	if d == 0 {
		return levels
	}
	magnitudes := t.bitPlanes(d)
	signs := t.bitPlanes(1)
	i := 0
	for diagonal := range t.n + t.m - 1 {
		for v := range diagonal + 1 {
			if levels.has(diagonal-v, v) {
				levels.set(diagonal-v, v, magnitudes[i]*(1-2*signs[i]))
				i++
			}
		}
	}
	return levels
}

// bitPlanes reads the first bits and the array of d planes, and returns the numbers that they spell, in scan order.
func (t *nrpTile) bitPlanes(d int) []int {
	firstBits := t.read(d)
	array := t.nrpArray
	if t.method == aop {
		array = t.aopArray
	}
	numbers := make([]int, t.n*t.m)
	runs := array(d * len(numbers))
	for k := d - 1; k >= 0; k-- {
		for i, bit := 0, firstBits>>k&1; i < len(numbers); bit, runs = 1-bit, runs[1:] {
			must(i+runs[0] <= len(numbers), "a run ends with its plane")
			for range runs[0] {
				numbers[i] += bit << k
				i++
			}
		}
	}
	return numbers
}

func sum(values []int) (total int) {
	for _, v := range values {
		total += v
	}
	return total
}

func (t *nrpTile) nrpArray(total int) (runs []int) {
	var bases []int
	for len(bases) < t.rows && sum(bases) < total {
		bases = append(bases, t.read(t.l)+1)
	}
	for total > 0 {
		for _, digit := range t.word(bases) {
			if total == 0 {
				must(digit == 0, "padding is 0")
				continue
			}
			runs = append(runs, digit+1)
			total -= digit + 1
		}
	}
	must(total == 0, "the runs reach the total exactly")
	return runs
}

func (t *nrpTile) aopArray(total int) (runs []int) {
	bases := slices.Repeat([]int{t.read(t.l) + 2}, t.rows)
	for total > 0 {
		digits := t.word(bases)
		for len(digits) > 0 && digits[0] == 0 {
			digits = digits[1:]
		}
		runs = append(runs, digits...)
		total -= sum(digits)
		must(len(digits) > 0 && !slices.Contains(digits, 0), "no run is 0")
		must(len(digits) == t.rows || total == 0, "only the last word is short")
	}
	must(total == 0, "the runs reach the total exactly")
	return runs
}

var cosines = [33]int{
	16384, 16364, 16305, 16207, 16069, 15893, 15679, 15426, 15137, 14811, 14449,
	14053, 13623, 13160, 12665, 12140, 11585, 11003, 10394, 9760, 9102, 8423,
	7723, 7005, 6270, 5520, 4756, 3981, 3196, 2404, 1606, 804, 0,
}

func nrpBasis(n, k, x int) int {
	a := (2*x + 1) * k * 32 / n % 128
	a = min(a, 128-a)
	switch {
	case k == 0:
		return 11585
	case a <= 32:
		return cosines[a]
	}
	return -cosines[64-a]
}

func (t *nrpTile) samples(levels grid[int], channel int) grid[int] {
	scale := 200 - 2*t.quality
	if t.quality < 50 {
		scale = 5500 / (t.quality + 5)
	}
	tenths := [3]int{10, 26, 26}[channel]
	coefficients := gridOf(t.n, t.m, func(u, v int) int {
		rise := 256 + int(math.Sqrt(float64(u*u*65536/(t.n*t.n)+v*v*65536/(t.m*t.m))))
		step := (15 + scale) * rise * tenths / 60
		if t.tools&noQuantisation != 0 {
			step = 256
		}
		if t.l%2 == 1 {
			return (levels.at(u, v)*step*11585 + 1<<13) >> 14
		}
		return levels.at(u, v) * step
	})
	basis := func(n int) grid[int] { return gridOf(n, n, func(k, x int) int { return nrpBasis(n, k, x) }) }
	return inverseRows(inverseRows(coefficients, basis(t.n), 14).transposed(), basis(t.m), 21+t.l/2).transposed()
}
