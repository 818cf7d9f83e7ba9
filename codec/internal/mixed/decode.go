package mixed

import (
	"cmp"
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// DecodeTile implements method.Coder.
func (c Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	if len(data) == 0 || Layout(data[0]) > ExactPixels {
		return method.ErrCorrupt
	}
	decode := Pixels{}.DecodeTile
	switch Layout(data[0]) {
	case TransformOnly:
		decode = c.Transform.DecodeTile
	case PixelsOverTransform:
		decode = c.decodeBoth
	}
	defer skip(probe, 1)
	return decode(tile, data[1:], p, probe)
}

// skip books bytes that lie before what a probe was told.
func skip(probe *method.Probe, bytes int) {
	if probe == nil {
		return
	}
	probe.Move(image.Point{}, int64(8*bytes))
	if probe.Tile != nil {
		probe.Tile.Shared[inspect.Side] += float64(8 * bytes)
	}
}

// Pixels is the lossless coder as a part of a transform method's file, where its bits are of no one channel.
type Pixels struct{ lossless.Coder }

// DecodeTile implements method.Coder.
func (l Pixels) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	err := l.Coder.DecodeTile(tile, data, p, probe)
	if probe == nil {
		return err
	}
	if probe.Detail != nil {
		probe.Detail.Exact = true
	}
	if t := probe.Tile; t != nil {
		for i := range t.Blocks {
			t.Blocks[i].Exact = true
		}
		method.AddCosts(&t.Shared, t.Costs...)
		clear(t.Costs)
	}
	return err
}

func (c Coder) decodeBoth(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	start, end, err := method.FindPart(data)
	if err != nil {
		return err
	}
	colours := tile.Colours()
	over := raster.New(tile.Width, tile.Height, raster.Format{Channels: colours + 1, Depth: 8})
	overProbe := twin(probe)
	err = cmp.Or(Pixels{}.DecodeTile(over, data[start:end], p, overProbe), c.Transform.DecodeTile(tile, data[end:], p, probe))
	for y := range tile.Height {
		from, to := over.Row(y), tile.Row(y)
		for x := range tile.Width {
			if pixel := from[x*over.Channels:]; pixel[colours] != 0 {
				copy(to[x*tile.Channels:], pixel[:colours])
			}
		}
	}
	if probe != nil {
		probe.Move(image.Point{}, int64(8*end))
		skip(overProbe, start)
		join(probe, overProbe, over)
	}
	return err
}

// twin returns a probe that asks the same, for answers of its own.
func twin(probe *method.Probe) *method.Probe {
	if probe == nil {
		return nil
	}
	other := &method.Probe{At: probe.At}
	if probe.Tile != nil {
		other.Tile = new(inspect.Tile)
	}
	if probe.Detail != nil {
		other.Detail = new(inspect.Detail)
	}
	return other
}

// join adds what the upper layer reported, as far as it covers the lower one.
func join(probe, upper *method.Probe, over *raster.Image) {
	covers := func(x, y int) bool { return over.Sample(x, y, over.Colours()) != 0 }
	if probe.Detail != nil && probe.Channel < over.Colours() && covers(probe.At.X, probe.At.Y) {
		*probe.Detail = *upper.Detail
	}
	if probe.Tile == nil {
		return
	}
	method.AddCosts(&probe.Tile.Shared, upper.Tile.Shared)
	var blocks []inspect.Block
	for _, b := range upper.Tile.Blocks {
		for !b.Rect.Empty() && !covers(b.Rect.Min.X, b.Rect.Min.Y) {
			b.Rect.Min.X++
		}
		for !b.Rect.Empty() && !covers(b.Rect.Max.X-1, b.Rect.Min.Y) {
			b.Rect.Max.X--
		}
		if !b.Rect.Empty() {
			blocks = append(blocks, b)
		}
	}
	probe.Tile.Blocks = append(blocks, probe.Tile.Blocks...)
}
