package lossless

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"nrp-studio/internal/raster"
)

// chooseHeader looks a tile over and settles how to code it.
func chooseHeader(tile *raster.Image) *header {
	if isConstant(tile) {
		h := &header{palette: make([]colour, 1)}
		readRow(h.palette, tile, 0)
		return h
	}
	h := &header{graphic: repeatsItself(tile)}
	if tile.Channels > 1 {
		h.choosePalette(tile)
	}
	if len(h.palette) == 0 && (!h.graphic || tile.Depth > 8) {
		h.chooseLevels(tile)
	}
	return h
}

func isConstant(tile *raster.Image) bool {
	first, size := tile.Row(0), tile.PixelBytes()
	for y := 1; y < tile.Height; y++ {
		if !bytes.Equal(tile.Row(y), first) {
			return false
		}
	}
	return bytes.Equal(first[size:], first[:len(first)-size])
}

// repeatsItself reports whether the slower graphic model is likely to pay: whether, in a sample of rows,
// many of the places where the colour changes look exactly like an earlier one.
func repeatsItself(tile *raster.Image) bool {
	const tableBits = 15
	seen := make([]uint32, 1<<tableBits)
	above, row := make([]colour, tile.Width), make([]colour, tile.Width)
	span := 1 + 2/tile.Channels // single values match by chance, so more of them must agree
	changes, repeats, pixels := 0, 0, 0
	for y := 1; y < tile.Height; y += 1 + tile.Height/128 {
		readRow(above, tile, y-1)
		readRow(row, tile, y)
		pixels += len(row)
		for x := span; x < len(row); x++ {
			if flat := row[x-1] == above[x]; flat && row[x] == above[x] {
				continue
			}
			var h hash
			for i := x - span; i <= x; i++ {
				h = h.with(row[i]).with(above[i])
			}
			changes++
			if slot := &seen[h>>(64-tableBits)]; *slot == uint32(h>>16) {
				repeats++
			} else {
				*slot = uint32(h >> 16)
			}
		}
	}
	return repeats*8 >= changes || changes*3 < pixels
}

// colourSet is a hash table with room for a palette.
type colourSet [4 * maxPalette]colourSlot

type colourSlot struct {
	colour colour
	index  uint8
	used   bool
}

// slot returns the place of c, used or not.
func (s *colourSet) slot(c colour) *colourSlot {
	for i := hash(0).with(c) >> 48; ; i++ {
		if slot := &s[i%hash(len(s))]; slot.colour == c || !slot.used {
			return slot
		}
	}
}

// choosePalette lists the tile's colours from dark to light, if they are few.
func (h *header) choosePalette(tile *raster.Image) {
	var palette []colour
	set, row := new(colourSet), make([]colour, tile.Width)
	for y := range tile.Height {
		readRow(row, tile, y)
		for x, c := range row {
			if x > 0 && c == row[x-1] {
				continue
			}
			if slot := set.slot(c); !slot.used {
				if len(palette) == maxPalette {
					return
				}
				*slot, palette = colourSlot{colour: c, used: true}, append(palette, c)
			}
		}
	}
	lightness := func(c colour) int32 { return 6*c.value(0) + 3*c.value(1) + c.value(2) + c.value(3) }
	slices.SortFunc(palette, func(a, b colour) int {
		return cmp.Or(cmp.Compare(lightness(a), lightness(b)), cmp.Compare(a, b))
	})
	for i, c := range palette {
		set.slot(c).index = uint8(i)
	}
	h.palette, h.indices = palette, set
	// Lightness alone predicts a grey picture, but not one with colours.
	h.graphic = h.graphic || slices.ContainsFunc(palette, func(c colour) bool {
		return tile.Colours() == 3 && (c.value(0) != c.value(1) || c.value(0) != c.value(2))
	})
}

// chooseLevels lists the values of each channel that leaves many unused, as one scaled up from fewer bits does.
func (h *header) chooseLevels(tile *raster.Image) {
	counts := make([][]int32, tile.Channels)
	for channel := range counts {
		counts[channel] = make([]int32, 1<<tile.Depth)
	}
	if h.graphic {
		// One list for all keeps the channels of a grey pixel equal.
		for channel := range tile.Colours() {
			counts[channel] = counts[0]
		}
	}
	row := make([]colour, tile.Width)
	for y := range tile.Height {
		readRow(row, tile, y)
		for channel, count := range counts {
			for _, c := range row {
				count[c.value(channel)]++
			}
		}
	}
	for channel, count := range counts {
		h.levels[channel] = sparseLevels(count)
		if len(h.levels[channel]) > 0 {
			h.ranks[channel] = make([]uint16, len(count))
		}
		for rank, level := range h.levels[channel] {
			h.ranks[channel][level] = uint16(rank)
		}
	}
}

// sparseLevels returns the values that occur, or nil if closing their gaps would save less than listing them costs.
func sparseLevels(counts []int32) []uint16 {
	var levels []uint16
	saved := 0
	for value, count := range counts {
		if count == 0 {
			continue
		}
		if len(levels) > 0 {
			last := levels[len(levels)-1]
			gapBits := bits.Len(uint(value-int(last))) - 1
			saved += gapBits*int(min(count, counts[last])) - 2*gapBits - 2
		}
		levels = append(levels, uint16(value))
	}
	if saved < 0 {
		return nil
	}
	return levels
}
