package reference

// docs/format/polyadic.md

func decodePolyadic(h header, data []byte, width, height, channels int) planes {
	in := &fields{data: data}
	var palette [][]int
	colourArrays := channels
	if in.read(1) == 1 {
		colourArrays = 1
		palette = make([][]int, in.read(8)+1)
		for i := range palette {
			for range channels {
				palette[i] = append(palette[i], in.read(8))
			}
		}
	}

	tile := newPlanes(width, height, channels)
	for filled := 0; filled < width*height; {
		lengths := polyadicArray(in, h.wordLength/8, 7)
		colours := make([][]int, len(lengths))
		for range colourArrays {
			for i, digit := range polyadicArray(in, h.wordLength/8, 8) {
				colours[i] = append(colours[i], digit)
			}
		}
		for i, colour := range colours {
			if filled == width*height {
				for _, digit := range append(colour, lengths[i]) {
					must(digit == 0, "a padding cell is 0")
				}
				continue
			}
			if palette != nil {
				must(colour[0] < len(palette), "the palette entry exists")
				colour = palette[colour[0]]
			}
			must(filled%width+lengths[i] < width, "a run ends with its row")
			for range lengths[i] + 1 {
				for c, sample := range colour {
					tile[c].values[filled] = sample
				}
				filled++
			}
		}
	}
	in.finish()
	return tile
}

// polyadicArray returns the digits of an array, column by column.
func polyadicArray(in *fields, rows, baseBits int) []int {
	var bases, digits []int
	for range rows {
		bases = append(bases, in.read(baseBits)+1)
	}
	for range 16 {
		digits = append(digits, in.word(bases)...)
	}
	return digits
}
