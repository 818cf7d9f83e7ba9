package ssimulacra

import "context"

// level follows the two pictures at one scale, row by row.
type level struct {
	scale
	linear   [2][2]Row // of each picture, the latest even and odd rows
	xyb      Row       // the channels that are left out
	channels []*channel
}

func newLevel(s scale) *level {
	row := func() (r Row) {
		for c := range r {
			r[c] = make([]float32, s.size.X)
		}
		return r
	}
	l := &level{scale: s, linear: [2][2]Row{{row(), row()}, {row(), row()}}, xyb: row()}
	for c, weights := range s.weights {
		if weights != nil {
			l.channels = append(l.channels, newChannel(c, s))
		}
	}
	return l
}

// scan feeds the pictures to the first level of a pyramid.
func scan(ctx context.Context, pyramid []*level, sources [2]Source) error {
	first := pyramid[0]
	for y := range first.size.Y {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, source := range sources {
			source(first.linear[i][y&1], y)
		}
		descend(pyramid, y)
	}
	return nil
}

// descend measures row y of the first level, and hands every second row on, halved.
func descend(pyramid []*level, y int) {
	l := pyramid[0]
	l.measure(y)
	if len(pyramid) == 1 || y&1 == 0 && y+1 < l.size.Y {
		return
	}
	for i, rows := range l.linear {
		for c, half := range pyramid[1].linear[i][y/2&1] {
			halve(half, rows[0][c], rows[y&1][c])
		}
	}
	descend(pyramid[1:], y/2)
}

func (l *level) measure(y int) {
	if len(l.channels) == 0 {
		return
	}
	for i, rows := range l.linear {
		dst := l.xyb
		for _, c := range l.channels {
			dst[c.index] = c.samples(i, y)
		}
		toXYB(dst, rows[y&1])
	}
	for _, c := range l.channels {
		c.add(y)
	}
}
