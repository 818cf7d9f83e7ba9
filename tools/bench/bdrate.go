package main

import (
	"cmp"
	"math"
	"slices"
)

// scale is a figure that rises with quality, and the part of it that counts.
type scale struct {
	of        func(sample) float64
	low, high float64
}

func wholeScale(of func(sample) float64) scale { return scale{of, math.Inf(-1), math.Inf(1)} }

// meanBDRate is Bjøntegaard's delta rate: the relative change in size at equal quality, averaged on a
// logarithmic scale over the qualities that both codecs reach and then over our pictures.
// A picture whose curves share no quality is left out; it is NaN if all are.
func meanBDRate(ours, theirs curves, quality scale) float64 {
	sum, count := 0.0, 0.0
	for name, samples := range ours {
		a, b := fitLogRate(samples, quality.of), fitLogRate(theirs[name], quality.of)
		low, high := max(a.x[0], b.x[0], quality.low), min(a.x[len(a.x)-1], b.x[len(b.x)-1], quality.high)
		if high <= low {
			continue
		}
		count++
		const steps = 1000
		for i := range steps {
			x := low + (high-low)*(float64(i)+0.5)/steps
			sum += (a.at(x) - b.at(x)) / steps
		}
	}
	return math.Expm1(sum / count)
}

// spline is a monotone piecewise cubic (PCHIP, after Fritsch and Butland).
type spline struct{ x, y, slope []float64 }

func fitLogRate(samples []sample, quality func(sample) float64) spline {
	samples = slices.Clone(samples)
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(quality(a), quality(b)) })
	samples = slices.CompactFunc(samples, func(a, b sample) bool { return quality(a) == quality(b) })
	var s spline
	for _, p := range samples {
		s.x, s.y = append(s.x, quality(p)), append(s.y, math.Log(p.rate()))
	}

	if len(s.x) == 1 { // exact at every quality, which serves any lower one too
		const belowAll = -1000
		s.x, s.y = []float64{belowAll, s.x[0]}, []float64{s.y[0], s.y[0]}
	}
	last := len(s.x) - 1
	s.slope = make([]float64, last+1)
	s.slope[0], s.slope[last] = s.endSlope(0, min(1, last-1)), s.endSlope(last-1, max(last-2, 0))
	for i := 1; i < last; i++ {
		h0, d0 := s.chord(i - 1)
		h1, d1 := s.chord(i)
		if d0*d1 > 0 {
			s.slope[i] = 3 * (h0 + h1) / ((2*h1+h0)/d0 + (h1+2*h0)/d1)
		}
	}
	return s
}

// chord returns the width and mean slope of piece i.
func (s spline) chord(i int) (width, slope float64) {
	width = s.x[i+1] - s.x[i]
	return width, (s.y[i+1] - s.y[i]) / width
}

// endSlope is the three-point estimate, limited so that the outer piece stays monotone.
func (s spline) endSlope(outer, inner int) float64 {
	h0, d0 := s.chord(outer)
	h1, d1 := s.chord(inner)
	slope := ((2*h0+h1)*d0 - h0*d1) / (h0 + h1)
	return min(max(slope, min(0, 3*d0)), max(0, 3*d0))
}

func (s spline) at(x float64) float64 {
	after, _ := slices.BinarySearch(s.x, x)
	i := max(after-1, 0)
	h, d := s.chord(i)
	t := (x - s.x[i]) / h
	return s.y[i] + h*t*(d+(1-t)*((s.slope[i]-d)*(1-t)-(s.slope[i+1]-d)*t))
}
