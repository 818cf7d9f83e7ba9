package weighted

import (
	"image"
	"math"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

// sampleUnit is an 8-bit level as a sample.
const sampleUnit = 16

func (c *canvas) decisions(s node, b *block) inspect.Decisions {
	d := inspect.Decisions{Transform: inspect.DCT, Step: 2 * c.stepInLevels(s, 0)}
	if b.basis == sines {
		d.Transform = inspect.DST
	}
	switch {
	case b.neutral:
		d.Prediction = inspect.NoPrediction
	case b.mode == smooth:
		d.Prediction = inspect.Smooth
	case b.mode == flat:
		d.Prediction = inspect.Flat
	default:
		d.Prediction, d.Direction = inspect.Angular, int(b.mode)
		d.Angle = float64(int(b.mode)-int(fromAbove)) * 90 / float64(fromAbove-fromLeft)
	}
	return d
}

// stepInLevels is the step of a diagonal for an orthonormal transform. Quantised values lie two of them apart.
func (c *canvas) stepInLevels(s node, diagonal int) float64 {
	return math.Ldexp(float64(c.steps(s).at(diagonal)*int64(s.n)), -15)
}

func (r *report) painted(s node, b *block, values []int16, prediction *kernel.Block) {
	c, residual := r.canvas, &noResidual
	if b.extent > 0 {
		residual = &c.residual
	}
	if r.Tile != nil {
		predicted, added := &r.predictions[s.channel], &r.residuals[s.channel]
		kernel.Store(predicted.from(s.x, s.y), predicted.stride, prediction, &noResidual, s.n)
		kernel.Store(added.from(s.x, s.y), added.stride, &noResidual, residual, s.n)
	}
	if !r.tracer.Own {
		return
	}
	r.tracer.Own = false
	detail, size := r.Detail, s.rect().Size()
	detail.Predicted, detail.Residual = inLevels(prediction[:], kernel.Side, size), inLevels(residual[:], kernel.Side, size)
	detail.Steps, detail.Restored = make([]float64, size.X*size.Y), make([]float64, size.X*size.Y)
	shape := &c.model.shapes[s.size()]
	for i, p := range shape.places {
		x, y := p.xy()
		step := c.stepInLevels(s, x+y)
		detail.Steps[y*size.X+x] = 2 * step
		if i < shape.count(int(b.extent)) {
			detail.Restored[y*size.X+x] = float64(c.sixteenths(values[i])) / 16 * step
		}
	}
	for _, g := range b.gains[:s.channel] {
		detail.Gains = append(detail.Gains, float64(g.factor())/64)
	}
}

func inLevels(samples []int16, stride int, size image.Point) []float64 {
	levels := make([]float64, size.X*size.Y)
	for i := range levels {
		levels[i] = float64(samples[i/size.X*stride+i%size.X]) / sampleUnit
	}
	return levels
}

func newPlanes(tile *raster.Image) []plane {
	planes := make([]plane, tile.Channels)
	for i := range planes {
		planes[i].resize(tile.Width, tile.Height)
	}
	return planes
}

func (r *report) picture(planes []plane) *raster.Image {
	m := raster.New(r.canvas.width, r.canvas.height, raster.Format{Channels: len(planes), Depth: 8})
	r.canvas.space.join(m, planes)
	return m
}

// Samples returns one channel of a picture as the encoder gets it, in 8-bit levels.
func Samples(picture *raster.Image, channel int, tools method.Tools) []float64 {
	planes := newPlanes(picture)
	spaceFor(tools).split(planes, picture)
	return inLevels(planes[channel].from(0, 0), planes[channel].stride, picture.Bounds().Size())
}
