package weighted

import (
	"math"

	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
)

// A step is named by its index, 32 to an octave. A level of 1 stands for one or two steps: see state.
const (
	maxStepIndex  = 351
	offsetToIndex = 4 // a superblock's step offset counts eighths of an octave
	maxStepOffset = 16
	wholeLevel    = 4096 // what stepSize returns for one 8-bit level
)

// stepMantissas are 1024 * 2^(i/32), rounded.
var stepMantissas = [32]int64{
	1024, 1046, 1069, 1093, 1117, 1141, 1166, 1192, 1218, 1244, 1272, 1300, 1328, 1357, 1387, 1417,
	1448, 1480, 1512, 1545, 1579, 1614, 1649, 1685, 1722, 1760, 1798, 1838, 1878, 1919, 1961, 2004,
}

func stepSize(index, offset int) int64 {
	index = min(max(index+offsetToIndex*offset, 0), maxStepIndex)
	return stepMantissas[index%32] << (index / 32)
}

// A perceptual curve rises in straight spans between the frequencies 0, 4, 8, 16, 32, 64 and 128, in 64ths of the highest.
const (
	curveSpans  = 6
	riseBits    = 5
	riseToIndex = 2
)

// curve is the factor of the step on each diagonal, in 1024ths: a quantisation matrix.
type curve [2 * kernel.Side]int32

func (c *canvas) tabulateCurves(channel int) {
	for size := range sizes {
		n := unitSide << size
		for d := range 2*n - 1 {
			factor := int64(16*n+c.slope[channel]*d) << (4 - size)
			if c.tools.Has(method.Perceptual) {
				factor = stepSize(riseAt(&c.rises[channel], (2*d+1)*superblockSide/n), 0)
			}
			c.curves[channel][size][d] = int32(factor)
		}
	}
}

func riseAt(rises *[curveSpans]int, frequency int) (index int) {
	from := 0
	for span, rise := range rises {
		to := 4 << span
		index += riseToIndex * rise * min(max(frequency-from, 0), to-from) / (to - from)
		from = to
	}
	return index
}

// steps gives a block's step on each diagonal, in 256ths of a coefficient's unit.
type steps struct {
	size  int64
	curve *curve
	shift int
}

func (c *canvas) steps(s node) steps {
	return steps{stepSize(c.stepIndex[s.channel], c.stepOffset), &c.curves[s.channel][s.size()], s.size() + 9}
}

func (s steps) at(diagonal int) int64 {
	return s.size * int64(s.curve[diagonal&(len(s.curve)-1)]) >> (s.shift & 63)
}

// sixteenths is what a value stands for, in 16ths of a step. The second model moves it away from zero, since
// an encoder that weighs bits rounds down more often than up.
func (c *canvas) sixteenths(value int16) int64 {
	return 16*int64(value) + int64(digitOf(c.model.second))*int64(min(max(value, -1), 1))
}

// placedValue is a value that is not 0, with its place in scan order.
type placedValue struct {
	place uint16
	value int16
}

// list returns those of a block's values that are not 0. It takes no branch, and they are few.
func (c *canvas) list(s node, b *block, values []int16) []placedValue {
	count := 0
	for i, v := range values[:c.model.shapes[s.size()].count(int(b.extent))] {
		c.filled[count&(len(c.filled)-1)] = placedValue{uint16(i), v}
		count += int(digitOf(v != 0))
	}
	return c.filled[:count]
}

// dequantise fills c.coefficients from values, which are in steps, and adds them to an empty spectrum.
func (c *canvas) dequantise(s node, values []placedValue, spectrum *kernel.Spectrum) {
	var sums [16]uint32
	steps, places := c.steps(s), c.model.shapes[s.size()].places
	outward, shift := c.sixteenths(1)-16, 2*s.size()&31
	if useBMI2 {
		dequantiseBMI2(&c.coefficients, spectrum, &sums, values, &places[0], &steps, outward, shift)
		return
	}
	for _, p := range values {
		v, at := int64(p.value), places[p.place]
		sign := v>>63 | 1
		coefficient := ((16*v+sign*outward)*steps.at(int(at.diagonal)) + 2048) >> 12
		if coefficient != int64(int16(coefficient)) {
			coefficient = sign>>1 ^ math.MaxInt16
		}
		c.coefficients[at.index%(kernel.Side*kernel.Side)] = int16(coefficient)
		sum := sums[at.cell%16] + uint32(min(v*sign, kernel.MaxMagnitude))<<4
		sums[at.cell%16], spectrum[at.cell%16] = sum, uint8(min(sum>>shift, 0xff))
	}
}

func capped(value int16) uint32 { return uint32(min(max(value, -value), kernel.MaxMagnitude)) }

// state picks one of two interleaved quantisers for the next coefficient (trellis-coded quantisation).
// In an even state level k is 2k steps, and in an odd one 2k - 1. Without a trellis the state stays 0.
type state uint8

const states = kernel.States

// transitions give the next state, by state and by the parity of the level.
type transitions [states][2]state

var (
	trellisTransitions = transitions{{0, 2}, {5, 7}, {1, 3}, {4, 6}, {2, 0}, {7, 5}, {3, 1}, {6, 4}}
	plainTransitions   transitions
)

// levelOf returns the magnitude of the level that a value was coded as.
func levelOf(value int16) uint32 { return uint32(max(int32(value), -int32(value))+1) >> 1 }
