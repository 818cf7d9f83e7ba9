package jpeg

import (
	"image"
	"unsafe"

	"nrp-studio/internal/raster"
)

// Block holds quantised coefficients in zigzag order.
type Block [64]int16

// Zigzag gives the place, row by row, of each coefficient of a Block (figure A.6).
var Zigzag = func() (order [64]uint8) {
	n := 0
	for diagonal := range 15 {
		for i := max(0, diagonal-7); i <= min(diagonal, 7); i++ {
			x, y := i, diagonal-i
			if diagonal%2 == 1 {
				x, y = y, x
			}
			order[n] = uint8(8*y + x)
			n++
		}
	}
	return order
}()

// RowByRow returns the coefficients in their places.
func (b *Block) RowByRow() (levels [64]int16) {
	for k, cell := range Zigzag {
		levels[cell&63] = b[k]
	}
	return levels
}

// Samples returns what the block decodes to, row by row.
func (b *Block) Samples(steps *[64]uint16) (samples [64]byte) {
	inverse(samples[:], 8, b, steps)
	return samples
}

// nonZeroGo defines NonZero.
func nonZeroGo(b *Block) (mask uint64) {
	const low, high, gather = 0x7fff7fff7fff7fff, 0x8000800080008000, 1 | 1<<15 | 1<<30 | 1<<45
	for i := 60; i >= 0; i -= 4 {
		q := (*[4]int16)(b[i:])
		four := uint64(uint16(q[0])) | uint64(uint16(q[1]))<<16 | uint64(uint16(q[2]))<<32 | uint64(uint16(q[3]))<<48
		mask = mask<<4 | ((four&low+low)|four)&high*gather>>60
	}
	return mask
}

// Plane holds the blocks of a component, or a rectangle of them.
type Plane struct {
	Across, Down int
	Stride       int
	Blocks       []Block
}

// NewPlane returns blocks of zeros.
func NewPlane(across, down int) Plane {
	memory := raster.Allocate(across * down * int(unsafe.Sizeof(Block{})))
	return Plane{across, down, across, unsafe.Slice((*Block)(unsafe.Pointer(unsafe.SliceData(memory))), across*down)}
}

// Row returns the blocks of row y.
func (p Plane) Row(y int) []Block { return p.Blocks[y*p.Stride:][:p.Across] }

// NewPlanes returns zeros for all blocks of the file.
func (f *File) NewPlanes() []Plane {
	planes := make([]Plane, len(f.Components))
	for i, c := range f.Components {
		planes[i] = NewPlane(c.Across, c.Down)
	}
	return planes
}

// BlockRect returns the pixels that a block of a component stands for.
func (f *File) BlockRect(component int, block image.Point) image.Rectangle {
	c := &f.Components[component]
	corner := func(x, y int) image.Point { return image.Pt(ceilDiv(8*x*f.MaxH, c.H), ceilDiv(8*y*f.MaxV, c.V)) }
	return image.Rectangle{corner(block.X, block.Y), corner(block.X+1, block.Y+1)}
}

// walk visits the blocks of a scan in their order (A.2). A scan of one component has units of one block.
type walk struct {
	across, units int
	interval      int // units from one restart to the next
	members       []member
}

// member is one block of each coding unit.
type member struct {
	part, component int
	offset          int // of the block in the first unit
	right, down     int // from one unit to the next
	dc, ac          *huffman
}

func (m *member) index(x, y int) int { return m.offset + x*m.right + y*m.down }

func (f *File) walk(s *scan) (w walk, err error) {
	for i, part := range s.parts {
		c := &f.Components[part.component]
		h, v := c.H, c.V
		w.across, w.units = c.Across/h, c.Across/h*c.Down/v
		if len(s.parts) == 1 {
			h, v, w.across = 1, 1, ceilDiv(c.Width, 8)
			w.units = w.across * ceilDiv(c.Height, 8)
		}
		m := member{part: i, component: part.component, right: h, down: v * c.Across}
		if s.first == 0 && !s.refines {
			m.dc, err = part.dc.build()
		}
		if s.last > 0 && err == nil {
			m.ac, err = part.ac.build()
		}
		if err != nil {
			return w, err
		}
		for n := range h * v {
			m.offset = n/h*c.Across + n%h
			w.members = append(w.members, m)
		}
	}
	if w.interval = s.interval; w.interval == 0 {
		w.interval = w.units
	}
	return w, nil
}
