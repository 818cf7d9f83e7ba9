package codec

import (
	"cmp"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/lossless"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// exactAlpha adds alpha to a lossy method: the length of the colour's data, that data, and alpha as a lossless grey tile.
type exactAlpha struct{ colour method.Coder }

func (e exactAlpha) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	colour := e.colour.EncodeTile(nil, tile.Convert(raster.Format{Channels: tile.Colours(), Depth: 8}), p)
	dst = method.AppendPart(dst, colour)
	alpha := raster.New(tile.Width, tile.Height, raster.Grey8)
	alpha.CopyChannel(0, tile, tile.Colours())
	return lossless.Coder{}.EncodeTile(dst, alpha, method.Params{WordLength: p.WordLength})
}

func (e exactAlpha) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	start, end, err := method.FindPart(data)
	if err != nil {
		return err
	}
	colours := tile.Colours()
	colour := raster.New(tile.Width, tile.Height, raster.Format{Channels: colours, Depth: 8})
	alpha := raster.New(tile.Width, tile.Height, raster.Grey8)
	if p.Persist { // what is not reached keeps what the tile held
		colour = tile.Convert(colour.Format)
		alpha.CopyChannel(0, tile, colours)
	}
	colourProbe, alphaProbe := splitProbe(probe, colours)
	err = cmp.Or(e.colour.DecodeTile(colour, data[start:end], p, colourProbe),
		lossless.Coder{}.DecodeTile(alpha, data[end:], method.Params{WordLength: p.WordLength}, alphaProbe))
	for channel := range colours {
		tile.CopyChannel(channel, colour, channel)
	}
	tile.CopyChannel(colours, alpha, 0)
	if probe != nil {
		colourProbe.Move(tile.Bounds().Min, int64(8*start))
		alphaProbe.Move(tile.Bounds().Min, int64(8*end))
		joinAlpha(probe, alphaProbe, colours, start)
	}
	return err
}

func splitProbe(probe *method.Probe, alphaChannel int) (colour, alpha *method.Probe) {
	if probe == nil {
		return nil, nil
	}
	colour, alpha = &method.Probe{Tile: probe.Tile, At: probe.At, Channel: probe.Channel}, &method.Probe{At: probe.At}
	if probe.Tile != nil {
		alpha.Tile = new(inspect.Tile)
	}
	if probe.Channel == alphaChannel {
		alpha.Detail = probe.Detail
	} else {
		colour.Detail = probe.Detail
	}
	return colour, alpha
}

// joinAlpha adds what the alpha decoder reported, as one more channel.
func joinAlpha(probe, alpha *method.Probe, channel, lengthBytes int) {
	if alpha.Detail != nil {
		alpha.Detail.Channel, alpha.Detail.Exact = channel, true
	}
	if probe.Tile == nil {
		return
	}
	cost := alpha.Tile.Shared
	method.AddCosts(&cost, alpha.Tile.Costs...)
	probe.Tile.Costs = append(probe.Tile.Costs, cost)
	probe.Tile.Shared[inspect.Header] += float64(8 * lengthBytes)
	for _, b := range alpha.Tile.Blocks {
		b.Channel, b.Exact = channel, true
		probe.Tile.Blocks = append(probe.Tile.Blocks, b)
	}
}
