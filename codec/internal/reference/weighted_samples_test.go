package reference

// docs/format/weighted.md: Reconstruction.

import "math"

func (t *weightedTile) reconstruct(channel int, b weightedBlock, values grid[int]) {
	c := t.channels[channel]
	prediction := c.predict(b)
	if b.neutral {
		prediction = newGrid[int](b.n, b.n)
	}
	for from := range channel {
		g := b.gain[from]
		factor := [16]int{0, 2, 4, 6, 9, 12, 16, 21, 27, 34, 42, 52, 64, 80, 100, 126}[(g+1)/2]
		if g%2 == 0 {
			factor = -factor
		}
		earlier := t.channels[from]
		predicted := earlier.predict(b)
		prediction = gridOf(b.n, b.n, func(i, j int) int {
			h := mul(earlier.samples.at(b.x+i, b.y+j)-predicted.at(i, j), 256*factor)
			return sat(sat(prediction.at(i, j)+h) + h)
		})
	}
	residual := c.residual(b, values)
	c.samples.paste(b.x, b.y, gridOf(b.n, b.n, func(i, j int) int {
		return clamp(prediction.at(i, j)+residual.at(i, j), -2048, 2047)
	}))
}

func (c *weightedChannel) step(b weightedBlock) int { return power(c.stepIndex + 4*b.offset) }

func (c *weightedChannel) factor(b weightedBlock, d int) int {
	if c.tools&perceptual == 0 {
		return (16*b.n + c.slope*d) * 64 / b.n
	}
	knots, f, sum := [7]int{0, 4, 8, 16, 32, 64, 128}, (2*d+1)*32/b.n, 0
	for k, rise := range c.rises {
		width := knots[k+1] - knots[k]
		sum += 2 * rise * clamp(f-knots[k], 0, width) / width
	}
	return power(sum)
}

func power(i int) int {
	i = clamp(i, 0, 351)
	return int(math.Round(1024*math.Exp2(float64(i%32)/32))) << (i / 32)
}

func basisFunction(basis int, n, k, j float64) int {
	switch {
	case basis == 1:
		return int(math.Round(1024 * math.Sqrt(4*n/(2*n+1)) * math.Sin(math.Pi*(2*k+1)*(j+1)/(2*n+1))))
	case k == 0:
		return 1024
	}
	return int(math.Round(1024 * math.Sqrt2 * math.Cos(math.Pi*k*(2*j+1)/(2*n))))
}

func (c *weightedChannel) residual(b weightedBlock, values grid[int]) grid[int] {
	n, step := b.n, c.step(b)
	basis := gridOf(n, n, func(k, j int) int { return basisFunction(b.basis, float64(n), float64(k), float64(j)) })
	coefficients := gridOf(n, n, func(u, v int) int {
		value := 16*values.at(u, v) + sign(values.at(u, v))*is(c.tools&secondModel != 0)
		return sat((value*((step*c.factor(b, u+v))>>(b.size()+9)) + 2048) >> 12)
	})
	return saturated(inverseRows(saturated(inverseRows(coefficients, basis, 10)).transposed(), basis, 13)).transposed()
}

func saturated(g grid[int]) grid[int] {
	return gridOf(g.width, g.height, func(x, y int) int { return sat(g.at(x, y)) })
}

// turn is a number that is lower for a pixel that comes before another.
func turn(x, y int) int {
	order := y/32<<16 + x/32
	for n := 16; n >= 4; n /= 2 {
		order = 4*order + 2*(y/n%2) + x/n%2
	}
	return order
}

// edge gives the samples along one side of a block; entry -1 is the corner.
type edge func(i int) int

func (c *weightedChannel) edges(x, y, n int) (top, left edge) {
	across := min(n+n*is(turn(x+n, y-1) < turn(x, y)), c.samples.width-x)
	down := min(n+n*is(turn(x-1, y+n) < turn(x, y)), c.samples.height-y)
	corner := 0
	switch {
	case x > 0 && y > 0:
		corner = c.samples.at(x-1, y-1)
	case y > 0:
		corner = c.samples.at(x, y-1)
	case x > 0:
		corner = c.samples.at(x-1, y)
	}
	top = func(i int) int {
		if y == 0 || i == -1 {
			return corner
		}
		return c.samples.at(x+min(i, across-1), y-1)
	}
	left = func(i int) int {
		if x == 0 || i == -1 {
			return corner
		}
		return c.samples.at(x-1, y+min(i, down-1))
	}
	return top, left
}

func (c *weightedChannel) predict(b weightedBlock) grid[int] {
	top, left := c.edges(b.x, b.y, b.n)
	switch {
	case b.mode < 2:
		return predictSmooth(b, top, left)
	case b.mode < 18:
		return predictAngled(b, left, top, 10-b.mode).transposed()
	}
	return predictAngled(b, top, left, b.mode-26)
}

var smoothWeights = [2][4]struct{ first, ratio int }{
	{{21463, 21965}, {23720, 26828}, {24936, 29650}, {25567, 31170}},
	{{11925, 12055}, {13806, 16157}, {15312, 19875}, {16475, 23009}},
}

func predictSmooth(b weightedBlock, top, left edge) grid[int] {
	fade := smoothWeights[b.mode][b.size()]
	f, sum := []int{fade.first}, b.n
	for k := range b.n {
		f = append(f, (f[k]*fade.ratio)>>15)
		sum += top(k) + left(k)
	}
	m := sum >> (b.size() + 3)
	return gridOf(b.n, b.n, func(i, j int) int { return m + mul(top(i)-m, f[j]) + mul(left(j)-m, f[i]) })
}

func predictAngled(b weightedBlock, main, side edge, t int) grid[int] {
	s := sign(t) * [9]int{0, 3, 6, 10, 13, 17, 21, 26, 32}[abs(t)]
	blur := [4]int{0, 0, 3, 6}[b.size()] * is(s != 0)
	extended := func(i int) int {
		if k := -1 - i; k >= 1 {
			return side(min((k*(8192/-s)+128)>>8, b.n) - 1)
		}
		return main(i)
	}
	return gridOf(b.n, b.n, func(i, j int) int {
		p := (j + 1) * s
		k, f := i+p>>5, p&31
		g, a := 32-f, extended(k)
		t0 := (-7*f*g*g*(8-blur) + 4096*blur*g) >> 7
		t1 := ((16384*f+7*f*g*(3*f-32))*(8-blur) + 4096*blur*(32+f)) >> 7
		t2 := (-7*f*f*g*(8-blur) + 4096*blur*f) >> 7
		return a + mul(extended(k-1)-a, t0) + mul(extended(k+1)-a, t1) + mul(extended(k+2)-a, t2)
	})
}
