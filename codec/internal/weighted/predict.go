package weighted

import "nrp-studio/codec/internal/weighted/kernel"

// mode is how a block is predicted from the samples above and to the left of it.
type mode uint8

const (
	smooth       mode = 0 // both edges fade slowly into their mean
	flat         mode = 1 // both edges fade quickly
	fromLowLeft  mode = 2 // the first of 33 directions, clockwise
	fromLeft     mode = 10
	fromCorner   mode = 18 // the first that copies the top edge
	fromAbove    mode = 26
	fromTopRight mode = 34
	modes             = 35

	// neutral is how the second model names a colour block that takes nothing from its edges.
	neutral mode = modes
)

// slopes are 32 * tan(i * pi/32), rounded: how far along its edge a direction moves, in 32nds of a sample for each
// step away from it.
var slopes = [1 << modeBits]int8{
	fromLowLeft: 32, 26, 21, 17, 13, 10, 6, 3,
	fromLeft: 0, -3, -6, -10, -13, -17, -21, -26,
	fromCorner: -32, -26, -21, -17, -13, -10, -6, -3,
	fromAbove: 0, 3, 6, 10, 13, 17, 21, 26,
	fromTopRight: 32,
}

func (m mode) slope() int { return int(slopes[m%(1<<modeBits)]) }

// smoothWeights are the weights of the smooth and flat modes, in 32768ths. Each falls by one ratio with distance:
// from 0.8 by 1.6/n nepers a sample, and from 0.6 by 2/sqrt(n).
var smoothWeights = func() (all [2][sizes][kernel.Side]int16) {
	curves := [2][sizes]struct{ first, ratio int32 }{
		{{21463, 21965}, {23720, 26828}, {24936, 29650}, {25567, 31170}},
		{{11925, 12055}, {13806, 16157}, {15312, 19875}, {16475, 23009}},
	}
	for m := range curves {
		for size, curve := range curves[m] {
			weight := curve.first
			for i := range kernel.Side {
				all[m][size][i], weight = int16(weight), weight*curve.ratio>>15
			}
		}
	}
	return all
}()

// gain is the factor of cross-component prediction, the share of an earlier channel's residual that a block
// takes over: 0, then +, -, +, - by rising size.
type gain uint8

const gains = 31

// gainSizes are in 64ths.
var gainSizes = [16]int16{0, 2, 4, 6, 9, 12, 16, 21, 27, 34, 42, 52, 64, 80, 100, 126}

func (g gain) factor() int16 {
	if g&1 == 0 {
		return -gainSizes[g/2]
	}
	return gainSizes[g/2+1]
}

// edges are the samples that border a node in one channel.
type edges struct {
	top, left kernel.Edge
	mean      int16
}

type predictor struct {
	edges                     [channels]edges
	prediction, turned, other kernel.Block
}

// spread moves the bits of a number to the even places.
var spread = [8]int{0, 1, 4, 5, 16, 17, 20, 21}

// order ranks the units of a tile as they are coded: superblocks row by row, and Z order within a superblock.
func order(x, y int) int {
	return y>>5<<20 | x>>5<<6 | spread[y>>2&7]<<1 | spread[x>>2&7]
}

// gather reads the edges of s in a channel. Where samples are not coded yet, the last known one repeats.
func (c *canvas) gather(s node, channel int) *edges {
	e, p := &c.predictor.edges[channel], &c.planes[channel]
	top, left := e.top[kernel.EdgeStart:][:2*s.n+2], e.left[kernel.EdgeStart:][:2*s.n+2]
	here, across, down, sum := order(s.x, s.y), 0, 0, s.n
	if s.y > 0 {
		across = min(known(s.n, order(s.x+s.n, s.y-1) < here), roundUp(c.width, unitSide)-s.x)
		sum += kernel.Border(&e.top, p.from(s.x, s.y-1), 1, across, s.n)
	}
	if s.x > 0 {
		down = min(known(s.n, order(s.x-1, s.y+s.n) < here), roundUp(c.height, unitSide)-s.y)
		sum += kernel.Border(&e.left, p.from(s.x-1, s.y), p.stride, down, s.n)
	}
	var corner int16
	switch {
	case across > 0 && down > 0:
		corner = p.from(s.x-1, s.y-1)[0]
	case across > 0:
		corner, sum = top[0], sum+s.n*int(top[0])
		fill(left, corner)
	case down > 0:
		corner, sum = left[0], sum+s.n*int(left[0])
		fill(top, corner)
	default:
		clear(top)
		clear(left)
	}
	e.top[kernel.EdgeStart-1], e.left[kernel.EdgeStart-1] = corner, corner
	e.mean = int16(sum >> (s.size() + 3))
	return e
}

func known(n int, beyond bool) int {
	if beyond {
		return 2 * n
	}
	return n
}

// interpolation is a cubic, with some eighths of blur for large blocks, whose edges are noisier than their insides.
var interpolation = func() (all [sizes]kernel.Taps) {
	for size, blur := range [sizes]int{0, 0, 3, 6} {
		for f := range 32 {
			g := 32 - f
			sharp := [3]int{-7 * f * g * g, 16384*f + 7*f*g*(3*f-32), -7 * f * f * g}
			for tap, soft := range [3]int{g, 32 + f, f} {
				all[size][f][tap] = int16((sharp[tap]*(8-blur) + 4096*soft*blur) >> 7)
			}
		}
	}
	return all
}()

// extrapolate fills dst from the edges.
func (p *predictor) extrapolate(dst *kernel.Block, e *edges, s node, m mode) {
	switch {
	case m <= flat:
		kernel.Smooth(dst, &e.top, &e.left, &smoothWeights[m][s.size()], s.n, e.mean)
	case m >= fromCorner:
		predictAngular(dst, &e.top, &e.left, s, m.slope())
	default:
		predictAngular(&p.turned, &e.left, &e.top, s, m.slope())
		kernel.Transpose(dst, &p.turned, s.n)
	}
}

// predictAngular copies the main edge across the block.
func predictAngular(dst *kernel.Block, main, side *kernel.Edge, s node, slope int) {
	if slope < 0 {
		project(main, side, s.n, slope)
	}
	kernel.Angular(dst, main, tapsFor(s, slope), s.n, slope)
}

func tapsFor(s node, slope int) *kernel.Taps {
	if slope == 0 {
		return &interpolation[0]
	}
	return &interpolation[s.size()]
}

// projections say where on the side edge each sample before the corner lies, by negated slope.
var projections = func() (all [kernel.Side + 1][kernel.Side]uint8) {
	for slope := 1; slope < len(all); slope++ {
		for back := range kernel.Side {
			all[slope][back] = uint8(min(((back+1)*(8192/slope)+128)>>8, kernel.Side))
		}
	}
	return all
}()

// project lengthens the main edge for a negative slope, which runs past the corner, onto the side edge.
func project(main, side *kernel.Edge, n, slope int) {
	const corner = kernel.EdgeStart - 1
	for back, place := range projections[-slope][:-(n * slope >> 5)] {
		main[corner-1-back&31] = side[corner+min(int(place), n)&63]
	}
}

// crossResidual is what a mode fails to predict of s in an earlier channel, whose edges are gathered.
func (c *canvas) crossResidual(dst *kernel.Block, s node, channel int, m mode) {
	p := &c.planes[channel]
	c.predictor.extrapolate(dst, &c.predictor.edges[channel], s, m)
	kernel.Subtract(dst, p.from(s.x, s.y), p.stride, dst, s.n)
}

// predict returns the prediction of a block.
func (c *canvas) predict(s node, b *block) *kernel.Block {
	p := &c.predictor
	if b.neutral {
		p.prediction = noResidual
	} else {
		p.extrapolate(&p.prediction, c.gather(s, s.channel), s, b.mode)
	}
	for channel, g := range b.gains[:s.channel] {
		if g != 0 {
			c.gather(s, channel)
			c.crossResidual(&p.other, s, channel, b.mode)
			kernel.AddScaled(&p.prediction, &p.prediction, &p.other, s.n, g.factor())
		}
	}
	return &p.prediction
}
