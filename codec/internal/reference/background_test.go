package reference

// docs/format/background.md: background.

import "slices"

// decodeBackground decodes a tile of a frame that is not a key frame.
func decodeBackground(h header, data []byte, old planes) planes {
	in := &fields{data: data}
	var tile planes
	for c, plane := range old {
		now := plane.cut(0, 0, plane.width, plane.height)
		tile = append(tile, now)

		n := len(now.values)
		zeros, ones := in.read(bitlen(n+1)), in.read(bitlen(n+1))
		var masked []int
		for i, bit := range backgroundRuns(in, n, [2]int{zeros, ones}) {
			if bit == 1 {
				masked = append(masked, i)
			}
		}
		if len(masked) == 0 {
			continue
		}
		differences := backgroundDifferences(in, len(masked), h.wordLength/8)
		longest := in.read(bitlen(len(masked) + 1))
		falls := backgroundRuns(in, len(masked), [2]int{longest, longest})
		for m, i := range masked {
			now.values[i] += (1 - 2*falls[m]) * (differences[m] + h.thresholdOf(c))
			must(now.values[i] >= 0 && now.values[i] <= 255, "a sample is in range")
		}
	}
	in.finish()
	return tile
}

// thresholdOf is T for a stored channel.
func (h header) thresholdOf(channel int) int { return h.threshold * is(channel < h.colours()) }

func backgroundRuns(in *fields, n int, largest [2]int) []int {
	var bits []int
	for run := 0; len(bits) < n; run++ {
		value := in.read(bitlen(largest[run%2]))
		must(value != 0, "no stored run is 0")
		bits = append(bits, slices.Repeat([]int{run % 2}, value-is(run == 0))...)
	}
	must(len(bits) == n, "the runs add up")
	return bits
}

func backgroundDifferences(in *fields, count, rows int) []int {
	var values []int
	for len(values) < count {
		bases := slices.Repeat([]int{in.read(8) + 1}, rows)
		for column := 0; column < 16 && len(values) < count; column++ {
			values = append(values, in.word(bases)...)
		}
	}
	for i, value := range values {
		must((value == 0) == (i >= count), "fillers are 0, and differences are not")
	}
	return values[:count]
}
