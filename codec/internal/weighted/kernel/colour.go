package kernel

// ColourMatrix mixes three channels into three, by factors in 4096ths, a row for each output.
type ColourMatrix [3][3]int16

// midGrey is the level 128 as a sample before it is centred.
const midGrey = 128 << 4

// splitColourGo turns RGB bytes into a row of each plane.
func splitColourGo(luma, first, second []int16, rgb []byte, m *ColourMatrix) {
	red, green, blue := m.columns()
	for x := range len(rgb) / 3 {
		pixel := (*[3]byte)(rgb[3*x:])
		r, g, b := int16(pixel[0])<<7, int16(pixel[1])<<7, int16(pixel[2])<<7
		luma[x], first[x] = (whole(-midGrey, 0) + red.times(r) + green.times(g) + blue.times(b)).values()
		second[x] = scale(r, m[2][0]) + scale(g, m[2][1]) + scale(b, m[2][2])
	}
}

// columns returns the factors of each input for the first two outputs.
func (m *ColourMatrix) columns() (pair, pair, pair) {
	return pairOf(m[0][0], m[1][0]), pairOf(m[0][1], m[1][1]), pairOf(m[0][2], m[1][2])
}

// joinColourGo turns a row of each plane into RGB bytes.
func joinColourGo(rgb []byte, luma, first, second []int16, m *ColourMatrix) {
	ofLuma, ofFirst, ofSecond := m.columns()
	for x := range len(rgb) / 3 {
		a, b, c, pixel := luma[x]<<3, first[x]<<3, second[x]<<3, (*[3]byte)(rgb[3*x:])
		red, green := (ofLuma.times(a) + ofFirst.times(b) + ofSecond.times(c)).values()
		pixel[0], pixel[1], pixel[2] = Level(red), Level(green), Level(scale(a, m[2][0])+scale(b, m[2][1])+scale(c, m[2][2]))
	}
}

// Level rounds a sample to 8 bits.
func Level(sample int16) byte {
	level := (sample + midGrey + 8) >> 4
	if uint16(level) > 255 {
		return byte(^level >> 15)
	}
	return byte(level)
}

// Sample is the inverse of Level.
func Sample(level byte) int16 { return int16(level)<<4 - midGrey }
