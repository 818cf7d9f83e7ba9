package polyadic

import (
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/codec/internal/steps"
)

// reportStart books all size bytes as side data. Each group then takes its own bits out, which leaves palette and padding.
func (d *decoder) reportStart(probe *method.Probe, size int) {
	if probe == nil || probe.Tile == nil {
		return
	}
	probe.Tile.Costs = make([]inspect.Cost, d.tile.Channels)
	probe.Tile.RunStarts = make([]bool, d.tile.Width*d.tile.Height)
	probe.Tile.Shared[inspect.Side] = float64(8 * size)
}

// reportGroup reports the group just read. Its runs in each row are a block, with a share of its bits by their number.
func (d *decoder) reportGroup(probe *method.Probe, start int64) {
	if probe == nil {
		return
	}
	span := inspect.Span{Offset: start, Length: d.Position() - start}
	for rest := d.places; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Min.X > 0 {
			count++
		}
		block := inspect.Block{
			Rect: rest[0].Union(rest[count-1]), Channel: inspect.AllChannels,
			Span: span, Bits: float64(span.Length) * float64(count) / float64(len(d.places)),
		}
		if probe.Tile != nil {
			probe.Tile.Blocks = append(probe.Tile.Blocks, block)
		}
		if probe.Detail != nil && probe.At.In(block.Rect) {
			probe.Detail.Block, probe.Detail.Arrays, probe.Detail.Decoding = block, d.describeArrays(start), d.retrace(start)
		}
		rest = rest[count:]
	}
	if probe.Tile != nil {
		d.survey(probe.Tile, span)
	}
}

// retrace reads the group again, now that it is known to be the wanted one, and notes each step.
func (d *decoder) retrace(start int64) []inspect.Step {
	var log steps.Log
	d.Rewind(start)
	d.readGroup(&log)
	for i, place := range d.places {
		log.Steps = append(log.Steps, inspect.Step{Kind: inspect.StepPixels, Index: i, Result: uint64(place.Dx())})
	}
	return log.Steps
}

func (d *decoder) survey(tile *inspect.Tile, span inspect.Span) {
	tile.Shared[inspect.Side] -= float64(span.Length)
	for i, a := range d.arrays {
		cost := &tile.Shared
		if channel := d.channelOf(i); channel != inspect.AllChannels {
			cost = &tile.Costs[channel]
		}
		cost[inspect.Bases] += float64(len(a.bases) * a.baseBits)
		cost[inspect.Magnitudes] += float64(columns * a.wordBits())
	}
	for _, place := range d.places {
		tile.RunStarts[place.Min.Y*d.tile.Width+place.Min.X] = true
	}
}

func (d *decoder) channelOf(array int) int {
	if array == 0 || len(d.palette) > 0 {
		return inspect.AllChannels
	}
	return array - 1
}

// describeArrays lists L and C. The zeros that pad the tile's last group have empty places.
func (d *decoder) describeArrays(offset int64) []inspect.Array {
	described := make([]inspect.Array, len(d.arrays))
	for i, a := range d.arrays {
		offset += int64(len(a.bases) * a.baseBits)
		described[i] = inspect.Array{
			Content: inspect.Colours, Channel: d.channelOf(i), Rows: len(a.bases),
			Values: slices.Clone(a.digits), Places: make([]image.Rectangle, len(a.digits)),
			Bases: slices.Clone(a.bases), WordBits: a.wordBits(), Words: positional.Words(a.digits, a.bases), Offset: offset,
		}
		copy(described[i].Places, d.places)
		offset += int64(columns * a.wordBits())
	}
	lengths := &described[0]
	lengths.Content, lengths.Bias = inspect.PixelRuns, 1
	for i := range lengths.Values {
		lengths.Values[i]++
	}
	return described
}
