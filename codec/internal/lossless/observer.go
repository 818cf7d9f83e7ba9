package lossless

import (
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

// blockWidth is the least width of a block, which is a piece of a row. A run is never cut, so flat blocks are wider.
const blockWidth = 32

// observer answers a probe. Its methods do nothing on nil, except those that pixel loops call.
type observer struct {
	probe   *method.Probe
	decoder *words.Decoder
	tile    *raster.Image
	channel int  // the coded channel whose value is being read
	indexed bool // values are palette indices, and so of no one channel

	at       image.Point
	block    inspect.Block // the open one
	position float64       // the bits charged so far
	account  *float64      // what the bits since then will be charged to

	// A block's end is known only once it is read, so digits are logged and traced afterwards.
	logging  bool
	logStart words.Decoder // at the start of a word
	log      []loggedDigit
	blockLog int // where the open block starts in log
	found    bool
}

type loggedDigit struct {
	weight words.Weight
	role   inspect.Role
	own    bool
	cell   int32
}

func newObserver(probe *method.Probe, decoder *words.Decoder, tile *raster.Image) *observer {
	if probe == nil {
		return nil
	}
	if probe.Tile != nil {
		probe.Tile.Costs = make([]inspect.Cost, tile.Channels)
	}
	return &observer{probe: probe, decoder: decoder, tile: tile, logging: probe.Detail != nil, at: image.Pt(0, -1)}
}

func (o *observer) read(w words.Weight, role inspect.Role) uint32 {
	if o.logging && o.decoder.Size == 0 {
		if o.found {
			o.logging = false
		} else if len(o.log) == 0 || o.at.Y >= 0 && o.at.Y != o.probe.At.Y {
			o.logStart, o.log, o.blockLog = *o.decoder, o.log[:0], 0
		}
	}
	if o.logging {
		o.log = append(o.log, loggedDigit{weight: w, role: role, cell: int32(o.at.X - o.block.Rect.Min.X)})
	}
	if o.probe.Tile != nil {
		if account := o.accountOf(role); account != o.account {
			o.settle()
			o.account = account
		}
	}
	return o.decoder.Get(w)
}

// accountOf returns the cost that a digit adds to.
func (o *observer) accountOf(role inspect.Role) *float64 {
	if role == inspect.RoleSetting || role == inspect.RoleRun {
		return &o.probe.Tile.Shared[inspect.Side]
	}
	cost := &o.probe.Tile.Shared
	if role != inspect.RoleGuess && !o.indexed {
		cost = &o.probe.Tile.Costs[storedChannel(o.channel, o.tile.Channels)]
	}
	if role == inspect.RoleSign {
		return &cost[inspect.Signs]
	}
	return &cost[inspect.Magnitudes]
}

// settle charges the bits read since it last ran.
func (o *observer) settle() {
	if position := o.decoder.Position(); o.account != nil {
		*o.account += position - o.position
		o.position = position
	}
}

// moveTo notes the pixel that the next digits belong to.
func (o *observer) moveTo(x, y int) {
	if y != o.at.Y {
		o.closeBlock(o.tile.Width)
		o.openBlock(x, y)
	} else if x >= o.block.Rect.Min.X+blockWidth {
		o.closeBlock(x)
		o.openBlock(x, y)
	}
	o.at = image.Pt(x, y)
}

// describe takes in the tile's header. A tile of one colour is a single block, which holds that header.
func (o *observer) describe(h *header) {
	if o == nil {
		return
	}
	o.indexed = len(h.palette) > 0
	if len(h.palette) == 1 {
		o.block = inspect.Block{Rect: o.tile.Bounds(), Channel: inspect.AllChannels}
	}
}

func (o *observer) openBlock(x, y int) {
	o.block = inspect.Block{
		Rect: image.Rect(x, y, x, y+1), Channel: inspect.AllChannels,
		Span: inspect.Span{Offset: o.decoder.Mark()}, Bits: o.decoder.Position(),
	}
	o.blockLog = len(o.log)
}

func (o *observer) closeBlock(right int) {
	block := o.block
	if block.Rect.Dy() == 0 {
		return
	}
	block.Rect.Max.X = right
	block.Span, block.Bits = o.decoder.SpanSince(block.Span.Offset), o.decoder.Position()-block.Bits
	if o.probe.Tile != nil {
		o.probe.Tile.Blocks = append(o.probe.Tile.Blocks, block)
	}
	if o.probe.Detail != nil && o.probe.At.In(block.Rect) {
		o.probe.Detail.Block, o.found = block, true
		for i := o.blockLog; i < len(o.log); i++ {
			o.log[i].own = true
		}
	}
}

// finish completes the answers once all size bytes of the tile are read.
func (o *observer) finish(size int) {
	if o == nil {
		return
	}
	o.closeBlock(o.tile.Width)
	if o.probe.Tile != nil {
		o.settle()
		o.probe.Tile.Shared[inspect.Side] += float64(8*size) - o.position
	}
	if o.found {
		o.trace(o.probe.Detail)
	}
}

// trace reads the logged digits again and reports the inspected block's words.
func (o *observer) trace(detail *inspect.Detail) {
	tracer := words.Tracer{Topic: inspect.TopicPalette}
	for _, digit := range o.log {
		tracer.Own = digit.own
		tracer.Get(&o.logStart, digit.weight, digit.role, int(digit.cell))
	}
	detail.Words = tracer.Words()
	detail.CellBits = make([]float64, detail.Rect.Dx()*detail.Rect.Dy())
	for _, word := range detail.Words {
		for _, digit := range word.Digits {
			if digit.Own {
				detail.CellBits[digit.Cell] += digit.Bits
			}
		}
	}
}
