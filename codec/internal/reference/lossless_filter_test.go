package reference

// docs/format/lossless.md: The filter.

type filterWeights [4][12][4]int

type filterTables struct {
	place [4]filterWeights
	edge  [12]filterWeights
	carry [4][4]int
}

var (
	filterTaps = [12][2]int{{-2, 0}, {-1, 0}, {-2, -1}, {-1, -1}, {0, -1}, {1, -1}, {2, -1}, {3, -1}, {-1, -2}, {0, -2}, {1, -2}, {2, -2}}
	spreadTaps = []struct{ dx, dy, times int }{
		{-1, 0, 3}, {0, -1, 3}, {-2, 0, 2}, {1, -1, 2}, {-3, 0, 1}, {-2, -1, 1}, {-1, -1, 1}, {2, -1, 1}, {0, -2, 1}, {1, -2, 1},
	}
)

// filterState is what the filter works out for one pixel.
type filterState struct {
	a, b                        *filterWeights
	input                       [12][4]int
	activity, spread, sum, miss [4]int
}

// estimate is what the filter says of value c.
type estimate struct {
	c, exact, rounded, level int
	known                    losslessPixel // the values before c
}

// filteredPixel runs the filter for a pixel whose values come from readValue.
func (t *losslessTile) filteredPixel(readValue func(estimate) int) losslessPixel {
	f := t.beforePixel()
	p := losslessPixel{way: 3}
	for c, limit := range t.limit {
		carried := 0
		for k := range c {
			carried += t.filter.carry[c][k] * f.miss[k]
		}
		exact := clamp(wrap32(f.sum[c]+carried>>16+16*t.green(p, c)), 0, 16*limit)
		unrest := 16*f.spread[c] + 48*f.activity[c]
		if c > 0 {
			unrest += 12*abs(f.miss[c-1]) + 4*abs(f.miss[0])
		}
		expected := 4 + unrest>>8
		e := bitlen(expected) - 3

		value := readValue(estimate{c: c, exact: exact, rounded: (exact + 8) >> 4, level: min(4*e+(expected>>e)&3, 79), known: p})
		must(value >= 0 && value <= limit, "a value is within its limit")
		f.miss[c] = 16*value - exact
		p.colour += uint64(value) << (16 * c)
		p.held[c] = value - t.green(p, c)
		p.errors[c] = abs(f.miss[c])
	}
	t.afterPixel(f)
	return p
}

func (t *losslessTile) beforePixel() *filterState {
	w, n, nw, ne, ww, nn := t.compass()
	gap := func(a, b losslessPixel) int { return abs(a.held[0] - b.held[0]) }
	across := gap(w, ww) + gap(n, nw) + gap(n, ne)
	down := gap(w, nw) + gap(n, nn) + gap(ne, t.p(1, -2))
	f := &filterState{
		a: &t.filter.place[t.x&1+2*(t.y&1)],
		b: &t.filter.edge[3*min(bitlen((across+down)>>3), 3)+is(across > 2*down)+2*is(down > 2*across)],
	}
	for k := range t.limit {
		for i, tap := range filterTaps {
			f.input[i][k] = t.p(tap[0], tap[1]).held[k] - (w.held[k]+n.held[k])>>1
			f.activity[k] += abs(f.input[i][k])
		}
		for _, tap := range spreadTaps {
			f.spread[k] += tap.times * t.p(tap.dx, tap.dy).errors[k]
		}
	}
	for c := range t.limit {
		total := 0
		for i := range filterTaps {
			for k := range t.limit {
				total += (wrap32(f.a[c][i][k]+f.b[c][i][k]) >> 15) * f.input[i][k]
			}
		}
		f.sum[c] = 8*(w.held[c]+n.held[c]) + wrap32(total)>>9
	}
	return f
}

func (t *losslessTile) afterPixel(f *filterState) {
	floor := (3*(f.activity[0]+f.activity[1]+f.activity[2]+f.activity[3]))>>4 + 20
	for c := range t.limit {
		bound := f.spread[c]>>3 + 8
		for k := range t.limit {
			gain := (80 << 36) / ((f.activity[k] + floor) * (f.activity[k] + floor))
			step := (clamp(f.miss[c], -bound, bound)*gain + 1<<19) >> 20
			for i := range filterTaps {
				f.a[c][i][k] = wrap32(f.a[c][i][k] + f.input[i][k]*step)
				f.b[c][i][k] = wrap32(f.b[c][i][k] + f.input[i][k]*step)
			}
		}
		for k := range c {
			t.filter.carry[c][k] += clamp(f.miss[k], -32, 32) * (1 - 2*is(f.miss[c] < 0))
		}
	}
}
