package weighted

import (
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// report answers a method.Probe by observing the decoder.
type report struct {
	*method.Probe
	canvas    *canvas
	tracer    words.Tracer
	ownDigits int // of the inspected block

	predictions, residuals []plane // by channel, for a survey

	// A block pays for every split since the block before it.
	open     bool
	channel  int
	mark     int64
	start    float64
	digits   int
	kind     inspect.Kind
	position float64 // where the digits of the current kind began
}

func newReport(probe *method.Probe, c *canvas, tile *raster.Image) *report {
	r := &report{Probe: probe, canvas: c}
	if t := probe.Tile; t != nil {
		r.predictions, r.residuals = newPlanes(tile), newPlanes(tile)
		t.Costs = make([]inspect.Cost, tile.Channels)
		t.Levels = make([]inspect.Plane, tile.Channels)
		stride := roundUp(tile.Width, superblockSide)
		for channel := range t.Levels {
			t.Levels[channel] = inspect.Plane{Stride: stride, Values: make([]int16, stride*roundUp(tile.Height, superblockSide))}
		}
	}
	return r
}

func (s node) rect() image.Rectangle { return image.Rect(s.x, s.y, s.x+s.n, s.y+s.n) }

func kindOfRole(role inspect.Role) inspect.Kind {
	switch role {
	case inspect.RoleHeight, inspect.RolePlane:
		return inspect.Magnitudes
	case inspect.RoleSign:
		return inspect.Signs
	default:
		return inspect.Side
	}
}

// settle books the digits since the last call.
func (r *report) settle() {
	now := r.canvas.decoder.Position()
	if r.open && r.Tile != nil {
		r.Tile.Costs[r.channel][r.kind] += now - r.position
	}
	r.position = now
}

func (r *report) enter(s node) {
	if !r.open {
		r.settle()
		r.open, r.channel, r.mark, r.start, r.digits = true, s.channel, r.canvas.decoder.Mark(), r.position, 0
	}
	r.tracer.Own = r.Detail != nil && s.channel == r.Channel && r.At.In(s.rect())
}

func (r *report) digit(d *words.Decoder, w *words.Weight, role inspect.Role, cell int) uint32 {
	if kind := kindOfRole(role); kind != r.kind {
		r.settle()
		r.kind = kind
	}
	r.digits++
	if r.Detail == nil {
		return d.Get(*w)
	}
	r.tracer.Topic = r.canvas.topic
	return r.tracer.Get(d, *w, role, cell)
}

func (r *report) leaf(s node, b *block, values []int16) {
	r.settle()
	found := inspect.Block{Rect: s.rect(), Channel: s.channel, Span: r.canvas.decoder.SpanSince(r.mark), Bits: r.position - r.start}
	found.Decisions = r.canvas.decisions(s, b)
	shape := &r.canvas.model.shapes[s.size()]
	places := shape.places[:shape.count(int(b.extent))]
	if r.Tile != nil {
		r.Tile.Blocks = append(r.Tile.Blocks, found)
		levels := r.Tile.Levels[s.channel]
		for i, p := range places {
			x, y := p.xy()
			levels.Values[(s.y+y)*levels.Stride+s.x+x] = signedLevel(values[i])
		}
	}
	if r.tracer.Own {
		r.Detail.Block, r.ownDigits = found, r.digits
		r.Detail.Coefficients = make([]int32, s.n*s.n)
		for i, p := range places {
			x, y := p.xy()
			r.Detail.Coefficients[y*s.n+x] = int32(signedLevel(values[i]))
			for levelOf(values[i])>>r.Detail.Planes != 0 {
				r.Detail.Planes++
			}
		}
	}
	r.open = false
}

func signedLevel(value int16) int16 {
	if value < 0 {
		return -int16(levelOf(value))
	}
	return int16(levelOf(value))
}

// finish completes the answer once the tile, of so many bytes, is decoded.
func (r *report) finish(bytes int) {
	if r.Tile != nil {
		rest := float64(8 * bytes)
		for _, c := range r.Tile.Costs {
			rest -= c.Total()
		}
		r.Tile.Shared[inspect.Side] = rest
		r.Tile.Prediction, r.Tile.Residual = r.picture(r.predictions), r.picture(r.residuals)
	}
	if r.Detail != nil {
		r.finishDetail()
	}
}

// finishDetail keeps the words of the block itself: the tracer also saw the splits of the nodes around it.
func (r *report) finishDetail() {
	detail := r.Detail
	n := detail.Rect.Dx()
	detail.CellBits = make([]float64, n*n)
	left := r.ownDigits
	for _, word := range slices.Backward(r.tracer.Words()) {
		if left == 0 {
			break
		}
		for i := range slices.Backward(word.Digits) {
			digit := &word.Digits[i]
			if digit.Own = digit.Own && left > 0; digit.Own {
				left--
			}
			if digit.Cell >= 0 {
				digit.Cell = digit.Cell/kernel.Side*n + digit.Cell%kernel.Side
				detail.CellBits[digit.Cell] += digit.Bits
			}
		}
		detail.Words = append(detail.Words, word)
	}
	slices.Reverse(detail.Words)
}
