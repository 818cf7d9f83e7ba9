package colour

import "sync"

const (
	rampShift  = 4 // a ramp has an entry for each 12-bit value
	rampLength = 1 << (16 - rampShift)
	lightSteps = 1 << 13 // fine enough for the steep start of the sRGB curve
)

// sampleRamps tabulates the light that each input gives alone.
func (t *Transform) sampleRamps() [][]light {
	ramps := [][]light{make([]light, rampLength), make([]light, rampLength), make([]light, rampLength)}
	black := t.exact([4]float64{})
	for input := range min(t.Inputs, len(ramps)) {
		for i := range rampLength {
			var in [4]float64
			in[input] = float64(i) / (rampLength - 1)
			ramps[input][i] = t.exact(in)
			if input > 0 { // black is counted once
				for c := range black {
					ramps[input][i][c] -= black[c]
				}
			}
		}
	}
	return ramps
}

// grid holds the light at evenly spaced inputs; the first input varies fastest.
type grid struct {
	inputs, side int
	nodes        []light
}

func (t *Transform) sampleGrid() *grid {
	g := &grid{inputs: t.Inputs, side: 33}
	if g.inputs == 4 {
		g.side = 17
	}
	count := 1
	for range g.inputs {
		count *= g.side
	}
	g.nodes = make([]light, count)
	for i := range g.nodes {
		var in [4]float64
		for input, rest := 0, i; input < g.inputs; input, rest = input+1, rest/g.side {
			in[input] = float64(rest%g.side) / float64(g.side-1)
		}
		g.nodes[i] = t.exact(in)
	}
	return g
}

// at interpolates in a simplex: from the cell's corner it steps along one axis at a time, the largest fraction first.
func (g *grid) at(in [4]uint16) light {
	type axis struct{ fraction, stride int }
	var axes [4]axis
	node, stride := 0, 1
	for i := range g.inputs {
		position := int(in[i]) * (g.side - 1)
		node += position >> 16 * stride
		j := i
		for ; j > 0 && axes[j-1].fraction < position&0xffff; j-- {
			axes[j] = axes[j-1]
		}
		axes[j] = axis{position & 0xffff, stride}
		stride *= g.side
	}
	from := &g.nodes[node]
	red, green, blue := from[0], from[1], from[2]
	for _, a := range axes[:g.inputs] {
		node += a.stride
		to, weight := &g.nodes[node], float32(a.fraction)/(1<<16)
		// Each product is rounded, or some processors would fuse it with the sum, and show a repacked CMYK file differently.
		red, green, blue = red+float32(weight*(to[0]-from[0])), green+float32(weight*(to[1]-from[1])), blue+float32(weight*(to[2]-from[2]))
		from = to
	}
	return light{red, green, blue}
}

// levelTable turns light into 8-bit sRGB.
type levelTable [lightSteps + 1]byte

var encoding = sync.OnceValue(func() *levelTable {
	var table levelTable
	i := 0
	for level := range 256 {
		for end := SRGBCurve((float64(level)+0.5)/255) * lightSteps; i < len(table) && float64(i) < end; i++ {
			table[i] = byte(level)
		}
	}
	return &table
})

func (t *levelTable) level(v float32) byte { return t[min(max(int(v*lightSteps+0.5), 0), lightSteps)] }
