package metrics

import (
	"cmp"
	"context"
	"image"
	"slices"
	"sync"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// Histogram counts samples by their error b - a in 8-bit levels, for R, G and B. Grey counts in all three.
// An error e is at index e + 255.
type Histogram [3][511]int

// Count returns how many samples of a channel have the signed error e.
func (h *Histogram) Count(channel, e int) int { return h[channel][e+255] }

// ErrorHistogram counts the errors of b against a.
func ErrorHistogram(ctx context.Context, a, b *raster.Image) (*Histogram, error) {
	p, err := newPair(a, b)
	if err != nil {
		return nil, err
	}
	var (
		whole Histogram
		lock  sync.Mutex
	)
	err = bands.Run(ctx, p.height, bandRows, func(from, to int) error {
		part := p.histogram(from, to)
		lock.Lock()
		defer lock.Unlock()
		for c := range whole {
			for i, count := range part[c%p.colours] {
				whole[c][i] += count
			}
		}
		return nil
	})
	return &whole, err
}

func (p pair) histogram(from, to int) *Histogram {
	var h Histogram
	row := p.newRows()
	for y := from; y < to; y++ {
		p.read(row, y)
		for c := range p.colours {
			for i := c; i < len(row.a); i += p.colours {
				index := int(row.b[i]) - int(row.a[i]) + p.peak
				if p.peak > 0xff {
					index = (index + 128) / 257
				}
				h[c][index]++
			}
		}
	}
	return &h
}

// Block is a part of the picture with its own PSNR.
type Block struct {
	Rect image.Rectangle
	PSNR float64
}

// WorstBlock returns the square of a grid of the given side that has the lowest PSNR; the first, if several do.
func WorstBlock(ctx context.Context, a, b *raster.Image, side int) (Block, error) {
	p, err := newPair(a, b)
	if err != nil {
		return Block{}, err
	}
	side = max(side, 1)
	lowest := func(blocks []Block) Block {
		return slices.MinFunc(blocks, func(a, b Block) int { return cmp.Compare(a.PSNR, b.PSNR) })
	}
	worst := make([]Block, bands.Count(p.height, side))
	err = bands.Run(ctx, p.height, side, func(from, to int) error {
		worst[from/side] = lowest(p.blocks(from, to, side))
		return nil
	})
	return lowest(worst), err
}

// blocks measures one row of the grid.
func (p pair) blocks(from, to, side int) []Block {
	squares := make([]int64, bands.Count(p.width, side))
	row := p.newRows()
	for y := from; y < to; y++ {
		p.read(row, y)
		for i := range squares {
			start, end := i*side*p.colours, min((i+1)*side, p.width)*p.colours
			sum, _ := squaredError(row.a[start:end], row.b[start:end])
			squares[i] += sum
		}
	}
	blocks := make([]Block, len(squares))
	for i, sum := range squares {
		r := image.Rect(i*side, from, min((i+1)*side, p.width), to)
		blocks[i] = Block{r, p.decibels(float64(sum) / float64(r.Dx()*r.Dy()*p.colours))}
	}
	return blocks
}
