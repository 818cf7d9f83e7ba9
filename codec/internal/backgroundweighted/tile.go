package backgroundweighted

import (
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// channel is the state of one channel of a tile.
type channel struct {
	index      int
	threshold  int32
	step       int32
	levels     [512]int16  // by 255 + a sample's distance from its prediction
	references []reference // those that the encoder tries
	lead       *channel    // the colour coded just before, or nil
	model      model

	changed    []uint8 // 1 where the latest block of column x-1 changed
	lastEnergy int

	old, now window // the block in the previous frame and in this one
	wanted   window // what the encoder aims at
	miss     window // how far each sample was from its prediction, in eighths of a step
}

// tileCoder walks the blocks of one tile, for the encoder and the decoder alike.
type tileCoder struct {
	digits
	tile, previous *raster.Image
	channels       [4]channel // in coding order
	block          image.Rectangle
	base, rest     window

	// The encoder's alone.
	source      *raster.Image
	masked      []uint8
	maskedCells [256]uint8
}

func (t *tileCoder) reset(tile, previous *raster.Image, p method.Params) {
	*t = tileCoder{tile: tile, previous: previous}
	for i := range tile.Channels {
		ch := &t.channels[i]
		ch.index, ch.changed = i, make([]uint8, tile.Width/blockSide+2)
		if tile.Colours() == 3 && i < 2 {
			ch.index = 1 - i
		}
		if i > 0 && i < tile.Colours() {
			ch.lead = &t.channels[i-1]
		}
		ch.references = referencesToTry(ch.lead != nil, previous != nil)
		ch.threshold = int32(p.ThresholdOf(tile.Format, i))
	}
	if previous != nil {
		tile.CopyFrom(previous)
	}
}

func referencesToTry(hasGreen, hasPrevious bool) []reference {
	switch {
	case hasGreen && hasPrevious:
		return []reference{fromPrevious | fromGreen, fromGreen, fromPrevious}
	case hasGreen:
		return []reference{fromGreen, 0}
	case hasPrevious:
		return []reference{fromPrevious, 0}
	default:
		return []reference{0}
	}
}

func (ch *channel) setStep(step int32) {
	ch.step = step
	for distance := int32(-255); distance <= 255; distance++ {
		ch.levels[255+distance] = int16((distance+step/2+255*step)/step - 255)
	}
}

func (t *tileCoder) codeTile() {
	var even counter
	t.ask(inspect.TopicStep)
	fineColour := t.code(digitOf(t.writing && t.wantsFineColour()), &even, inspect.RoleSetting) == 1
	for i := range t.tile.Channels {
		if ch := &t.channels[i]; fineColour && ch.lead != nil {
			ch.setStep(1)
		} else {
			ch.setStep(ch.threshold + 1)
		}
	}
	for y := 0; y < t.tile.Height && !t.decoder.Overrun(); y += blockSide {
		for x := 0; x < t.tile.Width; x += blockSide {
			t.block = image.Rect(x, y, min(x+blockSide, t.tile.Width), min(y+blockSide, t.tile.Height))
			t.codeBlock()
		}
	}
}

func (t *tileCoder) codeBlock() {
	mayChange := t.writing && (t.previous == nil || !t.sameAsPrevious())
	column := t.block.Min.X / blockSide
	greenLoaded := false
	for i := range t.tile.Channels {
		ch := &t.channels[i]
		if t.watcher != nil {
			t.watcher.openBlock(&t.decoder, t.block, ch.index)
		}
		changed := digitOf(mayChange && t.exceedsThreshold(ch))
		if t.previous == nil {
			changed = 1
		} else {
			earlier := uint8(0)
			for j := range i {
				earlier += t.channels[j].changed[column+1]
			}
			changed = t.code(changed, &ch.model.changed[ch.changed[column]+ch.changed[column+1]][earlier], inspect.RoleMask)
		}
		ch.changed[column+1] = uint8(changed)
		if changed == 1 {
			if ch.lead != nil && !greenLoaded {
				t.loadKept(&t.channels[0])
			}
			greenLoaded = true
			t.codeChanged(ch, ch.lead != nil && ch.lead.changed[column+1] == 1)
		}
		if t.watcher != nil {
			t.watcher.closeBlock(&t.decoder)
		}
	}
}

// loadKept fills the windows of a channel whose block did not change.
func (t *tileCoder) loadKept(ch *channel) {
	ch.old.load(t.previous, t.block, ch.index)
	ch.now.load(t.tile, t.block, ch.index)
}

func (t *tileCoder) codeChanged(ch *channel, leadChanged bool) {
	ch.now.loadBorder(t.tile, t.block, ch.index)
	if t.previous != nil {
		ch.old.loadBorder(t.previous, t.block, ch.index)
		if !t.writing {
			ch.old.loadInside(t.previous, t.block, ch.index)
		}
	}
	var p plan
	if t.writing {
		p = t.choosePlan(ch)
	}
	p = t.codePlan(p, ch)
	lead := &unchanged
	if leadChanged {
		lead = ch.lead
	}
	t.codeSamples(&p, ch, lead)
	ch.now.store(t.tile, t.block, ch.index)
}

// unchanged stands in for a lead channel that is missing or whose block was kept. Nothing writes to it.
var unchanged channel

func (t *tileCoder) codePlan(p plan, ch *channel) plan {
	m := &ch.model
	t.ask(inspect.TopicPrediction)
	p.reference = reference(t.field(int(p.reference), m.reference[:]))
	if ch.lead == nil {
		p.reference &^= fromGreen
	}
	p.median = t.code(digitOf(p.median), &m.median[p.reference], inspect.RoleSetting) == 1
	if !p.median {
		gains := &m.gains[p.reference&fromPrevious]
		p.west = int32(t.field(int(p.west-minGain), gains[0][:])) + minGain
		p.north = int32(t.field(int(p.north-minGain), gains[1+digitOf(p.west == 0)][:])) + minGain
	}
	t.ask(inspect.TopicSpread)
	p.energy = t.field(p.energy, m.energy[ch.lastEnergy][:])
	ch.lastEnergy = p.energy
	return p
}
