package repack

import (
	"image"
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/jpeg"
)

// report answers a method.Probe by observing the decoder.
type report struct {
	*method.Probe
	tile   Tile
	rectOf func(component, x, y int) image.Rectangle
	tracer words.Tracer

	block    inspect.Block
	start    float64 // where the block began
	kind     inspect.Kind
	position float64 // where the digits of the current kind began
}

// Inspect is Decode with a probe. rectOf gives the pixels of a block, counted from the tile's corner, or none for one
// that lies outside the picture.
func (t Tile) Inspect(data []byte, probe *method.Probe, rectOf func(component, x, y int) image.Rectangle) error {
	if probe.Tile != nil {
		probe.Tile.Costs, probe.Tile.Levels = make([]inspect.Cost, len(t.Planes)), make([]inspect.Plane, len(t.Planes))
		for i := range probe.Tile.Levels {
			probe.Tile.Levels[i] = inspect.Plane{Stride: 8, Packed: true}
		}
	}
	r := &report{Probe: probe, tile: t, rectOf: rectOf}
	err := t.decode(data, r)
	if probe.Tile != nil {
		probe.Tile.Shared[inspect.Side] = float64(8 * len(data))
		for _, c := range probe.Tile.Costs {
			probe.Tile.Shared[inspect.Side] -= c.Total()
		}
	}
	if d := probe.Detail; d != nil && d.Coefficients != nil {
		d.Words, d.CellBits = r.tracer.Words(), make([]float64, len(d.Coefficients))
		for _, word := range d.Words {
			for _, digit := range word.Digits {
				if digit.Cell >= 0 {
					d.CellBits[digit.Cell] += digit.Bits
				}
			}
		}
	}
	return err
}

func (r *report) enter(s *stream, component, x, y int) {
	r.block = inspect.Block{Rect: r.rectOf(component, x, y), Channel: component, Span: inspect.Span{Offset: s.decoder.Mark()}}
	r.block.Transform, r.block.Step = inspect.DCT, float64(r.tile.Frame.Components[component].Steps[0])
	r.start = r.position
	r.tracer.Own = r.Detail != nil && component == r.Channel && r.At.In(r.block.Rect)
}

// settle books the digits since the last call.
func (r *report) settle(s *stream) {
	now := s.decoder.Position()
	if r.Tile != nil && !r.block.Rect.Empty() {
		r.Tile.Costs[r.block.Channel][r.kind] += now - r.position
	}
	r.position = now
}

func (r *report) digit(s *stream, picked rows, lane int, _ uint32) uint32 {
	w, cell, kind := words.Even, -1, inspect.Magnitudes
	if lane >= 0 {
		w = picked.weight(lane)
	}
	switch s.role {
	case inspect.RoleExtent:
		kind = inspect.Side
	case inspect.RoleSign:
		kind = inspect.Signs
	}
	if kind != r.kind {
		r.settle(s)
		r.kind = kind
	}
	if r.Detail == nil {
		return s.decoder.Get(w)
	}
	if s.cell >= 0 {
		cell = int(jpeg.Zigzag[s.cell])
	}
	return r.tracer.Get(&s.decoder, w, s.role, cell)
}

func (r *report) leave(s *stream, b *jpeg.Block) {
	if r.settle(s); r.block.Rect.Empty() {
		return
	}
	r.block.Span, r.block.Bits = s.decoder.SpanSince(r.block.Span.Offset), r.position-r.start
	levels := b.RowByRow()
	if r.Tile != nil {
		plane := &r.Tile.Levels[r.block.Channel]
		r.Tile.Blocks, plane.Values = append(r.Tile.Blocks, r.block), append(plane.Values, levels[:]...)
	}
	if !r.tracer.Own {
		return
	}
	d := r.Detail
	*d = inspect.Detail{Block: r.block, Coefficients: make([]int32, 64), Steps: make([]float64, 64), Restored: make([]float64, 64)}
	steps := &r.tile.Frame.Components[r.block.Channel].Steps
	for k, cell := range jpeg.Zigzag {
		d.Coefficients[cell], d.Steps[cell], d.Restored[cell] = int32(b[k]), float64(steps[k]), float64(b[k])*float64(steps[k])
		d.Planes = max(d.Planes, bits.Len64(uint64(abs(int64(b[k])))))
	}
	for _, sample := range b.Samples(steps) {
		d.Residual = append(d.Residual, float64(sample)-128)
	}
}
