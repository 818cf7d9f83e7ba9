package picture

import (
	"context"
	"image"
	"math"
	"slices"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

// FitSize returns the largest size of the same shape that fits inside box and is no larger than size.
// A side of box that is 0 sets no limit.
func FitSize(size, box image.Point) image.Point {
	scale := 1.0
	if box.X > 0 {
		scale = min(scale, float64(box.X)/float64(size.X))
	}
	if box.Y > 0 {
		scale = min(scale, float64(box.Y)/float64(size.Y))
	}
	scaled := func(side int) int { return max(1, int(math.Round(scale*float64(side)))) }
	return image.Pt(scaled(size.X), scaled(size.Y))
}

// Fit returns the picture reduced to FitSize, or itself if it fits. The filter is Lanczos with three lobes,
// in linear light and weighted by alpha.
func (p *Picture) Fit(ctx context.Context, box image.Point) (*Picture, error) {
	m := p.Pixels
	size := FitSize(m.Bounds().Max, box)
	if size == m.Bounds().Max {
		return p, nil
	}
	out := raster.New(size.X, size.Y, m.Format)
	tone, columns, rows := newTone(NewDisplay(p.Profile), m.Format), lanczosTaps(m.Width, size.X), lanczosTaps(m.Height, size.Y)
	const bandRows = 96 // neighbouring bands both filter the six rows between them
	err := bands.Run(ctx, size.Y, bandRows, func(from, to int) error {
		// Each source row is narrowed once, and added to the sums of the result's rows that it reaches.
		length := size.X * m.Channels
		light, narrowed, sums := make([]float32, m.Width*m.Channels), make([]float32, length), make([]float32, (to-from)*length)
		for y := rows[from].first; y < rows[to-1].first+len(rows[to-1].weights); y++ {
			tone.toLight(light, m, y)
			narrowRow(narrowed, light, columns, m.Channels)
			for i, row := range rows[from:to] {
				if k := y - row.first; 0 <= k && k < len(row.weights) {
					addScaled(sums[i*length:], narrowed, row.weights[k])
				}
			}
		}
		for y := from; y < to; y++ {
			tone.fromLight(out, y, sums[(y-from)*length:])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p.resized(out), nil
}

// taps are the weights of the source samples that make one sample of the result.
type taps struct {
	first   int
	weights []float32
}

func lanczosTaps(from, to int) []taps {
	const lobes = 3
	sinc := func(x float64) float64 {
		if x == 0 {
			return 1
		}
		return math.Sin(math.Pi*x) / (math.Pi * x)
	}
	all, step := make([]taps, to), float64(from)/float64(to)
	for i := range all {
		centre, t := (float64(i)+0.5)*step-0.5, &all[i]
		t.first = max(0, int(math.Ceil(centre-lobes*step)))
		var sum float32
		for at := t.first; at <= min(from-1, int(centre+lobes*step)); at++ {
			x := (float64(at) - centre) / step
			weight := float32(sinc(x) * sinc(x/lobes))
			t.weights, sum = append(t.weights, weight), sum+weight
		}
		for k := range t.weights {
			t.weights[k] /= sum
		}
	}
	return all
}

func narrowRow(dst, src []float32, columns []taps, channels int) {
	for x, column := range columns {
		from, c := src[column.first*channels:], 0
		if channels >= 3 {
			var r, g, b float32
			for k, weight := range column.weights {
				pixel := (*[3]float32)(from[k*channels:])
				r, g, b = r+weight*pixel[0], g+weight*pixel[1], b+weight*pixel[2]
			}
			dst[x*channels], dst[x*channels+1], dst[x*channels+2], c = r, g, b, 3
		}
		for ; c < channels; c++ {
			var sum float32
			for k, weight := range column.weights {
				sum += weight * from[k*channels+c]
			}
			dst[x*channels+c] = sum
		}
	}
}

func addScaled(dst, src []float32, weight float32) {
	dst = dst[:len(src)]
	for i, v := range src {
		dst[i] += weight * v
	}
}

// tone turns stored values into linear light and back.
type tone struct {
	light  []float32 // by stored value
	stored []float32 // by the square root of light, in which tone curves are nearly straight
}

const toneSteps = 1 << 14

// newTone follows the profile's greys. No curve, or one that clips and so could not be undone, gives way to that of sRGB.
func newTone(d *Display, f raster.Format) tone {
	const last = 255
	knots, linear := make([]float64, last+1), d.Linear(f)
	for level := 0; level <= last && linear != nil; level++ {
		_, green, _ := linear(uint16(level)*0x101, uint16(level)*0x101, uint16(level)*0x101)
		knots[level] = float64(green)
	}
	if !slices.IsSorted(knots) || len(slices.Compact(slices.Clone(knots))) < len(knots) {
		for level := range knots {
			knots[level] = colour.SRGBCurve(float64(level) / last)
		}
	}
	black, span, peak := knots[0], knots[last]-knots[0], float64(int(1)<<f.Depth-1)
	t := tone{make([]float32, 1<<f.Depth), make([]float32, toneSteps+2)}
	for v := range t.light {
		at := float64(v) * last / peak
		level := min(int(at), last-1)
		t.light[v] = float32((knots[level] + (knots[level+1]-knots[level])*(at-float64(level)) - black) / span)
	}
	level := 0
	for i := range t.stored {
		root := float64(i) / toneSteps
		light := black + span*root*root
		for level < last-1 && knots[level+1] < light {
			level++
		}
		t.stored[i] = float32((float64(level) + (light-knots[level])/(knots[level+1]-knots[level])) * peak / last)
	}
	return t
}

// toLight reads a row, with its colours multiplied by alpha.
func (t tone) toLight(dst []float32, m *raster.Image, y int) {
	if m.Depth == 8 && !m.HasAlpha() {
		light := (*[256]float32)(t.light)
		for i, v := range m.Row(y) {
			dst[i] = light[v]
		}
		return
	}
	for x := range m.Width {
		pixel, alpha := dst[x*m.Channels:], float32(1)
		if m.HasAlpha() {
			alpha = float32(m.Sample(x, y, m.Colours())) / float32(peakOf(m))
			pixel[m.Colours()] = alpha
		}
		for c := range m.Colours() {
			pixel[c] = alpha * t.light[m.Sample(x, y, c)]
		}
	}
}

func (t tone) fromLight(m *raster.Image, y int, src []float32) {
	for x := range m.Width {
		pixel, gain := src[x*m.Channels:], float32(1)
		if m.HasAlpha() {
			alpha := uint16(min(max(pixel[m.Colours()], 0), 1)*float32(peakOf(m)) + 0.5)
			if m.SetSample(x, y, m.Colours(), alpha); alpha == 0 {
				continue
			}
			gain = 1 / pixel[m.Colours()]
		}
		for c := range m.Colours() {
			at := toneSteps * float32(math.Sqrt(float64(min(max(gain*pixel[c], 0), 1))))
			i := int(at)
			m.SetSample(x, y, c, uint16(t.stored[i]+(t.stored[i+1]-t.stored[i])*(at-float32(i))+0.5))
		}
	}
}
