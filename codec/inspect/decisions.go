package inspect

import "math"

// Decisions are what the encoder chose for a transform block. They are zero for any other block.
type Decisions struct {
	Transform  Transform
	Prediction Prediction

	// Direction is the format's number for an Angular prediction, and Angle is where its samples come from,
	// in degrees clockwise from straight above.
	Direction int
	Angle     float64

	// Step is the distance between two quantised values of the lowest frequency, in 8-bit levels.
	Step float64
}

// Prediction is how a block is guessed from the decoded samples around it.
type Prediction uint8

// The kinds of prediction.
const (
	NoPrediction Prediction = iota
	Smooth                  // the edges fade slowly into their mean
	Flat                    // they fade quickly
	Angular                 // they are copied along a direction
)

// Transform is the family of patterns that a block is made of.
type Transform uint8

// The transforms. Each is orthonormal, and works on the rows and the columns alike.
const (
	NoTransform Transform = iota
	DCT                   // DCT-II
	DST                   // DST-VII
)

// Basis is the weight of sample x in a frequency, along a side of n samples.
func (t Transform) Basis(n, frequency, x int) float64 {
	size, u, place := float64(n), float64(frequency), float64(x)
	switch {
	case t == DST:
		return math.Sqrt(4/(2*size+1)) * math.Sin(math.Pi*(2*u+1)*(place+1)/(2*size+1))
	case frequency == 0:
		return math.Sqrt(1 / size)
	default:
		return math.Sqrt(2/size) * math.Cos(math.Pi*u*(2*place+1)/(2*size))
	}
}

// Forward returns the coefficients of a block of some width. Both lie row by row.
func (t Transform) Forward(samples []float64, width int) []float64 {
	return t.transposedPass(t.transposedPass(samples, width), len(samples)/width)
}

// transposedPass transforms each row of src into a column.
func (t Transform) transposedPass(src []float64, width int) []float64 {
	dst, height := make([]float64, len(src)), len(src)/width
	for i := range width * width {
		frequency, x := i/width, i%width
		weight := t.Basis(width, frequency, x)
		for y := range height {
			dst[frequency*height+y] += weight * src[y*width+x]
		}
	}
	return dst
}
