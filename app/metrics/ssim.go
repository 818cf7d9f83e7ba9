package metrics

import (
	"context"
	"image"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// The constants of Wang, Bovik, Sheikh and Simoncelli (2004), with scikit-image's default window.
const (
	windowSide = 7
	k1, k2     = 0.01, 0.03
)

// Map holds a value for each pixel of a rectangle.
type Map struct {
	Rect   image.Rectangle
	Values []float32 // row by row
}

// At returns the value of a pixel inside Rect, in the picture's coordinates.
func (m *Map) At(x, y int) float32 { return m.Values[(y-m.Rect.Min.Y)*m.Rect.Dx()+x-m.Rect.Min.X] }

// SSIMMap returns the SSIM of the window around each pixel of r, averaged over the colours.
// A pixel near the picture's edge takes the nearest whole window.
func SSIMMap(ctx context.Context, a, b *raster.Image, r image.Rectangle) (*Map, error) {
	p, err := newPair(a, b)
	if err != nil {
		return nil, err
	}
	r = r.Intersect(a.Bounds())
	out := &Map{Rect: r, Values: make([]float32, r.Dx()*r.Dy())}
	size := p.window()
	left := func(x int) int { return min(max(x-size.X/2, 0), p.width-size.X) }
	top := func(y int) int { return min(max(y-size.Y/2, 0), p.height-size.Y) }
	err = bands.Run(ctx, r.Dy(), bandRows, func(from, to int) error {
		y, end := r.Min.Y+from, r.Min.Y+to
		area := image.Rect(left(r.Min.X), top(y), left(r.Max.X-1)+size.X, top(end-1)+size.Y)
		p.part(area).scanSSIM(func(row int, sums []float64) {
			for ; y < end && top(y) == area.Min.Y+row; y++ {
				values := out.Values[(y-r.Min.Y)*r.Dx():][:r.Dx()]
				for i := range values {
					values[i] = float32(sums[left(r.Min.X+i)-area.Min.X]) / float32(p.colours)
				}
			}
		})
		return nil
	})
	return out, err
}

func (p pair) window() image.Point {
	return image.Pt(min(windowSide, p.width), min(windowSide, p.height))
}

func (p pair) meanSSIM(ctx context.Context) (float64, error) {
	size := p.window()
	across, down := p.width-size.X+1, p.height-size.Y+1
	totals := make([]float64, bands.Count(down, bandRows))
	err := bands.Run(ctx, down, bandRows, func(from, to int) error {
		p.part(image.Rect(0, from, p.width, to+size.Y-1)).scanSSIM(func(_ int, sums []float64) {
			totals[from/bandRows] += total(sums)
		})
		return nil
	})
	return total(totals) / float64(across*down*p.colours), err
}

// moments are sums over some samples of a, b, a*b and (a-b)^2. Integers let a window slide without drift.
type moments struct{ a, b, product, squaredError int64 }

// scanSSIM visits each row of whole windows with their SSIM, summed over the colours.
func (p pair) scanSSIM(visit func(row int, sums []float64)) {
	size := p.window()
	recent := make([]rows, size.Y+1) // a ring; its rows are zero until they are read
	for i := range recent {
		recent[i] = p.newRows()
	}
	columns := make([]moments, p.width*p.colours)
	sums := make([]float64, p.width-size.X+1)
	for y := range p.height {
		entering, leaving := recent[y%len(recent)], recent[(y+1)%len(recent)]
		p.read(entering, y)
		slideDown(columns, entering, leaving)
		if y+1 >= size.Y {
			clear(sums)
			for c := range p.colours {
				p.addSSIM(sums, columns[c:], size)
			}
			visit(y+1-size.Y, sums)
		}
	}
}

func slideDown(columns []moments, entering, leaving rows) {
	n := len(columns)
	newA, newB, oldA, oldB := entering.a[:n], entering.b[:n], leaving.a[:n], leaving.b[:n]
	for i := range columns {
		a, b, c, d := int64(newA[i]), int64(newB[i]), int64(oldA[i]), int64(oldB[i])
		m := &columns[i]
		m.a += a - c
		m.b += b - d
		m.product += a*b - c*d
		m.squaredError += (a-b)*(a-b) - (c-d)*(c-d)
	}
}

// addSSIM slides a window along one colour's columns. Both fractions of SSIM have the form x/(x+e),
// where e is the squared difference of the means or the variance of the difference.
func (p pair) addSSIM(sums []float64, columns []moments, size image.Point) {
	n, peak := int64(size.X*size.Y), float64(p.peak)
	c1 := k1 * k1 * peak * peak * float64(n*n)
	c2 := k2 * k2 * peak * peak * float64(n*max(n-1, 1)) // sample variance
	step, span := p.colours, (size.X-1)*p.colours
	var w moments
	for i := 0; i < span; i += step {
		w = w.plus(&columns[i])
	}
	for x := range sums {
		w = w.plus(&columns[x*step+span])
		means, shift := w.a*w.b, (w.a-w.b)*(w.a-w.b)
		luminance := float64(2*means) + c1
		structure := float64(2*(n*w.product-means)) + c2
		sums[x] += luminance * structure / ((luminance + float64(shift)) * (structure + float64(n*w.squaredError-shift)))
		w = w.minus(&columns[x*step])
	}
}

func (m moments) plus(o *moments) moments {
	return moments{m.a + o.a, m.b + o.b, m.product + o.product, m.squaredError + o.squaredError}
}

func (m moments) minus(o *moments) moments {
	return moments{m.a - o.a, m.b - o.b, m.product - o.product, m.squaredError - o.squaredError}
}
