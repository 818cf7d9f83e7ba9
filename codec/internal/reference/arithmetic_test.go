package reference

import "math/bits"

// The pages count in exact integers. Here that is int, which must have 64 bits.

// is is [test].
func is(test bool) int {
	if test {
		return 1
	}
	return 0
}

func bitlen(v int) int      { return bits.Len(uint(v)) }
func abs(v int) int         { return max(v, -v) }
func sign(v int) int        { return is(v > 0) - is(v < 0) }
func clamp(v, a, b int) int { return min(max(v, a), b) }
func wrap16(v int) int      { return int(int16(v)) }
func wrap32(v int) int      { return int(int32(v)) }
func sat(v int) int         { return clamp(v, -32768, 32767) }
func mul(v, f int) int      { return (v*f + 16384) >> 15 }
func mod(v, n int) int      { return (v%n + n) % n }
func floorDiv(v, n int) int { return (v - mod(v, n)) / n }
func ceilDiv(v, n int) int  { return (v + n - 1) / n }

func unfold(v int) int {
	if v%2 == 0 {
		return v / 2
	}
	return -(v + 1) / 2
}

// grid is a plane of values. Outside it, at gives zeros and set does nothing.
type grid[T any] struct {
	width, height int
	values        []T
}

func newGrid[T any](width, height int) grid[T] {
	return grid[T]{width, height, make([]T, width*height)}
}

// gridOf returns the grid of f(x, y), which it calls row by row.
func gridOf[T any](width, height int, f func(x, y int) T) grid[T] {
	g := newGrid[T](width, height)
	for y := range height {
		for x := range width {
			g.set(x, y, f(x, y))
		}
	}
	return g
}

func (g grid[T]) has(x, y int) bool { return x >= 0 && y >= 0 && x < g.width && y < g.height }

func (g grid[T]) at(x, y int) (v T) {
	if g.has(x, y) {
		v = g.values[y*g.width+x]
	}
	return v
}

// nearest extends the grid without end by repeating its outermost values.
func (g grid[T]) nearest(x, y int) T {
	return g.at(clamp(x, 0, g.width-1), clamp(y, 0, g.height-1))
}

func (g grid[T]) set(x, y int, v T) {
	if g.has(x, y) {
		g.values[y*g.width+x] = v
	}
}

// paste copies part into g with its corner at (x, y).
func (g grid[T]) paste(x, y int, part grid[T]) {
	for j := range part.height {
		for i := range part.width {
			g.set(x+i, y+j, part.at(i, j))
		}
	}
}

func (g grid[T]) cut(x, y, width, height int) grid[T] {
	return gridOf(width, height, func(i, j int) T { return g.at(x+i, y+j) })
}

func (g grid[T]) transposed() grid[T] {
	return gridOf(g.height, g.width, func(x, y int) T { return g.at(y, x) })
}

// planes is a picture or a tile: a grid of samples for each channel.
type planes []grid[int]

func newPlanes(width, height, channels int) planes {
	p := make(planes, channels)
	for c := range p {
		p[c] = newGrid[int](width, height)
	}
	return p
}

// table is an array of any shape that starts as zeros.
type table[T any] map[[5]int]*T

func (t table[T]) at(indices ...int) *T {
	var key [5]int
	copy(key[:], indices)
	if t[key] == nil {
		t[key] = new(T)
	}
	return t[key]
}

// inverseRows turns each row of coefficients into samples, where basis.at(k, x) is function k at sample x.
func inverseRows(coefficients, basis grid[int], shift int) grid[int] {
	return gridOf(coefficients.width, coefficients.height, func(x, y int) int {
		total := 1 << (shift - 1)
		for k := range coefficients.width {
			total += coefficients.at(k, y) * basis.at(k, x)
		}
		return total >> shift
	})
}
