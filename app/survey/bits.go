package survey

import (
	"cmp"
	"context"
	"image"
	"iter"
	"math"
	"slices"

	"nrp-studio/codec/inspect"
)

// Density returns the bits per pixel of each block of a channel. For inspect.AllChannels its shades are the sum over
// the channels, and it yields the blocks of each of them.
func (s *Survey) Density(ctx context.Context, channel int, progress Progress) (*BlockMap, error) {
	if err := s.eachTile(ctx, progress, func(_ int, t *tile) { t.digest() }); err != nil {
		return nil, err
	}
	return s.perPixel(ctx, func(index int) iter.Seq2[image.Rectangle, float64] {
		return func(yield func(image.Rectangle, float64) bool) {
			d := s.tiles[index].digest()
			lists := []iter.Seq[inspect.Block]{d.blocksOf(channel)}
			for i := 0; channel == inspect.AllChannels && i < len(d.blocks)-1; i++ {
				lists = append(lists, d.blocks[i].all)
			}
			for _, list := range lists {
				for block := range list {
					if !yield(block.Rect, block.Bits) {
						return
					}
				}
			}
		}
	})
}

// PerPixel returns the map of each block's number divided by its area.
func (m *BlockMap) PerPixel(ctx context.Context) (*BlockMap, error) {
	return m.survey.perPixel(ctx, m.ofTile)
}

func (s *Survey) perPixel(ctx context.Context, ofTile func(index int) iter.Seq2[image.Rectangle, float64]) (*BlockMap, error) {
	m := &BlockMap{Shades: s.newMap(), survey: s}
	m.ofTile = func(index int) iter.Seq2[image.Rectangle, float64] {
		return func(yield func(image.Rectangle, float64) bool) {
			for block, value := range ofTile(index) {
				if !yield(block, value/float64(block.Dx()*block.Dy())) {
					return
				}
			}
		}
	}
	m.Top = m.commonDensity()
	return m, s.eachTile(ctx, nil, func(index int, t *tile) {
		part, sums := m.Shades.View(t.Rect), m.sums(index)
		for y := range part.Height {
			row := part.Row(y)
			for x, sum := range sums[y*part.Width:][:part.Width] {
				row[x] = shadeOf(float64(sum), m.Top)
			}
		}
	})
}

// sums adds up the numbers of the blocks over each pixel of a tile.
func (m *BlockMap) sums(index int) []float32 {
	area := m.survey.tiles[index].Rect
	sums := make([]float32, area.Dx()*area.Dy())
	for block, value := range m.ofTile(index) {
		part := block.Intersect(area).Sub(area.Min)
		for y := part.Min.Y; y < part.Max.Y; y++ {
			row := sums[y*area.Dx():][part.Min.X:part.Max.X]
			for x := range row {
				row[x] += float32(value)
			}
		}
	}
	return sums
}

// commonDensity chooses the top of the scale from a sample of the tiles.
func (m *BlockMap) commonDensity() float64 {
	const sample, steps, most = 13, 50, 100
	pixels, tiles := make([]int, steps*most+1), len(m.survey.tiles)
	for i := range min(sample, tiles) {
		for _, sum := range m.sums(i * tiles / min(sample, tiles)) {
			pixels[int(min(sum, most)*steps)]++
		}
	}
	pixels[0] = 0 // the blank ground of a screenshot would leave no scale for the rest
	return roundUp(max(float64(commonTop(pixels)+1)/steps, 0.1))
}

// Kinds is the number of kinds of bits.
const Kinds = len(inspect.Cost{})

// Breakdown sorts the bytes of a file. Its numbers are whole, and add up to the file's size.
type Breakdown struct {
	Channels [][Kinds]int64
	Shared   [Kinds]int64 // of no single channel
	Damaged  int64        // the data of tiles that cannot be read
}

// Breakdown adds up what the decoder charged to each channel and kind.
func (s *Survey) Breakdown(ctx context.Context, progress Progress) (*Breakdown, error) {
	if err := s.eachTile(ctx, progress, func(_ int, t *tile) { t.digest() }); err != nil {
		return nil, err
	}
	b := &Breakdown{Channels: make([][Kinds]int64, s.info.CodedChannels())}
	exact, inTiles := make([]float64, (s.info.CodedChannels()+1)*Kinds), int64(0)
	add := func(column int, cost inspect.Cost) {
		for kind, bits := range cost {
			exact[column*Kinds+kind] += bits / 8
		}
	}
	for _, t := range s.tiles {
		d := t.digest()
		if d.damaged { // a file that was cut short holds less than its index says
			b.Damaged += max(min(t.Span.Length/8, s.info.Size-t.Span.Offset/8), 0)
			continue
		}
		inTiles += t.Span.Length / 8
		add(s.info.CodedChannels(), d.shared)
		for channel, cost := range d.costs {
			add(channel, cost)
		}
	}
	whole := apportion(exact, inTiles)
	for channel := range b.Channels {
		copy(b.Channels[channel][:], whole[channel*Kinds:])
	}
	copy(b.Shared[:], whole[s.info.CodedChannels()*Kinds:])
	b.Shared[inspect.Header] += s.info.Size - inTiles - b.Damaged
	return b, nil
}

// PerMille returns each part's share of their sum, in thousandths that add up to 1000.
func PerMille(parts []int64) []int64 {
	var total int64
	for _, part := range parts {
		total += part
	}
	shares := make([]float64, len(parts))
	for i, part := range parts {
		shares[i] = 1000 * float64(part) / float64(total)
	}
	return apportion(shares, 1000)
}

// apportion rounds parts so that they keep their whole total: those with the largest fractions go up.
func apportion(parts []float64, total int64) []int64 {
	whole, order := make([]int64, len(parts)), make([]int, len(parts))
	fraction := func(i int) float64 { return parts[i] - float64(whole[i]) }
	for i, part := range parts {
		whole[i], order[i] = int64(math.Floor(max(part, 0))), i
		total -= whole[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(fraction(b), fraction(a)) })
	for _, i := range order[:min(max(total, 0), int64(len(order)))] {
		whole[i]++
	}
	return whole
}
