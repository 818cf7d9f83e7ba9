package lossless

const (
	taps         = 12
	fractionBits = 4 // predictions and errors are in sixteenths
	one          = 1 << fractionBits
)

// filter predicts each channel from all channels of twelve neighbours, and from its own errors in the
// pixel's earlier channels. Its weights follow the picture by normalised least mean squares.
type filter struct {
	weights  [maxChannels][taps]lanes // in units of 2^-28
	inputs   [taps]lanes              // the neighbours less their base
	steps    [maxChannels]lanes       // the weights are yet to move by these times the inputs
	sums     lanes                    // the predictions from the neighbours
	activity lanes                    // the sum of the inputs' magnitudes
	spread   lanes                    // the weighted sum of the neighbours' errors
	channels int

	carry  [maxChannels]lanes // weights of the earlier channels' errors, in units of 2^-16
	errors lanes              // of this pixel
}

// advanceGo applies the pending steps and predicts the pixel at x from its neighbours.
func (f *filter) advanceGo(s *scanner, x int) {
	for c := range f.channels {
		step := &f.steps[c]
		for t := range f.inputs {
			w, in := &f.weights[c][t], &f.inputs[t]
			w[0] += in[0] * step[0]
			w[1] += in[1] * step[1]
			w[2] += in[2] * step[2]
			w[3] += in[3] * step[3]
		}
	}
	copy(f.inputs[0:2], s.row.values[x-2:])
	copy(f.inputs[2:8], s.above.values[x-2:])
	copy(f.inputs[8:12], s.above2.values[x-1:])
	var base lanes
	for c := range f.channels {
		base[c] = (f.inputs[1][c] + f.inputs[4][c]) >> 1
		activity := int32(0)
		for t := range f.inputs {
			f.inputs[t][c] -= base[c]
			activity += abs(f.inputs[t][c])
		}
		f.activity[c] = activity
		row, above, above2 := s.row.errors, s.above.errors, s.above2.errors
		f.spread[c] = 3*(row[x-1][c]+above[x][c]) + 2*(above[x+1][c]+row[x-2][c]) + above[x-1][c] + above2[x][c] +
			above[x-2][c] + above[x+2][c] + above2[x+1][c] + row[x-3][c]
	}
	for c := range f.channels {
		sum := int32(0)
		for t := range f.inputs {
			w, in := &f.weights[c][t], &f.inputs[t]
			sum += w[0]>>15*in[0] + w[1]>>15*in[1] + w[2]>>15*in[2] + w[3]>>15*in[3]
		}
		f.sums[c] = (f.inputs[1][c]+f.inputs[4][c]+2*base[c])*(one/2) + sum>>(13-fractionBits)
	}
}

// predict returns a channel's prediction once the errors of the earlier ones are known.
func (f *filter) predict(channel int) int32 {
	var sum int64
	for c := range channel {
		sum += int64(f.carry[channel][c]) * int64(f.errors[c])
	}
	return f.sums[channel] + int32(sum>>16)
}

// learn works out the steps from the errors of a whole pixel.
func (f *filter) learn() {
	var gains [maxChannels]int64
	total := int64(f.activity[0] + f.activity[1] + f.activity[2] + f.activity[3])
	for c := range f.channels {
		norm := int64(f.activity[c]) + total*int64(4+P[1])>>4 + int64(8+P[2])
		gains[c] = int64(32+P[3]) << 36 / (norm * norm)
	}
	for c := range f.channels {
		limit := f.spread[c]*(16+P[4])>>8 + 8 + P[5]
		e := int64(min(max(f.errors[c], -limit), limit))
		for lane := range f.steps[c] {
			f.steps[c][lane] = int32((e*gains[lane] + 1<<19) >> 20)
		}
		for earlier := range c {
			sign := (f.errors[earlier] ^ f.errors[c]) >> 31
			size := min(abs(f.errors[earlier]), 32+P[6]) * (16 + P[7]) >> 4
			f.carry[c][earlier] += size ^ sign - sign
		}
	}
}

func abs(v int32) int32 { return max(v, -v) }
