package survey

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Showcase returns a pixel near the middle of an area whose block has something to show in a channel: best of all
// enough values for several words, and few enough to be read. It looks outside the area if all blocks there are
// empty, and gives the middle itself only if the whole channel is.
func (s *Survey) Showcase(ctx context.Context, area image.Rectangle, channel int) (image.Point, error) {
	middleOf := func(r image.Rectangle) image.Point { return r.Min.Add(r.Size().Div(2)) }
	length := func(p image.Point) float64 { return math.Hypot(float64(p.X), float64(p.Y)) }
	middle, reach := middleOf(area), length(area.Size())
	gap := func(t *tile) float64 {
		r := t.Rect.Sub(middle)
		return length(image.Pt(max(r.Min.X, -r.Max.X, 0), max(r.Min.Y, -r.Max.Y, 0)))
	}
	nearest := make([]*tile, len(s.tiles))
	for i := range nearest {
		nearest[i] = &s.tiles[i]
	}
	slices.SortFunc(nearest, func(a, b *tile) int { return cmp.Compare(gap(a), gap(b)) })

	best, least := middle, math.Inf(1)
	for _, t := range nearest {
		if gap(t) >= least || ctx.Err() != nil {
			break
		}
		covered := t.asPixels()
		for b := range t.levelBlocks(channel) {
			at := middleOf(b.Rect.Intersect(t.Rect))
			if inTile := at.Sub(t.Rect.Min); !b.Exact && at.In(t.Rect) && covered.Sample(inTile.X, inTile.Y, 0) != 0 {
				continue // a click there would find the block above it
			}
			cost := length(at.Sub(middle)) + reach*b.dullness()
			if !at.In(area) {
				cost += reach
			}
			if cost < least {
				best, least = at, cost
			}
		}
	}
	return best, ctx.Err()
}

// asPixels marks what the lossless coder holds of a transform method's tile.
func (t *tile) asPixels() *raster.Image {
	marks := raster.New(t.Rect.Dx(), t.Rect.Dy(), raster.Grey8)
	for b := range t.digest().blocksOf(inspect.AllChannels) {
		if b.Exact {
			fill(marks.View(b.Rect.Sub(t.Rect.Min)), 1)
		}
	}
	return marks
}

// dullness is how much further to look for a better block, as a share of the area in sight.
func (b levelBlock) dullness() float64 {
	const bitsOfAValue, few, many = 4, 8, 24
	values := int(b.Bits / bitsOfAValue)
	if b.levels != nil {
		values = b.filled()
	}
	switch {
	case values == 0:
		return math.Inf(1)
	case values < few:
		return 0.5 / float64(values)
	case values > many:
		return 0.05
	}
	return 0
}
