package metrics

import (
	"errors"
	"fmt"
	"image"

	"nrp-studio/internal/raster"
)

// ErrSize reports pictures that cannot be compared because their sizes differ.
var ErrSize = errors.New("the pictures differ in size")

// bandRows is the height of one piece of parallel work. It is fixed, so sums do not depend on the thread count.
const bandRows = 128

// pair reads two pictures as samples of one kind: colour if either has it, 16 bits if either has them,
// and flattened on white.
type pair struct {
	a, b          *raster.Image
	width, height int
	colours, peak int
}

func newPair(a, b *raster.Image) (pair, error) {
	if a.Bounds() != b.Bounds() {
		return pair{}, fmt.Errorf("%w: %dx%d and %dx%d", ErrSize, a.Width, a.Height, b.Width, b.Height)
	}
	if a.Bounds().Empty() {
		return pair{}, errors.New("the pictures are empty")
	}
	return pair{a, b, a.Width, a.Height, max(a.Colours(), b.Colours()), 1<<max(a.Depth, b.Depth) - 1}, nil
}

// part returns the pair of the pixels inside r.
func (p pair) part(r image.Rectangle) pair {
	p.a, p.b = p.a.View(r), p.b.View(r)
	p.width, p.height = p.a.Width, p.a.Height
	return p
}

// rows holds one row of each picture, with interleaved colours.
type rows struct{ a, b []uint16 }

func (p pair) newRows() rows {
	return rows{make([]uint16, p.width*p.colours), make([]uint16, p.width*p.colours)}
}

func (p pair) read(dst rows, y int) {
	p.readRow(dst.a, p.a, y)
	p.readRow(dst.b, p.b, y)
}

func (p pair) isStoredAsRead(m *raster.Image) bool { return m.Channels == p.colours && p.peak == 0xff }

func (p pair) readRow(dst []uint16, m *raster.Image, y int) {
	if p.isStoredAsRead(m) {
		src := m.Row(y)[:len(dst)]
		for i := range dst {
			dst[i] = uint16(src[i])
		}
		return
	}
	peak, scale, next := uint32(p.peak), p.scale(m), m.Colours()/3
	for x := range p.width {
		alpha := p.alpha(m, x, y)
		for c := range p.colours {
			v := uint32(m.Sample(x, y, c*next)) * scale
			if alpha != peak {
				v = peak - ((peak-v)*alpha+peak/2)/peak
			}
			dst[x*p.colours+c] = uint16(v)
		}
	}
}

func (p pair) scale(m *raster.Image) uint32 { return uint32(p.peak / (1<<m.Depth - 1)) }

func (p pair) alpha(m *raster.Image, x, y int) uint32 {
	if !m.HasAlpha() {
		return uint32(p.peak)
	}
	return uint32(m.Sample(x, y, m.Channels-1)) * p.scale(m)
}
