package polyadic

import (
	"iter"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/internal/raster"
)

// colour holds a pixel's samples, the first channel highest.
type colour uint32

// EncodeTile implements method.Coder.
func (Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	w := bitio.NewWriter(dst)
	for arrays := range groups(tile, writePalette(&w, tile), p.WordLength) {
		for _, a := range arrays {
			a.write(&w)
		}
	}
	return w.Finish()
}

// writePalette starts the data of a tile, and returns its palette or nil.
func writePalette(w *bitio.Writer, tile *raster.Image) *palette {
	palette := findPalette(tile)
	if palette == nil {
		w.Write(0, 1)
		return nil
	}
	w.Write(1, 1)
	w.Write(uint64(len(palette.colours)-1), sampleBits)
	for _, c := range palette.colours {
		w.Write(uint64(c), sampleBits*tile.Channels)
	}
	return palette
}

func (a *array) write(w *bitio.Writer) {
	for _, base := range a.bases {
		w.Write(uint64(base-1), a.baseBits)
	}
	positional.WriteColumns(w, a.digits, a.bases)
}

// runs yields the colour and the length of each run, row by row.
func runs(tile *raster.Image) iter.Seq2[colour, int] {
	return func(yield func(colour, int) bool) {
		for y := range tile.Height {
			var current colour
			length := 0
			for row := tile.Row(y); len(row) > 0; row = row[tile.Channels:] {
				var c colour
				for _, sample := range row[:tile.Channels] {
					c = c<<sampleBits | colour(sample)
				}
				if length == maxRun || length > 0 && c != current {
					if !yield(current, length) {
						return
					}
					length = 0
				}
				current = c
				length++
			}
			if !yield(current, length) {
				return
			}
		}
	}
}

// palette numbers a tile's colours in the order that they first appear.
type palette struct {
	colours []colour
	indices map[colour]int
}

// findPalette returns nil for a tile of too many colours.
func findPalette(tile *raster.Image) *palette {
	p := &palette{indices: make(map[colour]int)}
	for c := range runs(tile) {
		if _, known := p.indices[c]; known {
			continue
		}
		if len(p.colours) == maxPalette {
			return nil
		}
		p.indices[c], p.colours = len(p.colours), append(p.colours, c)
	}
	return p
}

// groups yields the arrays of each group of runs, with their bases. It reuses them.
func groups(tile *raster.Image, palette *palette, wordLength int) iter.Seq[[]array] {
	colourArrays := tile.Channels
	if palette != nil {
		colourArrays = 1
	}
	return func(yield func([]array) bool) {
		arrays, count := newArrays(wordLength, colourArrays), 0
		flush := func() bool {
			for _, a := range arrays {
				clear(a.digits[count:])
				positional.RowBases(a.bases, a.digits)
			}
			count = 0
			return yield(arrays)
		}
		for c, length := range runs(tile) {
			arrays[0].digits[count] = length - 1
			if palette != nil {
				c = colour(palette.indices[c])
			}
			for i := colourArrays; i > 0; i-- {
				arrays[i].digits[count], c = int(uint8(c)), c>>sampleBits
			}
			count++
			if count == len(arrays[0].digits) && !flush() {
				return
			}
		}
		if count > 0 {
			flush()
		}
	}
}
