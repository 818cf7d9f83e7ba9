package polyadic

import (
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/internal/raster"
)

// These are the two codes that the paper compares its method with. They get the same runs and the same palette.
// Neither is a file format.

// PlainRuns writes each run's length and colour in fields of a fixed size.
func PlainRuns(tile *raster.Image) []byte {
	w := bitio.NewWriter(nil)
	palette := writePalette(&w, tile)
	for c, length := range runs(tile) {
		w.Write(uint64(length-1), lengthBits)
		if palette == nil {
			w.Write(uint64(c), sampleBits*tile.Channels)
		} else {
			w.Write(uint64(palette.indices[c]), sampleBits)
		}
	}
	return w.Finish()
}

// PackedLengths writes each group's array L as the method does, and then its colours in fields of a fixed size.
func PackedLengths(tile *raster.Image, wordLength int) []byte {
	w, pixelsLeft := bitio.NewWriter(nil), tile.Width*tile.Height
	for arrays := range groups(tile, writePalette(&w, tile), wordLength) {
		lengths := arrays[0]
		lengths.write(&w)
		for i := 0; i < len(lengths.digits) && pixelsLeft > 0; i++ {
			for _, colours := range arrays[1:] {
				w.Write(uint64(colours.digits[i]), sampleBits)
			}
			pixelsLeft -= lengths.digits[i] + 1
		}
	}
	return w.Finish()
}
