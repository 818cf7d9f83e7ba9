package background

import (
	"image"
	"math"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
)

// The method has no blocks. A detail is the square of this side around the pixel, with one array.
const detailSide = 8

func (c *changes) report(probe *method.Probe, tile image.Rectangle, channel, rows int) {
	if probe.Tile != nil {
		bases := int64(largestBits * len(c.arrays))
		var cost inspect.Cost
		cost[inspect.Side], cost[inspect.Bases] = float64(c.maskEnd-c.start), float64(bases)
		cost[inspect.Magnitudes], cost[inspect.Signs] = float64(c.arraysEnd-c.maskEnd-bases), float64(c.end-c.arraysEnd)
		span := inspect.Span{Offset: c.start, Length: c.end - c.start}
		probe.Tile.Costs = append(probe.Tile.Costs, cost)
		probe.Tile.Blocks = append(probe.Tile.Blocks, inspect.Block{Rect: tile, Channel: channel, Span: span, Bits: cost.Total()})
	}
	if probe.Detail == nil || probe.Channel != channel {
		return
	}
	corner := probe.At.Div(detailSide).Mul(detailSide)
	square := image.Rect(0, 0, detailSide, detailSide).Add(corner).Intersect(tile)
	probe.Detail.Block = inspect.Block{Rect: square, Channel: channel, Span: inspect.Span{Offset: c.start}}
	sample, found := c.nearestMasked(probe.At, square)
	if !found {
		probe.Detail.Decoding = c.stepsOfUnchanged(probe.At)
	} else {
		probe.Detail.Decoding = c.stepsOfArray(sample/(arrayColumns*rows), rows)
		array := c.describeArray(sample/(arrayColumns*rows), rows)
		array.Channel = channel
		length := int64(largestBits + len(array.Words)*array.WordBits)
		probe.Detail.Arrays = []inspect.Array{array}
		probe.Detail.Span, probe.Detail.Bits = inspect.Span{Offset: array.Offset - largestBits, Length: length}, float64(length)
	}
}

func (c *changes) nearestMasked(to image.Point, within image.Rectangle) (sample int, found bool) {
	least := math.MaxInt
	for i := range c.masked {
		if at := c.place(i); at.In(within) {
			if away := at.Sub(to); away.X*away.X+away.Y*away.Y < least {
				sample, least = i, away.X*away.X+away.Y*away.Y
			}
		}
	}
	return sample, least < math.MaxInt
}

func (c *changes) describeArray(index, rows int) inspect.Array {
	first := index * arrayColumns * rows
	values := slices.Clone(c.differences[first:min(first+arrayColumns*rows, len(c.differences))])
	places := make([]image.Rectangle, len(values))
	for i := range places {
		places[i] = image.Rect(0, 0, 1, 1).Add(c.place(first + i))
	}
	bases := slices.Repeat([]int{c.arrays[index].base}, rows)
	return inspect.Array{
		Content: inspect.Differences, Rows: rows, Values: values, Places: places, Bases: bases[:1],
		WordBits: positional.Width(bases), Words: positional.Words(values, bases), Offset: c.arrays[index].firstWord,
	}
}

func reportPadding(probe *method.Probe, bits int64) {
	if probe.Tile != nil {
		probe.Tile.Shared[inspect.Side] = float64(bits)
	}
}
