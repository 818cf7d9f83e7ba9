package backgroundweighted

import (
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// watcher fills a probe while the decoder reads.
type watcher struct {
	probe  *method.Probe
	tracer words.Tracer
	costs  []inspect.Cost
	block  inspect.Block
	mark   int64
	cell   int

	changes method.Changes
}

func newWatcher(probe *method.Probe, tile *raster.Image) *watcher {
	return &watcher{probe: probe, costs: make([]inspect.Cost, tile.Channels), changes: method.NewChanges(tile)}
}

func (w *watcher) openBlock(d *words.Decoder, rect image.Rectangle, channel int) {
	w.block, w.mark, w.cell = inspect.Block{Rect: rect, Channel: channel}, d.Mark(), -1
	w.tracer.Own = w.probe.Detail != nil && channel == w.probe.Channel && w.probe.At.In(rect)
	if w.tracer.Own {
		w.probe.Detail.CellBits = make([]float64, rect.Dx()*rect.Dy())
	}
}

func (w *watcher) enterCell(x, y int) { w.cell = y*w.block.Rect.Dx() + x }

func (w *watcher) changeCell(by int32) {
	block := w.block.Rect
	w.changes.Set(block.Min.Add(image.Pt(w.cell%block.Dx(), w.cell/block.Dx())), w.block.Channel, int(by))
}

func (w *watcher) get(d *words.Decoder, weight words.Weight, role inspect.Role) uint32 {
	before := d.Position()
	var digit uint32
	if w.probe.Detail != nil {
		digit = w.tracer.Get(d, weight, role, w.cell)
	} else {
		digit = d.Get(weight)
	}
	cost := d.Position() - before
	w.block.Bits += cost
	w.costs[w.block.Channel][kindOf(role)] += cost
	if w.tracer.Own && w.cell >= 0 {
		w.probe.Detail.CellBits[w.cell] += cost
	}
	return digit
}

func kindOf(role inspect.Role) inspect.Kind {
	switch role {
	case inspect.RoleSign:
		return inspect.Signs
	case inspect.RoleHeight, inspect.RolePlane:
		return inspect.Magnitudes
	default:
		return inspect.Side
	}
}

func (w *watcher) closeBlock(d *words.Decoder) {
	w.block.Span = d.SpanSince(w.mark)
	if w.probe.Tile != nil {
		w.probe.Tile.Blocks = append(w.probe.Tile.Blocks, w.block)
	}
	if w.tracer.Own {
		w.probe.Detail.Block = w.block
	}
}

func (w *watcher) finish(d *words.Decoder, dataBytes int) {
	if survey := w.probe.Tile; survey != nil {
		survey.Costs = w.costs
		survey.Shared[inspect.Side] = float64(8*dataBytes) - d.Position()
	}
	if detail := w.probe.Detail; detail != nil {
		detail.Words = w.tracer.Words()
	}
	w.probe.ReportChanges(w.changes)
}
