package survey

import (
	"bytes"
	"context"
	"image"
	"iter"
	"sync"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/planes"
	"nrp-studio/internal/raster"
)

// AllPlanes stands for the planes and the signs of coefficients together.
const AllPlanes = -2

// PixelBlockSide is the side of the blocks that the planes of pixels are cut into, to count their runs.
const PixelBlockSide = 8

const longestRun = planes.MaxSide * planes.MaxSide

// Lengths counts runs by their bit and their length. Runs of equal pixels count as runs of zeros.
type Lengths [2][longestRun + 1]int

// Count is the number of runs of a bit with a length from first to last.
func (l *Lengths) Count(bit, first, last int) (runs int) {
	for _, count := range l[bit][first : last+1] {
		runs += count
	}
	return runs
}

// Totals returns the number of runs, their mean length and the length of the longest.
func (l *Lengths) Totals() (runs int, mean float64, longest int) {
	cells := 0
	for length := range longestRun + 1 {
		if count := l[0][length] + l[1][length]; count > 0 {
			runs, cells, longest = runs+count, cells+count*length, length
		}
	}
	return runs, float64(cells) / float64(max(runs, 1)), longest
}

func (l *Lengths) add(other *Lengths) {
	for bit := range l {
		for length, count := range &other[bit] {
			l[bit][length] += count
		}
	}
}

// cutter cuts the planes of blocks into runs, as the papers' methods do.
type cutter struct {
	stacks  map[image.Point]*planes.Stack
	stack   *planes.Stack
	lengths []int
}

func (c *cutter) load(levels []int16, stride int, size image.Point) {
	if c.stacks == nil {
		c.stacks = map[image.Point]*planes.Stack{}
	}
	if c.stack = c.stacks[size]; c.stack == nil {
		c.stack = planes.NewStack(size)
		c.stacks[size] = c.stack
	}
	c.stack.Load(levels, stride)
}

// cut returns the runs of a plane of the loaded block, until the next call, and the bit of the first.
func (c *cutter) cut(plane int) (lengths []int, first int) {
	if plane == Signs {
		plane = planes.Signs
	}
	c.lengths = c.stack.AppendRuns(c.lengths[:0], plane)
	return c.lengths, c.stack.First(plane)
}

func (c *cutter) count(plane int, into *Lengths) (runs uint16) {
	lengths, first := c.cut(plane)
	for i, length := range lengths {
		into[(first+i)%2][length]++
	}
	return uint16(len(lengths))
}

// countStored leaves out the planes above a block's top one, and all of an empty block, as the file does.
func (c *cutter) countStored(wanted int, into *Lengths) (runs uint16) {
	for plane := Signs; plane < c.stack.Depth && c.stack.Depth > 0; plane++ {
		if wanted == plane || wanted == AllPlanes {
			runs += c.count(plane, into)
		}
	}
	return runs
}

// squares yields the blocks whose planes are cut into runs.
func (t *tile) squares(src Source) iter.Seq[inspect.Block] {
	return func(yield func(inspect.Block) bool) {
		if src.Pixels == nil {
			for block := range t.digest().blocksOf(src.Channel) {
				if t.digest().hasLevels(block) && !yield(block) {
					return
				}
			}
			return
		}
		for y := t.Rect.Min.Y; y < t.Rect.Max.Y; y += PixelBlockSide {
			for x := t.Rect.Min.X; x < t.Rect.Max.X; x += PixelBlockSide {
				if !yield(inspect.Block{Rect: image.Rect(x, y, x+PixelBlockSide, y+PixelBlockSide)}) {
					return
				}
			}
		}
	}
}

// loadEach loads each of the tile's squares that overlaps r, and visits it. One plane of pixels is loaded as plane 0.
func (t *tile) loadEach(c *cutter, r image.Rectangle, src Source, plane int, visit func(block image.Rectangle, size image.Point)) {
	if src.Pixels == nil {
		for b := range t.levelBlocks(src.Channel) {
			if b.levels != nil && b.Rect.Overlaps(r) {
				c.load(b.levels, b.stride, b.size)
				visit(b.Rect, b.size)
			}
		}
		return
	}
	var bits [PixelBlockSide * PixelBlockSide]int16
	for block := range t.squares(src) {
		if !block.Rect.Overlaps(r) {
			continue
		}
		for i := range bits {
			x, y := min(block.Rect.Min.X+i%PixelBlockSide, t.Rect.Max.X-1), min(block.Rect.Min.Y+i/PixelBlockSide, t.Rect.Max.Y-1)
			bits[i] = int16(src.Pixels.Sample(x, y, src.Channel) >> plane & 1)
		}
		c.load(bits[:], PixelBlockSide, block.Rect.Size())
		visit(block.Rect, block.Rect.Size())
	}
}

// countRuns returns the number of runs in each of the tile's squares.
func (t *tile) countRuns(src Source, plane int, into *Lengths) (runs []uint16) {
	var c cutter
	t.loadEach(&c, t.Rect, src, plane, func(image.Rectangle, image.Point) {
		if src.Pixels != nil {
			runs = append(runs, c.count(0, into))
		} else {
			runs = append(runs, c.countStored(plane, into))
		}
	})
	return runs
}

// Path is a block's scan path through one plane, cut into runs.
type Path struct {
	Rect    image.Rectangle
	Size    image.Point // in cells
	Scan    []int       // the cells, each as y*Size.X + x
	Lengths []int       // none for a plane that the block lacks
	First   int         // the bit of the first run
}

// EachPath visits the blocks that overlap r. A path is valid during its visit. Once Runs has returned, it decodes nothing.
func (s *Survey) EachPath(r image.Rectangle, src Source, plane int, visit func(Path)) {
	var c cutter
	for i := range s.tiles {
		if !s.tiles[i].Rect.Overlaps(r) {
			continue
		}
		s.tiles[i].loadEach(&c, r, src, plane, func(block image.Rectangle, size image.Point) {
			path := Path{Rect: block, Size: size, Scan: planes.Scan(size)}
			if src.Pixels != nil {
				path.Lengths, path.First = c.cut(0)
			} else if c.stack.Depth > max(plane, 0) {
				path.Lengths, path.First = c.cut(plane)
			}
			visit(path)
		})
	}
}

// Runs returns the number of runs that each block has in a plane, and their lengths.
func (s *Survey) Runs(ctx context.Context, src Source, plane int, progress Progress) (*BlockMap, *Lengths, error) {
	counts, lengths, blocksByCount := make([][]uint16, len(s.tiles)), new(Lengths), make([]int, (planes.MaxDepth+1)*longestRun+1)
	var lock sync.Mutex
	err := s.eachTile(ctx, progress, func(index int, t *tile) {
		var own Lengths
		counts[index] = t.countRuns(src, plane, &own)
		lock.Lock()
		defer lock.Unlock()
		lengths.add(&own)
		for _, count := range counts[index] {
			blocksByCount[count]++
		}
	})
	if err != nil {
		return nil, nil, err
	}
	blocksByCount[0] = 0
	m := &BlockMap{Shades: s.newMap(), Top: roundUp(max(float64(commonTop(blocksByCount)), 4)), survey: s}
	m.ofTile = func(index int) iter.Seq2[image.Rectangle, float64] {
		return func(yield func(image.Rectangle, float64) bool) {
			next := counts[index]
			for block := range s.tiles[index].squares(src) {
				if !yield(block.Rect, float64(next[0])) {
					return
				}
				next = next[1:]
			}
		}
	}
	return m, lengths, s.eachTile(ctx, nil, func(index int, t *tile) {
		for block, count := range m.ofTile(index) {
			fill(m.Shades.View(block.Intersect(t.Rect)), shadeOf(count, m.Top))
		}
	})
}

// LongestPixelRun is where the polyadic method cuts a run of equal pixels.
const LongestPixelRun = 128

// PixelRuns knows the run of equal pixels that each pixel is in.
type PixelRuns struct {
	marks *raster.Image // the length less one, plus LongestPixelRun at a run's first pixel
}

// At returns the length of a pixel's run, and whether the pixel is its first.
func (r PixelRuns) At(x, y int) (length int, first bool) {
	mark := int(r.marks.Pix[y*r.marks.Stride+x])
	return mark%LongestPixelRun + 1, mark >= LongestPixelRun
}

// PixelRuns returns the runs that a polyadic file stores. For any other it cuts the decoded picture in the same way.
func (s *Survey) PixelRuns(ctx context.Context, progress Progress) (PixelRuns, *Lengths, error) {
	runs, lengths, stored := PixelRuns{s.newMap()}, new(Lengths), s.info.Method == codec.Polyadic
	var lock sync.Mutex
	return runs, lengths, s.eachTile(ctx, progress, func(_ int, t *tile) {
		pixels, marks, size := s.decoded.View(t.Rect), runs.marks.View(t.Rect), s.decoded.PixelBytes()
		goesOn := func(x, y int) bool {
			pair := pixels.Pix[y*pixels.Stride+(x-1)*size:]
			return bytes.Equal(pair[:size], pair[size:2*size])
		}
		if stored {
			starts := t.digest().runStarts
			goesOn = func(x, y int) bool { return starts != nil && !starts.has(y*marks.Width+x) }
		}
		var own Lengths
		for y := range marks.Height {
			for row, x := marks.Row(y), 0; x < len(row); {
				length := 1
				for x+length < len(row) && length < LongestPixelRun && goesOn(x+length, y) {
					length++
				}
				for i := range length {
					row[x+i] = byte(length - 1)
				}
				row[x] += LongestPixelRun
				own[0][length]++
				x += length
			}
		}
		if !stored || !t.digest().damaged {
			lock.Lock()
			defer lock.Unlock()
			lengths.add(&own)
		}
	})
}
