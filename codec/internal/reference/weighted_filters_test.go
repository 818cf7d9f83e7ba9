package reference

// docs/format/weighted.md: Filters, Pixels and Seams.

import (
	"iter"
	"slices"
)

// extend returns the plane with 16 more columns and rows, which is as far as a ramp can reach.
func extend(plane grid[int]) grid[int] { return gridOf(plane.width+16, plane.height+16, plane.nearest) }

func (c *weightedChannel) deblock(plane grid[int]) grid[int] {
	extended := extend(plane)
	for _, across := range [][2]int{{1, 0}, {0, 1}} {
		for y := 0; y < plane.height; y += 16 {
			for x := 0; x < plane.width; x += 16 {
				c.deblockEdge(extended, x, y, across[0], across[1])
			}
		}
	}
	return extended.cut(0, 0, plane.width, plane.height)
}

// deblockEdge works across the edge at (x, y), in the direction (dx, dy).
func (c *weightedChannel) deblockEdge(plane grid[int], x, y, dx, dy int) {
	here, back := c.blockAt(x, y), c.blockAt(x-dx, y-dy)
	if here == back || min(here.n, back.n) < 16 || max(here.reach, back.reach) > 12 {
		return
	}
	length := min(here.n, back.n) / 4
	for line := range 16 {
		q := func(k int) *int { return &plane.values[(y+line*dx+k*dy)*plane.width+x+line*dy+k*dx] }
		p := func(k int) *int { return q(-1 - k) }
		d := 3*(*q(0)-*p(0)) - *q(1) + *p(1)
		if abs(d) > c.step(here)>>8 {
			continue
		}
		for k := range length {
			change := (d*(2*(length-k)-1)*(512/length) + 2048) >> 12
			*p(k) = wrap16(*p(k) + change)
			*q(k) = wrap16(*q(k) - change)
		}
	}
}

func (c *weightedChannel) dering(plane grid[int]) grid[int] {
	result := plane.cut(0, 0, plane.width, plane.height)
	starts, share := [][2]int{{-1, -3}, {-3, -7}, {-5, -1}, {-7, -5}}, 7373
	if c.twoGrids {
		starts, share = [][2]int{{-2, -2}, {-6, -6}}, 12288
	} else if c.tools&secondModel != 0 {
		share = 6144
	}
	for _, start := range starts {
		for y := start[1]; y < plane.height; y += 8 {
			for x := start[0]; x < plane.width; x += 8 {
				noise := c.noise(plane, x, y)
				result.paste(x, y, gridOf(8, 8, func(i, j int) int { return wrap16(result.at(x+i, y+j) - mul(noise.at(i, j), share)) }))
			}
		}
	}
	return result
}

var (
	frequencies = [8]int{0, 4, 6, 2, 7, 3, 5, 1}
	allowances  = [15]int{0, 5793, 6889, 7624, 8192, 8662, 9066, 9422, 9742, 10033, 10301, 10549, 10781, 10999, 11205}
)

// noise is steps 1 to 3 for the window at (x, y).
func (c *weightedChannel) noise(plane grid[int], x, y int) grid[int] {
	b := *c.blocks.nearest(x+4, y+4)
	threshold := min((c.step(b)*c.smoothing*[4]int{17, 16, 14, 11}[b.size()])>>12, 32767)
	window := gridOf(8, 8, func(i, j int) int { return plane.nearest(x+i, y+j) })
	window = eachRow(eachRow(window.transposed(), slices.All(dctSteps)).transposed(), slices.All(dctSteps))
	shrunk := gridOf(8, 8, func(i, j int) int {
		v := window.at(i, j)
		return sign(v) * min(abs(v), max(mul(threshold, allowances[frequencies[i]+frequencies[j]])-abs(v), 0))
	})
	return eachRow(eachRow(shrunk, slices.Backward(dctSteps)).transposed(), slices.Backward(dctSteps)).transposed()
}

type eight []int

func eachRow(window grid[int], steps iter.Seq2[int, func(eight)]) grid[int] {
	for _, step := range steps {
		for row := range slices.Chunk(window.values, 8) {
			step(row)
		}
	}
	return window
}

func (r eight) b(a, b int) { r[a], r[b] = wrap16(r[a]+r[b]), wrap16(r[a]-r[b]) }

func (r eight) r(a, b, c, s int) {
	r[a], r[b] = wrap16(mul(r[a], c)+mul(r[b], s)), wrap16(mul(r[a], s)-mul(r[b], c))
}

var dctSteps = []func(eight){
	func(r eight) { r.b(0, 7); r.b(1, 6); r.b(2, 5); r.b(3, 4) },
	func(r eight) { r.b(0, 3); r.b(1, 2); r.b(6, 5) },
	func(r eight) {
		r[0], r[1], r[5], r[6] = mul(r[0], 11585), mul(r[1], 11585), mul(r[5], 23170), mul(r[6], 23170)
	},
	func(r eight) { r.b(0, 1); r.b(7, 6); r.b(4, 5) },
	func(r eight) { r.r(3, 2, 15137, 6270); r.r(7, 4, 16069, 3196); r.r(6, 5, 9102, 13623) },
}

func weightedPixels(samples planes, tools int) planes {
	matrix := [][3]int{{4096, 4704, -3803}, {4096, -314, 4890}, {4096, -5331, -3803}}
	if tools&perceptual != 0 {
		matrix = [][3]int{{4096, 7089, -2670}, {4096, -2274, 2011}, {4096, -5394, -7351}}
	} else if tools&secondModel != 0 {
		matrix = [][3]int{{4096, 4681, -2731}, {4096, 0, 5461}, {4096, -4681, -2731}}
	}
	var pixels planes
	for _, factors := range matrix[:len(samples)] {
		pixels = append(pixels, gridOf(samples[0].width, samples[0].height, func(x, y int) int {
			s := samples[0].at(x, y)
			if len(samples) == 3 {
				s = 0
				for c, factor := range factors {
					s += mul(wrap16(samples[c].at(x, y)<<3), factor)
				}
			}
			return clamp(wrap16(s+2056)>>4, 0, 255)
		}))
	}
	return pixels
}

// seams smooths one colour channel of the whole picture.
func seams(h header, plane, blends grid[int]) grid[int] {
	limit := (100 - h.quality) / 5
	if limit == 0 {
		return plane
	}
	for range 2 { // left edges, and then top edges as the left edges of the transpose
		for x := h.tileSize; x+4 <= plane.width; x += h.tileSize {
			for y := range plane.height {
				if blends.at(x-1, y)+blends.at(x, y) == 2 {
					seam(plane.values[y*plane.width+x-4:], limit)
				}
			}
		}
		plane, blends = plane.transposed(), blends.transposed()
	}
	return plane
}

func seam(v []int, limit int) {
	d := 2*(v[4]-v[3]) - (v[3] - v[2]) - (v[5] - v[4])
	if abs(d) > 2*limit || abs(v[0]-v[2])+abs(v[2]-v[3])+abs(v[4]-v[5])+abs(v[5]-v[7]) > limit {
		return
	}
	for k := range 4 {
		change := sign(d) * ((abs(d)*(2*k+1) + 15) / 32)
		v[k], v[7-k] = clamp(v[k]+change, 0, 255), clamp(v[7-k]-change, 0, 255)
	}
}
