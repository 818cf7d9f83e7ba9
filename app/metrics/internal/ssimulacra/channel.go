package ssimulacra

import "math"

// moments are the rows whose blurs give the local means and variances of two pictures a and b: a, b, a², b² and ab.
type moments [5][]float32

// channel slides the blur down one channel of one scale, and sums the errors.
type channel struct {
	scale
	index int
	pitch int // of a row with its margins

	sharp        [ahead + 1][]float32          // a ring of the rows of a and b that are yet to be measured
	products     []float32                     // the other moments of the latest row
	across       [ahead + behind + 1][]float32 // a ring of all moments, blurred along their rows
	newer, older []float32
	blurred      []float32
	sums         norms
}

func newChannel(index int, s scale) *channel {
	const all = len(moments{})
	c := &channel{scale: s, index: index, pitch: (s.size.X+lanes-1)&^(lanes-1) + 2*margin}
	rows := func(count int) []float32 { return make([]float32, count*c.pitch) }
	for i := range c.sharp {
		c.sharp[i] = rows(2)
	}
	for i := range c.across {
		c.across[i] = rows(all)
	}
	c.products, c.newer, c.older, c.blurred = rows(all-2), rows(cosines*all), rows(cosines*all), rows(all)
	return c
}

// split cuts buffers into rows with their margins.
func (c *channel) split(buffers ...[]float32) (m moments) {
	i := 0
	for _, buffer := range buffers {
		for ; len(buffer) > 0; i++ {
			m[i], buffer = buffer[:c.pitch], buffer[c.pitch:]
		}
	}
	return m
}

func (c *channel) trim(m moments) moments {
	for i := range m {
		m[i] = m[i][margin:][:c.size.X]
	}
	return m
}

func (c *channel) moments(y int) moments { return c.split(c.sharp[y%len(c.sharp)], c.products) }

// samples is where row y of one picture goes, before it is added.
func (c *channel) samples(picture, y int) []float32 { return c.trim(c.moments(y))[picture] }

func (c *channel) add(y int) {
	src, dst := c.moments(y), c.split(c.across[y%len(c.across)])
	multiply(c.trim(src))
	for i := 0; i < len(src); i += 2 {
		j := min(i+1, len(src)-1)
		blurAcross([2][]float32{dst[i], dst[j]}, [2][]float32{src[i], src[j]}, c.size.X)
	}
	c.slide(y)
	if y == c.size.Y-1 {
		for below := y + 1; below <= y+ahead; below++ {
			clear(c.across[below%len(c.across)])
			c.slide(below)
		}
	}
}

// slide takes row y into the blur, which completes an earlier row.
func (c *channel) slide(y int) {
	blurDown(c.blurred, c.across[(y+1)%len(c.across)], c.across[y%len(c.across)], c.newer, c.older)
	c.newer, c.older = c.older, c.newer
	if y >= ahead {
		addErrors(&c.sums, c.trim(c.moments(y-ahead)), c.trim(c.split(c.blurred)))
	}
}

// distance weighs the norms of the error maps.
func (c *channel) distance() (distance float64) {
	for i, sum := range c.sums {
		norm := sum / float64(c.size.X*c.size.Y)
		if i >= len(c.sums)/2 {
			norm = math.Sqrt(math.Sqrt(norm))
		}
		distance += c.weights[c.index][i] * norm
	}
	return distance
}
