package lossless

import (
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

const (
	maxChannels = 4
	paletteBits = 8
	maxPalette  = 1 << paletteBits
)

// colour holds a pixel's values, 16 bits each, in coding order from the low end: green comes before red.
type colour uint64

func (c colour) value(channel int) int32 { return int32(uint16(c >> (16 * channel & 63))) }

// storedChannel gives the place in a stored pixel of a channel in coding order.
func storedChannel(channel, channels int) int {
	if channels >= 3 && channel < 2 {
		return 1 - channel
	}
	return channel
}

// header says which model codes a tile, and what the coded values stand for.
type header struct {
	graphic bool
	palette []colour              // when not empty, a pixel is one value: an index
	levels  [maxChannels][]uint16 // when not empty, the channel's value is an index into these

	// The encoder's inverses of palette and levels.
	indices *colourSet
	ranks   [maxChannels][]uint16

	stored []colour // the decoder's scratch row
}

func (h *header) code(s *stream, f raster.Format) {
	if s.field(digitOf(len(h.palette) > 0), 1, inspect.RoleSetting) == 1 {
		h.codePalette(s, f)
	} else {
		for channel := range f.Channels {
			if s.field(digitOf(len(h.levels[channel]) > 0), 1, inspect.RoleSetting) == 1 {
				h.levels[channel] = codeLevels(s, h.levels[channel], f.Depth)
			}
		}
	}
	h.graphic = s.field(digitOf(h.graphic), 1, inspect.RoleSetting) == 1
}

// codePalette codes each entry by how its channels moved from the entry before, each against the move before it.
func (h *header) codePalette(s *stream, f raster.Format) {
	count := s.field(uint32(len(h.palette)-1), paletteBits, inspect.RoleSetting) + 1
	if s.decoding {
		h.palette = make([]colour, count)
	}
	var sizes [maxChannels]heights
	var previous colour
	spare := 32 - f.Depth
	for i, entry := range h.palette {
		var coded colour
		var move int32
		for channel := range f.Channels {
			expected := previous.value(channel) + move
			miss := (entry.value(channel) - expected) << spare >> spare
			miss = unfold(s.number(fold(miss)+1, &sizes[channel], inspect.RoleSetting) - 1)
			value := (expected + miss) & (1<<f.Depth - 1)
			move = value - previous.value(channel)
			coded |= colour(value) << (16 * channel)
		}
		h.palette[i], previous = coded, coded
	}
}

// codeLevels codes rising values by their gaps.
func codeLevels(s *stream, levels []uint16, depth int) []uint16 {
	count := s.field(uint32(len(levels)-1), depth, inspect.RoleSetting) + 1
	if s.decoding {
		levels = make([]uint16, count)
	}
	var sizes heights
	previous, gap := int32(-1), int32(1)
	for i, level := range levels {
		gap += unfold(s.number(fold(int32(level)-previous-gap)+1, &sizes, inspect.RoleSetting) - 1)
		previous += gap
		if gap < 1 || previous >= 1<<depth {
			s.corrupt = true
			break
		}
		levels[i] = uint16(previous)
	}
	return levels
}

// fold numbers 0, -1, 1, -2, ... as 0, 1, 2, 3, ...
func fold(v int32) uint32 { return uint32(v<<1 ^ v>>31) }

func unfold(v uint32) int32 { return int32(v>>1) ^ -int32(v&1) }

// limits returns the largest value of each coded channel.
func (h *header) limits(f raster.Format) []int32 {
	if len(h.palette) > 0 {
		return []int32{int32(len(h.palette) - 1)}
	}
	limits := make([]int32, f.Channels)
	for channel := range limits {
		limits[channel] = 1<<f.Depth - 1
		if count := len(h.levels[channel]); count > 0 {
			limits[channel] = int32(count - 1)
		}
	}
	return limits
}

// load fills row with the values to code for row y of tile.
func (h *header) load(row []colour, tile *raster.Image, y int) {
	readRow(row, tile, y)
	if len(h.palette) > 0 {
		for x, c := range row {
			row[x] = colour(h.indices.slot(c).index)
		}
	}
	for channel, ranks := range h.ranks {
		translate(row, channel, ranks)
	}
}

// store writes the pixels that row stands for.
func (h *header) store(tile *raster.Image, y int, row []colour) {
	if h.stored == nil {
		h.stored = make([]colour, len(row))
	}
	if len(h.palette) > 0 {
		for x, index := range row {
			h.stored[x] = h.palette[index]
		}
	} else {
		copy(h.stored, row)
	}
	for channel, levels := range h.levels {
		translate(h.stored, channel, levels)
	}
	writeRow(tile, y, h.stored)
}

// fill paints a tile of one colour.
func (h *header) fill(tile *raster.Image) {
	h.store(tile, 0, make([]colour, tile.Width))
	for y := 1; y < tile.Height; y++ {
		copy(tile.Row(y), tile.Row(0))
	}
}

// translate looks up one channel in table, unless that is empty.
func translate(row []colour, channel int, table []uint16) {
	if len(table) == 0 {
		return
	}
	for x, c := range row {
		value := c.value(channel)
		row[x] = c ^ colour(uint16(value)^table[value])<<(16*channel&63)
	}
}

func readRow(row []colour, tile *raster.Image, y int) {
	if tile.Format == raster.RGB8 {
		pix := tile.Row(y)
		for x := range row {
			p := pix[3*x : 3*x+3]
			row[x] = colour(p[1]) | colour(p[0])<<16 | colour(p[2])<<32
		}
		return
	}
	clear(row)
	for channel := range tile.Channels {
		stored := storedChannel(channel, tile.Channels)
		for x := range row {
			row[x] |= colour(tile.Sample(x, y, stored)) << (16 * channel & 63)
		}
	}
}

func writeRow(tile *raster.Image, y int, row []colour) {
	if tile.Format == raster.RGB8 {
		pix := tile.Row(y)
		for x, c := range row {
			p := pix[3*x : 3*x+3]
			p[0], p[1], p[2] = byte(c>>16), byte(c), byte(c>>32)
		}
		return
	}
	for channel := range tile.Channels {
		stored := storedChannel(channel, tile.Channels)
		for x, c := range row {
			tile.SetSample(x, y, stored, uint16(c.value(channel)))
		}
	}
}
