package lossless

import "math/bits"

const (
	taps         = 12
	fractionBits = 4 // predictions and errors are in sixteenths
	one          = 1 << fractionBits
	edgeClasses  = 12

	// These two, like the small factors below, are what did best on the training pictures.
	learningRate = 80 << 36
	leastNorm    = 20
)

// weightSet has a weight for each predicted channel, neighbour and channel of it, in units of 2^-28.
type weightSet [maxChannels][taps]lanes

// filter predicts each channel from all channels of twelve neighbours, and from its own errors in the
// pixel's earlier channels. Its weights follow the picture by normalised least mean squares.
//
// A weight is the sum of two. One depends on the edge at the pixel. The other depends on the pixel's place in
// a 2x2 cell, since sensors and lossy formats interpolate colour on that grid.
type filter struct {
	inputs   [taps]lanes        // the neighbours less their base
	steps    [maxChannels]lanes // the chosen weights move by these times the inputs
	sums     lanes              // the predictions from the neighbours
	activity lanes              // the sum of the inputs' magnitudes
	spread   lanes              // a weighted sum of the neighbours' errors
	errors   lanes              // of this pixel
	channels int
	chosen   [2]*weightSet

	byPlace [4]weightSet
	byEdge  [edgeClasses]weightSet
	carry   [maxChannels]lanes // weights of the earlier channels' errors, in units of 2^-16
}

// neighbourhood holds three rows, each from three places left of a pixel.
type neighbourhood struct {
	row, above, above2 *[7]lanes
}

// startPixel predicts the pixel at x from its neighbours.
func (s *scanner) startPixel(x int) {
	values := neighbourhood{(*[7]lanes)(s.row.values[x-3:]), (*[7]lanes)(s.above.values[x-3:]), (*[7]lanes)(s.above2.values[x-3:])}
	errors := neighbourhood{(*[7]lanes)(s.row.errors[x-3:]), (*[7]lanes)(s.above.errors[x-3:]), (*[7]lanes)(s.above2.errors[x-3:])}
	f := &s.filter
	f.chosen[0], f.chosen[1] = &f.byPlace[x&1+s.y&1*2], &f.byEdge[edgeClass(&values)]
	convolve(f, &values, &errors)
}

// edgeClass sorts a neighbourhood by the direction and the strength of its first channel's changes.
func edgeClass(n *neighbourhood) uint32 {
	left, up, upLeft, upRight := n.row[2][0], n.above[3][0], n.above[2][0], n.above[4][0]
	across := abs(left-n.row[1][0]) + abs(up-upLeft) + abs(up-upRight)
	down := abs(left-upLeft) + abs(up-n.above2[3][0]) + abs(upRight-n.above2[4][0])
	strength := min(bits.Len32(uint32(across+down)>>3), 3)
	return 3*uint32(strength) + digitOf(across > 2*down) + 2*digitOf(down > 2*across)
}

func convolveGo(f *filter, values, errors *neighbourhood) {
	copy(f.inputs[0:2], values.row[1:])
	copy(f.inputs[2:8], values.above[1:])
	copy(f.inputs[8:12], values.above2[2:])
	row, above, above2 := errors.row, errors.above, errors.above2
	for c := range f.channels {
		pair := values.row[2][c] + values.above[3][c]
		activity := int32(0)
		for t := range f.inputs {
			f.inputs[t][c] -= pair >> 1
			activity += abs(f.inputs[t][c])
		}
		f.sums[c], f.activity[c] = pair*(one/2), activity
		f.spread[c] = 3*(row[2][c]+above[3][c]) + 2*(row[1][c]+above[4][c]) +
			row[0][c] + above[1][c] + above[2][c] + above[5][c] + above2[3][c] + above2[4][c]
	}
	for c := range f.channels {
		first, second, sum := &f.chosen[0][c], &f.chosen[1][c], int32(0)
		for t := range f.inputs {
			a, b, in := &first[t], &second[t], &f.inputs[t]
			sum += (a[0]+b[0])>>15*in[0] + (a[1]+b[1])>>15*in[1] + (a[2]+b[2])>>15*in[2] + (a[3]+b[3])>>15*in[3]
		}
		f.sums[c] += sum >> (13 - fractionBits)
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

// learn moves the weights by the errors of a whole pixel.
func (f *filter) learn() {
	var gains [maxChannels]int64
	floor := int64(f.activity[0]+f.activity[1]+f.activity[2]+f.activity[3])*3>>4 + leastNorm
	for c := range f.channels {
		norm := int64(f.activity[c]) + floor
		gains[c] = learningRate / (norm * norm)
	}
	for c := range f.channels {
		limit := f.spread[c]>>3 + one/2 // twice the mean error nearby: an outlier must not upset the weights
		e := int64(min(max(f.errors[c], -limit), limit))
		step := &f.steps[c]
		step[0], step[1] = int32((e*gains[0]+1<<19)>>20), int32((e*gains[1]+1<<19)>>20)
		step[2], step[3] = int32((e*gains[2]+1<<19)>>20), int32((e*gains[3]+1<<19)>>20)
		for earlier := range c {
			sign := f.errors[c] >> 31
			f.carry[c][earlier] += min(max(f.errors[earlier], -2*one), 2*one) ^ sign - sign
		}
	}
	adapt(f)
}

func adaptGo(f *filter) {
	for c := range f.channels {
		first, second, step := &f.chosen[0][c], &f.chosen[1][c], &f.steps[c]
		for t := range f.inputs {
			a, b, in := &first[t], &second[t], &f.inputs[t]
			m0, m1, m2, m3 := in[0]*step[0], in[1]*step[1], in[2]*step[2], in[3]*step[3]
			a[0], a[1], a[2], a[3] = a[0]+m0, a[1]+m1, a[2]+m2, a[3]+m3
			b[0], b[1], b[2], b[3] = b[0]+m0, b[1]+m1, b[2]+m2, b[3]+m3
		}
	}
}

func abs(v int32) int32 { return max(v, -v) }
