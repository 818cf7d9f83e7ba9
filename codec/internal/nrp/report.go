package nrp

import (
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/nrp/colour"
	"nrp-studio/codec/internal/nrp/dct"
	"nrp-studio/codec/internal/nrp/quantise"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/internal/raster"
)

// report answers a method.Probe. A nil report does nothing.
type report struct {
	*method.Probe
	block  inspect.Block
	trace  runs.Trace
	tables []quantise.Table
}

func newReport(probe *method.Probe, tile *raster.Image, size image.Point, tables []quantise.Table) *report {
	if probe == nil {
		return nil
	}
	if t := probe.Tile; t != nil {
		across, down := (tile.Width+size.X-1)/size.X, (tile.Height+size.Y-1)/size.Y
		t.Blocks = make([]inspect.Block, 0, across*down*tile.Channels)
		t.Costs = make([]inspect.Cost, tile.Channels)
		t.Levels = make([]inspect.Plane, tile.Channels)
		for channel := range t.Levels {
			t.Levels[channel] = inspect.Plane{Stride: across * size.X, Values: make([]int16, across*down*size.X*size.Y)}
		}
	}
	return &report{Probe: probe, tables: tables}
}

// enter starts a block at a position in bits, and returns the trace for reading it.
func (r *report) enter(rect image.Rectangle, channel int, position int64) *runs.Trace {
	if r == nil {
		return nil
	}
	r.block = inspect.Block{Rect: rect, Channel: channel, Span: inspect.Span{Offset: position}}
	r.block.Decisions = inspect.Decisions{Transform: inspect.DCT, Step: float64(r.tables[channel].Steps()[0]) / coefficientUnit}
	r.trace.KeepArrays = r.Detail != nil && channel == r.Channel && r.At.In(rect)
	return &r.trace
}

func (r *report) leave(levels []int16, leftDC int16) {
	if r == nil {
		return
	}
	block := r.block
	block.Bits = r.trace.Cost.Total()
	block.Span.Length = int64(block.Bits)
	if t := r.Tile; t != nil {
		t.Blocks = append(t.Blocks, block)
		method.AddCosts(&t.Costs[block.Channel], r.trace.Cost)
		plane, n := t.Levels[block.Channel], block.Rect.Dx()
		for y := range block.Rect.Dy() {
			copy(plane.Values[(block.Rect.Min.Y+y)*plane.Stride+block.Rect.Min.X:], levels[y*n:][:n])
		}
	}
	if r.trace.KeepArrays {
		r.trace.Log.Add(inspect.Step{Kind: inspect.StepDC, Before: int(leftDC), After: int(leftDC + levels[0])})
		*r.Detail = inspect.Detail{Block: block, Planes: r.trace.Depth, Arrays: r.trace.Arrays, Decoding: r.trace.Log.Steps}
		for _, level := range levels {
			r.Detail.Coefficients = append(r.Detail.Coefficients, int32(level))
		}
		for i := range r.Detail.Arrays {
			r.Detail.Arrays[i].Channel = block.Channel
		}
	}
}

const coefficientUnit = 1 << dct.Fraction

func (r *report) restored(coefficients []int64) {
	if r != nil && r.trace.KeepArrays {
		r.Detail.Steps = inLevels(r.tables[r.block.Channel].Steps(), coefficientUnit)
		r.Detail.Restored = inLevels(coefficients, coefficientUnit)
		r.Detail.Decoding = append(r.Detail.Decoding, inspect.Step{Kind: inspect.StepDequantise})
	}
}

func (r *report) inverted(samples []int64) {
	if r != nil && r.trace.KeepArrays {
		r.Detail.Residual = inLevels(samples, 1)
		r.Detail.Decoding = append(r.Detail.Decoding, inspect.Step{Kind: inspect.StepTransform})
	}
}

func inLevels(values []int64, unit float64) []float64 {
	levels := make([]float64, len(values))
	for i, v := range values {
		levels[i] = float64(v) / unit
	}
	return levels
}

// Samples returns one channel of a picture as the transform gets it.
func Samples(picture *raster.Image, channel int) []float64 {
	pixel, samples := colour.NewBlock(1), make([]float64, picture.Width*picture.Height)
	for i := range samples {
		pixel.Split(picture, image.Rect(0, 0, 1, 1).Add(image.Pt(i%picture.Width, i/picture.Width)))
		samples[i] = float64(pixel[channel][0])
	}
	return samples
}

func (r *report) finish(paddingBits int64) {
	if r != nil && r.Tile != nil {
		r.Tile.Shared[inspect.Side] = float64(paddingBits)
	}
}

// Price notes in the detail of a transform block what its coefficients would cost under nrp and under aop.
func Price(detail *inspect.Detail, size image.Point, wordLength int) {
	levels := make([]int16, len(detail.Coefficients))
	for cell, level := range detail.Coefficients {
		levels[cell] = int16(level)
	}
	detail.NRPBits = runs.Bits(runs.NRP, levels, size, wordLength)
	detail.AOPBits = runs.Bits(runs.AOP, levels, size, wordLength)
}
