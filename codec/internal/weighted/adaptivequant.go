package weighted

import (
	"math"

	"nrp-studio/codec/internal/weighted/kernel"
)

// Adaptive quantisation: detail hides noise, and a smooth area shows it. Each patch of a tile gets an importance,
// by which its squared errors count in every choice of the encoder. The step follows that by superblocks, and only
// in part: finer changes of step cost as many bits as they save.

const patchSide = 2 * kernel.CellSide

// masking says by how many octaves the ideal step rises with each property of a patch.
type masking struct {
	grain      float32 // an octave of luma's deviation within squares of 4
	relief     float32 // an octave of its deviation between such squares, over 16 x 16
	colour     float32 // the same for both colour channels
	brightness float32 // an octave
	saturation float32 // 32 levels
}

// importanceMap holds the importance of each patch, for luma and for colour. A typical patch has 1.
type importanceMap struct {
	classes [2][]float32
	stride  int

	// Scratch, with a margin of cells all around.
	sums    [channels][]int32
	squares []int32
}

// cellLevel is an 8-bit level in the sum of a cell.
const cellLevel = sampleUnit * kernel.CellSide * kernel.CellSide

func (m *importanceMap) measure(source []plane, width, height int, t *tuning, depth float32) {
	across, down := roundUp(width, superblockSide)/patchSide, roundUp(height, superblockSide)/patchSide
	stride, rows := 2*across+4, 2*down+2
	m.stride, m.squares = across, resized(m.squares, stride*rows)
	for channel := channels - 1; channel >= 0; channel-- { // the squares of luma stay
		m.sums[channel] = resized(m.sums[channel], stride*rows)
		if channel >= len(source) {
			clear(m.sums[channel])
			continue
		}
		for row := range rows {
			p := &source[channel]
			strip := p.from(-kernel.CellSide, (row-1)*kernel.CellSide)
			kernel.Cells(m.sums[channel][row*stride:][:stride], m.squares[row*stride:], strip, p.stride)
		}
	}
	for class := range m.classes {
		m.classes[class] = resized(m.classes[class], across*down)
	}
	for y := range down {
		for x := range across {
			p := m.properties(2*y*stride+2*x, stride, t)
			for class := range t.masking {
				by := &t.masking[class]
				octaves := by.grain*p.grain + by.relief*p.relief + by.colour*p.colour + by.brightness*p.brightness + by.saturation*p.saturation
				m.classes[class][y*across+x] = roughExp2(-2 * depth * octaves)
			}
		}
	}
}

// properties measures the patch in the middle of the 4 x 4 cells from at, against a typical one.
func (m *importanceMap) properties(at, stride int, t *tuning) masking {
	luma, relief := window16(m.sums[0][at:], stride)
	first, firstRelief := window16(m.sums[1][at:], stride)
	second, secondRelief := window16(m.sums[2][at:], stride)
	var grain int32
	for _, i := range [...]int{at + stride + 1, at + stride + 2, at + 2*stride + 1, at + 2*stride + 2} {
		grain += m.squares[i] - m.sums[0][i]*m.sums[0][i]>>4
	}
	return masking{
		grain:      roughLog2(float32(grain)/(patchSide*patchSide*sampleUnit*sampleUnit)+t.floors[0]*t.floors[0])/2 - 3,
		relief:     roughLog2(relief+t.floors[1]*t.floors[1])/2 - 3.5,
		colour:     roughLog2(firstRelief+secondRelief+t.floors[2]*t.floors[2])/2 - 2.3,
		brightness: roughLog2(luma+128+24) - 7,
		saturation: float32(math.Sqrt(float64(first*first+second*second)))/32 - 0.4,
	}
}

// window16 returns the mean and the variance of 4 x 4 cells, in levels.
func window16(cells []int32, stride int) (mean, variance float32) {
	var sum, square int64
	for y := range 4 {
		row := (*[4]int32)(cells[y*stride:])
		a, b, c, d := int64(row[0]), int64(row[1]), int64(row[2]), int64(row[3])
		sum, square = sum+a+b+c+d, square+a*a+b*b+c*c+d*d
	}
	const unit = 1.0 / (16 * cellLevel)
	return float32(sum) * unit, float32(16*square-sum*sum) * (unit * unit)
}

// roughLog2 reads a float's exponent, and bends its mantissa by a parabola. It is good to 0.01.
func roughLog2(v float32) float32 {
	bits := math.Float32bits(v)
	fraction := float32(bits&(1<<23-1)) * (1.0 / (1 << 23))
	return float32(int32(bits>>23)-127) + fraction + 0.346*fraction*(1-fraction)
}

func roughExp2(v float32) float32 {
	exponent := int32(v + 127)
	fraction := v + 127 - float32(exponent)
	return math.Float32frombits(uint32(exponent)<<23) * (1 + fraction - 0.34*fraction*(1-fraction))
}

// importance is the mean over a node, since the errors of a block spread all over it.
func (e *encoder) importance(s node) float32 {
	if !e.tuning.masks() {
		return 1
	}
	m := &e.importances
	patches := m.classes[s.class()][s.y/patchSide*m.stride+s.x/patchSide:]
	if s.n <= patchSide {
		return patches[0]
	}
	var sum float32
	side := s.n / patchSide
	for y := range side {
		for _, v := range patches[y*m.stride:][:side] {
			sum += v
		}
	}
	return sum / float32(side*side)
}

// adaptiveOffset picks the step offset of the superblock at (x, y).
func (e *encoder) adaptiveOffset(x, y int) int {
	wanted := float64(-4 * e.tuning.follow * roughLog2(e.importance(node{0, x, y, superblockSide})))
	if math.Abs(wanted-float64(e.stepOffset)) < float64(e.tuning.inertia) {
		return e.stepOffset
	}
	return min(max(int(math.Round(wanted)), -maxStepOffset), maxStepOffset-1)
}

// focus readies the searches for s: how much more its errors count than its step alone would say.
func (e *encoder) focus(s node) {
	e.weight = min(max(e.importance(s)*e.offsetSquared, 1.0/8), 8)
	e.sharpness = float32(math.Sqrt(float64(e.weight)))
	e.modeSearch.toCost = int64(e.satdCost * e.sharpness)
}
