package kernel

// ColourMatrix mixes three channels into three, by factors in 4096ths, a row for each output.
type ColourMatrix [3][3]int16

// midGrey is the level 128 as a sample before it is centred.
const midGrey = 128 << 4

func (m *ColourMatrix) mix(row int, a, b, c int16) int16 {
	return scale(a, m[row][0]) + scale(b, m[row][1]) + scale(c, m[row][2])
}

// splitColourGo turns RGB bytes into a row of each plane.
func splitColourGo(luma, first, second []int16, rgb []byte, m *ColourMatrix) {
	for x := range len(rgb) / 3 {
		r, g, b := int16(rgb[3*x])<<7, int16(rgb[3*x+1])<<7, int16(rgb[3*x+2])<<7
		luma[x], first[x], second[x] = m.mix(0, r, g, b)-midGrey, m.mix(1, r, g, b), m.mix(2, r, g, b)
	}
}

// joinColourGo turns a row of each plane into RGB bytes.
func joinColourGo(rgb []byte, luma, first, second []int16, m *ColourMatrix) {
	for x := range len(rgb) / 3 {
		for channel := range 3 {
			rgb[3*x+channel] = Level(m.mix(channel, luma[x]<<3, first[x]<<3, second[x]<<3))
		}
	}
}

// Level rounds a sample to 8 bits.
func Level(sample int16) byte { return byte(min(max((sample+midGrey+8)>>4, 0), 255)) }

// Sample is the inverse of Level.
func Sample(level byte) int16 { return int16(level)<<4 - midGrey }
