package jpeg

import (
	"context"
	"image"
	"runtime"
	"sync"

	"nrp-studio/internal/raster"
)

// bandRows is how many rows of pixels are made at a time.
const bandRows = 64

// Format is that of the file's pixels. Four channels are amounts of ink, not RGB and alpha.
func (f *File) Format() raster.Format { return raster.Format{Channels: len(f.Components), Depth: 8} }

// Pixels decodes the file.
func (f *File) Pixels(ctx context.Context) (*raster.Image, error) {
	if err := f.CheckClaim(ctx); err != nil {
		return nil, err
	}
	m := raster.New(f.Width, f.Height, f.Format())
	if err := f.Paint(ctx, nil, func(band *raster.Image, r image.Rectangle) { m.View(r).CopyFrom(band) }); err != nil {
		return nil, err
	}
	return m, nil
}

// Paint makes the pixels of planes and hands them over band by band, from any goroutine. Without planes it decodes the
// file's own, whose claim must have been checked; a picture of one scan is then painted while it is still being read.
func (f *File) Paint(ctx context.Context, planes []Plane, done func(band *raster.Image, r image.Rectangle)) (err error) {
	unread := planes == nil
	if unread {
		planes = f.NewPlanes()
	}
	count := ceilDiv(f.Height, bandRows)
	tops := make(chan int, count)
	var painters sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), count) {
		painters.Go(func() {
			p, scratch := f.newPainter(planes), raster.New(f.Width, min(bandRows, f.Height), f.Format())
			for top := range tops {
				if ctx.Err() != nil {
					return
				}
				rect := image.Rect(0, top, f.Width, min(top+bandRows, f.Height))
				band := scratch.View(rect.Sub(rect.Min))
				p.paint(band, top)
				done(band, rect)
			}
		})
	}
	sent := 0
	ready := func(rows int) {
		for ; sent < count && (sent+1)*bandRows <= rows; sent++ {
			tops <- sent * bandRows
		}
	}
	if unread && len(f.scans) == 1 {
		err = f.read(ctx, planes, false, func(units int) { ready((units - 1) * 8 * f.MaxV) }) // chroma leans on the next row
	} else if unread {
		err = f.read(ctx, planes, false, nil)
	}
	if err == nil {
		ready(count * bandRows)
	}
	close(tops)
	if painters.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// painter turns coefficients into pixels.
type painter struct {
	space    Space
	samplers []sampler
	rows     [][]byte
}

func (f *File) newPainter(planes []Plane) *painter {
	p := &painter{space: f.Space(), rows: make([][]byte, len(planes))}
	for i, plane := range planes {
		stride := 8*plane.Across + 2
		p.samplers = append(p.samplers, sampler{
			Component: &f.Components[i], file: f, plane: plane, stride: stride,
			samples: make([]byte, 16*stride), holds: [2]int{-1, -1}, wide: make([]byte, f.Width+1),
		})
	}
	return p
}

func (p *painter) paint(band *raster.Image, top int) {
	for y := range band.Height {
		for i := range p.samplers {
			p.rows[i] = p.samplers[i].pixels(top + y)[:band.Width]
		}
		p.space.join(band.Row(y), p.rows)
	}
}

// sampler gives the rows of one component at the size of the picture.
type sampler struct {
	*Component
	file    *File
	plane   Plane
	samples []byte // two rows of blocks
	stride  int
	holds   [2]int // which ones
	wide    []byte
}

// row returns a row of samples, with its first and last repeated beside it.
func (s *sampler) row(y int) []byte {
	y = min(max(y, 0), s.Height-1)
	slot := y / 8 % 2
	samples := s.samples[slot*8*s.stride:]
	if s.holds[slot] != y/8 {
		s.holds[slot] = y / 8
		blocks := s.plane.Row(y / 8)
		for x := range blocks {
			inverse(samples[1+8*x:], s.stride, &blocks[x], &s.Steps)
		}
	}
	row := samples[y%8*s.stride:][:s.Width+2]
	row[0], row[s.Width+1] = row[1], row[s.Width]
	return row
}

// pixels interpolates halved samples and repeats others, with libjpeg's rounding.
func (s *sampler) pixels(y int) []byte {
	f := s.file
	near := s.row(y * s.V / f.MaxV)
	fullH, fullV, halfH, halfV := s.H == f.MaxH, s.V == f.MaxV, 2*s.H == f.MaxH && s.Width > 2, 2*s.V == f.MaxV
	switch other := y/2 + y%2*2 - 1; {
	case halfH && halfV:
		widen(s.wide, near, s.row(other), 8, 7)
	case halfH && fullV:
		widen(s.wide, near, near, 4, 8)
	case fullH && halfV:
		for x, far := range s.row(other)[1 : s.Width+1] {
			s.wide[x] = byte((3*int(near[x+1]) + int(far) + 1 + y%2) >> 2)
		}
	case fullH:
		return near[1:]
	default:
		for x, from, rest := 0, 1, 0; x < f.Width; x++ {
			s.wide[x] = near[from]
			if rest += s.H; rest >= f.MaxH {
				from, rest = from+1, rest-f.MaxH
			}
		}
	}
	return s.wide
}
