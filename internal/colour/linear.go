package colour

// Linear returns a function from 16-bit samples to linear sRGB, which clips no colour outside that gamut.
func (t *Transform) Linear() func(a, b, c uint16) (red, green, blue float32) {
	if !t.additive {
		grid := t.grid()
		return func(a, b, c uint16) (float32, float32, float32) {
			l := grid.at([4]uint16{a, b, c})
			return l[0], l[1], l[2]
		}
	}
	ramps := t.ramps()
	first, second, third := ramps[0], ramps[1], ramps[2]
	return func(a, b, c uint16) (float32, float32, float32) {
		p, q, r := &first[a>>rampShift], &second[b>>rampShift], &third[c>>rampShift]
		return p[0] + q[0] + r[0], p[1] + q[1] + r[1], p[2] + q[2] + r[2]
	}
}
