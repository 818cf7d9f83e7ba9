package survey

import (
	"encoding/binary"
	"image"
	"iter"
	"math/bits"
	"slices"

	"nrp-studio/codec/inspect"
)

// digest is an inspect.Tile in a fraction of its memory.
type digest struct {
	damaged   bool
	blocks    []blockList // by channel, and last those of all channels
	levels    []sparsePlane
	costs     []inspect.Cost
	shared    inspect.Cost
	runStarts bitset
}

func newDigest(t *inspect.Tile, channels int) *digest {
	d := &digest{blocks: make([]blockList, channels+1), costs: t.Costs, shared: t.Shared}
	for _, block := range t.Blocks {
		if block.Channel == inspect.AllChannels {
			d.blocks[channels].add(block)
		} else {
			d.blocks[block.Channel].add(block)
		}
	}
	for i := range d.blocks {
		d.blocks[i].close()
	}
	for _, plane := range t.Levels {
		d.levels = append(d.levels, newSparsePlane(plane))
	}
	if t.RunStarts != nil {
		d.runStarts = newBitset(len(t.RunStarts))
		for i, start := range t.RunStarts {
			if start {
				d.runStarts.set(i)
			}
		}
	}
	return d
}

// blocksOf returns the blocks that hold a channel: its own, and then those whose channels are coded together.
func (d *digest) blocksOf(channel int) iter.Seq[inspect.Block] {
	return func(yield func(inspect.Block) bool) {
		for i, list := range d.blocks {
			if i != channel && i != len(d.blocks)-1 {
				continue
			}
			for block := range list.all {
				if !yield(block) {
					return
				}
			}
		}
	}
}

// blockList holds the blocks of one channel, each as its difference from the one before, in about 9 bytes.
type blockList struct {
	packed []byte
	last   inspect.Block

	kinds   []blockKind       // few differ, so a block holds only an index
	indices map[blockKind]int // of kinds, until the list is closed
}

// blockKind is how a block is coded.
type blockKind struct {
	exact     bool
	decisions inspect.Decisions
}

func (l *blockList) indexOf(kind blockKind) int {
	index, known := l.indices[kind]
	if !known {
		if l.indices == nil {
			l.indices = map[blockKind]int{}
		}
		index, l.kinds = len(l.kinds), append(l.kinds, kind)
		l.indices[kind] = index
	}
	return index
}

// close lets go of what only add needs, and of the room that append left.
func (l *blockList) close() {
	l.packed, l.kinds, l.indices = slices.Clone(l.packed), slices.Clone(l.kinds), nil
}

// bitParts is the precision of a packed cost.
const bitParts = 64

func (l *blockList) add(b inspect.Block) {
	step := b.Rect.Min.Sub(l.last.Rect.Min)
	for _, field := range [...]int64{
		int64(step.X), int64(step.Y), int64(b.Rect.Dx()), int64(b.Rect.Dy()),
		b.Span.Offset - l.last.Span.Offset, b.Span.Length, int64(b.Bits*bitParts + 0.5),
		int64(l.indexOf(blockKind{b.Exact, b.Decisions})),
	} {
		l.packed = binary.AppendVarint(l.packed, field)
	}
	l.last = b
}

func (l blockList) all(yield func(inspect.Block) bool) {
	b := inspect.Block{Channel: l.last.Channel}
	for rest := l.packed; len(rest) > 0; {
		var fields [8]int64
		for i := range fields {
			value, size := binary.Varint(rest)
			fields[i], rest = value, rest[size:]
		}
		b.Rect.Min = b.Rect.Min.Add(image.Pt(int(fields[0]), int(fields[1])))
		b.Rect.Max = b.Rect.Min.Add(image.Pt(int(fields[2]), int(fields[3])))
		b.Span, b.Bits = inspect.Span{Offset: b.Span.Offset + fields[4], Length: fields[5]}, float64(fields[6])/bitParts
		b.Exact, b.Decisions = l.kinds[fields[7]].exact, l.kinds[fields[7]].decisions
		if !yield(b) {
			return
		}
	}
}

type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }
func (b bitset) set(i int)      { b[i/64] |= 1 << (i % 64) }
func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 == 1 }

// sparsePlane holds the levels that are not zero, as most are, in a byte or two each.
type sparsePlane struct {
	stride  int
	inOrder bool // see inspect.Plane.Packed
	depth   int  // bit length of the largest magnitude
	present bitset
	packed  []byte
}

func newSparsePlane(plane inspect.Plane) sparsePlane {
	p := sparsePlane{stride: plane.Stride, inOrder: plane.Packed, present: newBitset(len(plane.Values))}
	var all uint16
	for i, level := range plane.Values {
		if level != 0 {
			p.present.set(i)
			p.packed = binary.AppendVarint(p.packed, int64(level))
			all |= uint16(max(level, -level))
		}
	}
	p.depth, p.packed = bits.Len16(all), slices.Clone(p.packed)
	return p
}

// all yields the index and the value of each level that is not zero.
func (p sparsePlane) all(yield func(int, int32) bool) {
	rest := p.packed
	for i, word := range p.present {
		for ; word != 0; word &= word - 1 {
			level, size := binary.Varint(rest)
			if rest = rest[size:]; !yield(64*i+bits.TrailingZeros64(word), int32(level)) {
				return
			}
		}
	}
}

// levelsOf is empty for a damaged tile, and for the blocks whose channels are coded together.
func (d *digest) levelsOf(channel int) sparsePlane {
	if channel == inspect.AllChannels || channel >= len(d.levels) {
		return sparsePlane{}
	}
	return d.levels[channel]
}
