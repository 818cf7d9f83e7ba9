package survey

import (
	"context"
	"math"
	"math/bits"
	"sync"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Signs is the plane that holds a 1 for each negative coefficient. The others are numbered from 0, the lowest.
const Signs = -1

// Bit returns the bit that a number has in a plane.
func Bit(value int32, plane int) bool {
	if plane == Signs {
		return value < 0
	}
	return max(value, -value)>>plane&1 == 1
}

// PlaneOrder lists so many planes from the top down, and then the signs if there are any.
func PlaneOrder(depth int, signed bool) (order []int) {
	for plane := depth - 1; plane >= 0; plane-- {
		order = append(order, plane)
	}
	if signed {
		order = append(order, Signs)
	}
	return order
}

// Planes lists the planes of a source, in the order of PlaneOrder.
func (s *Survey) Planes(ctx context.Context, src Source, progress Progress) ([]int, error) {
	if src.Pixels != nil {
		return PlaneOrder(src.Pixels.Depth, false), nil
	}
	if err := s.eachTile(ctx, progress, func(_ int, t *tile) { t.digest() }); err != nil {
		return nil, err
	}
	depth := 1
	for _, t := range s.tiles {
		depth = max(depth, t.digest().levelsOf(src.Channel).depth)
	}
	return PlaneOrder(depth, true), nil
}

// PlaneMap returns one plane across the picture, with 255 for a 1.
func (s *Survey) PlaneMap(ctx context.Context, src Source, plane int) (*raster.Image, error) {
	m := s.newMap()
	return m, s.eachTile(ctx, nil, func(_ int, t *tile) {
		if src.Pixels != nil {
			copyPlane(m.View(t.Rect), src.Pixels.View(t.Rect), src.Channel, plane)
			return
		}
		for at, level := range s.placedLevels(t, src) {
			if Bit(level, plane) {
				eachPixel(at, m, func(x, y int) { m.Pix[y*m.Stride+x] = 0xff })
			}
		}
	})
}

func copyPlane(dst, src *raster.Image, channel, plane int) {
	size, step := src.Depth/8, src.PixelBytes()
	first := channel*size + size - 1 - plane/8
	for y := range dst.Height {
		from, to := src.Row(y)[first:], dst.Row(y)
		for x := range to {
			to[x] = -(from[x*step] >> (plane % 8) & 1)
		}
	}
}

// Summary is a plane at a glance.
type Summary struct {
	Plane int
	Ones  float64 // their share, from 0 to 1
	// Thumbnail is grey. For pixels it picks bits; for coefficients, whose ones are few, it shows where they are dense.
	Thumbnail *raster.Image
}

// Summaries describes all planes of a source, with thumbnails of at most side pixels a side.
func (s *Survey) Summaries(ctx context.Context, src Source, side int, progress Progress) ([]Summary, error) {
	order, err := s.Planes(ctx, src, progress)
	if err != nil {
		return nil, err
	}
	long := max(s.info.Width, s.info.Height, side)
	shrink := func(length int) int { return max(length*side/long, min(length, side/4)) } // a thin picture is widened
	summaries := make([]Summary, len(order))
	for i, plane := range order {
		summaries[i].Plane = plane
		summaries[i].Thumbnail = raster.New(shrink(s.info.Width), shrink(s.info.Height), raster.Grey8)
	}
	if src.Pixels != nil {
		return summaries, s.summarisePixels(ctx, src, summaries, progress)
	}
	return summaries, s.summariseLevels(ctx, src, summaries)
}

func (s *Survey) summarisePixels(ctx context.Context, src Source, summaries []Summary, progress Progress) error {
	var lock sync.Mutex
	err := s.eachTile(ctx, progress, func(_ int, t *tile) {
		part, counts := src.Pixels.View(t.Rect), make([]int32, 1<<src.Pixels.Depth)
		for y := range part.Height {
			for x := range part.Width {
				counts[part.Sample(x, y, src.Channel)]++
			}
		}
		lock.Lock()
		defer lock.Unlock()
		for value, count := range counts {
			for set := uint(value); set != 0 && count > 0; set &= set - 1 {
				summaries[len(summaries)-1-bits.TrailingZeros(set)].Ones += float64(count)
			}
		}
	})
	for i := range summaries {
		summaries[i].Ones /= float64(s.info.Width * s.info.Height)
		thumbnail := summaries[i].Thumbnail
		for at := range thumbnail.Pix {
			x, y := at%thumbnail.Width*s.info.Width/thumbnail.Width, at/thumbnail.Width*s.info.Height/thumbnail.Height
			thumbnail.Pix[at] = -byte(src.Pixels.Sample(x, y, src.Channel) >> summaries[i].Plane & 1)
		}
	}
	return err
}

func (s *Survey) summariseLevels(ctx context.Context, src Source, summaries []Summary) error {
	size, depth := summaries[0].Thumbnail.Bounds().Size(), len(summaries)-1
	counts, coefficients := make([]int32, size.X*size.Y*len(summaries)), 0
	var lock sync.Mutex
	err := s.eachTile(ctx, nil, func(_ int, t *tile) {
		area := 0
		for b := range t.levelBlocks(src.Channel) {
			area += b.size.X * b.size.Y
		}
		lock.Lock()
		defer lock.Unlock()
		coefficients += area
		for at, level := range s.placedLevels(t, src) {
			x, y := min(max(at.Min.X, 0)*size.X/s.info.Width, size.X-1), min(max(at.Min.Y, 0)*size.Y/s.info.Height, size.Y-1)
			cell := counts[(y*size.X+x)*len(summaries):]
			for set := uint32(max(level, -level)); set != 0; set &= set - 1 {
				cell[depth-1-bits.TrailingZeros32(set)]++
			}
			if level < 0 {
				cell[depth]++
			}
		}
	})
	for i := range summaries {
		ones, densest, shades := 0, int32(1), summaries[i].Thumbnail.Pix
		for at := range shades {
			count := counts[at*len(summaries)+i]
			ones, densest = ones+int(count), max(densest, count)
		}
		for at := range shades {
			shades[at] = byte(0xff * math.Sqrt(float64(counts[at*len(summaries)+i])/float64(densest)))
		}
		summaries[i].Ones = float64(ones) / float64(max(coefficients, 1))
	}
	return err
}

// Without returns the picture that is left when some planes, named by the bits of dropped, are cleared.
// They are cleared in all colour channels, or in alpha if that is the source's channel.
func (s *Survey) Without(ctx context.Context, src Source, dropped uint32, progress Progress) (*raster.Image, error) {
	if src.Pixels == nil {
		options := codec.DecodeOptions{Salvage: true, DropPlanes: dropped}
		if progress != nil {
			options.Progress = func(done, total int) { progress(float64(done) / float64(total)) }
		}
		m, _, err := s.file.Decode(ctx, &options)
		if err != nil {
			return nil, err
		}
		return raster.From(m), nil
	}
	m := src.Pixels.Clone()
	mask := raster.New(1, 1, m.Format)
	for channel := range m.Channels {
		if (channel < m.Colours()) == (src.Channel < m.Colours()) {
			mask.SetSample(0, 0, channel, uint16(dropped))
		}
	}
	return m, s.eachTile(ctx, progress, func(_ int, t *tile) {
		part := m.View(t.Rect)
		for y := range part.Height {
			for row := part.Row(y); len(row) > 0; row = row[len(mask.Pix):] {
				for i, cleared := range mask.Pix {
					row[i] &^= cleared
				}
			}
		}
	})
}
