package weighted

import (
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/raster"
)

type decoder struct {
	canvas
	filter filter
	reader levelReader
	block  block // here, since a local one that the observer sees would be allocated
	values [kernel.Side * kernel.Side]int16

	// With planes dropped, blocks are still predicted from the whole picture, so that no error spreads.
	dropPlanes uint32
	partial    [channels]plane
}

func (d *decoder) decode(tile *raster.Image, data []byte, p method.Params, watch observer) error {
	d.reset(tile, p)
	d.stream = stream{pass: reading, decoder: words.NewDecoder(data, p.WordLength), observer: watch}
	d.dropPlanes = p.DropPlanes
	shown := d.planes[:d.channels]
	if d.dropPlanes != 0 {
		shown = d.partial[:d.channels]
		for channel := range shown {
			shown[channel].resize(d.width, d.height)
		}
	}
	d.filter.reset(d.width)
	d.codeHeader()
	d.reader.reset(d.quantiser())
	for y := 0; y < d.height; y += superblockSide {
		for x := 0; x < d.width; x += superblockSide {
			d.codeStepOffset(0)
			d.filter.superblockOffsets = append(d.filter.superblockOffsets, int8(d.stepOffset))
			for channel := range d.channels {
				d.readNode(node{channel, x, y, superblockSide})
			}
			if (d.invalid || d.decoder.Overrun()) && !p.Persist {
				return method.ErrCorrupt
			}
		}
	}
	for channel := range shown {
		d.filter.apply(&d.canvas, &shown[channel], channel)
	}
	d.space.join(tile, shown)
	if d.invalid || !d.decoder.Done() {
		return method.ErrCorrupt
	}
	return nil
}

func (d *decoder) readNode(s node) {
	if !d.holds(s) {
		return
	}
	if d.observer != nil {
		d.observer.enter(s)
	}
	nb := d.neighbours(s)
	if d.codeSplit(s, &nb, false) {
		for i := range 4 {
			d.readNode(s.child(i))
		}
		return
	}
	b := &d.block
	*b = block{}
	d.codeBlock(s, &nb, b)
	var values []placedValue
	if d.observer != nil {
		d.codeLevels(s, &nb, b, d.values[:])
		d.observer.leaf(s, b, d.values[:])
		values = d.list(s, b, d.values[:])
	} else if b.extent > 0 {
		values = d.readLevels(s, &nb, b)
	}
	prediction := d.predict(s, b)
	d.paint(&d.planes[s.channel], s, b, values, prediction)
	d.maps[s.channel].put(s, b)
	if d.observer != nil {
		d.observer.painted(s, b, d.values[:], prediction)
	}
	if d.dropPlanes != 0 {
		d.paint(&d.partial[s.channel], s, b, dropPlanes(values, d.dropPlanes), prediction)
	}
}

func dropPlanes(values []placedValue, planes uint32) []placedValue {
	left := values[:0]
	for _, p := range values {
		if kept := int16(levelOf(p.value)&^planes)*2 - p.value&1; kept > 0 {
			left = append(left, placedValue{p.place, kept * (p.value>>15 | 1)})
		}
	}
	return left
}
