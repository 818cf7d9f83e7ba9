package jpegenc

import (
	"context"
	"math"

	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// block holds quantised coefficients in zigzag order.
type block [64]int16

// frame is a picture cut into coding units: chroma² blocks of luma, then one of each other channel.
type frame struct {
	*raster.Image
	chroma, kinds int
	across, down  int   // units
	channels      []int // of each block in a unit
	steps         [2][64]byte
	blocks        []block
}

func newFrame(m *raster.Image, quality int, chroma Chroma) *frame {
	f := &frame{Image: m, chroma: 1, kinds: 1, channels: []int{0}}
	if m.Channels == 3 {
		f.chroma, f.kinds, f.channels = int(chroma), 2, append(make([]int, chroma*chroma), 1, 2)
	}
	f.across, f.down = bands.Count(m.Width, 8*f.chroma), bands.Count(m.Height, 8*f.chroma)
	f.blocks = make([]block, f.across*f.down*len(f.channels))
	for kind := range f.steps {
		for cell := range f.steps[kind] {
			f.steps[kind][cell] = byte(min(jpeg.UsualStep(quality, kind, cell), 255))
		}
	}
	return f
}

func (f *frame) transform(ctx context.Context) error {
	var factors [2][64]float32
	for kind := range factors {
		for i, step := range f.steps[kind] {
			factors[kind][i] = 1 / float32(step)
		}
	}
	return bands.Run(ctx, f.down, 1, func(row, _ int) error {
		for column := range f.across {
			samples := f.unit(column, row)
			blocks := f.blocks[(row*f.across+column)*len(f.channels):]
			for i, channel := range f.channels {
				dct(&samples[i])
				for k, position := range jpeg.Zigzag {
					v := samples[i][position] * factors[kindOf(channel)][position]
					blocks[i][k] = int16(int32(v+4096.5) - 4096) // rounds without a branch
				}
			}
		}
		return nil
	})
}

// unit returns the YCbCr blocks of one coding unit, centred on zero. Edges are padded by repetition.
func (f *frame) unit(column, row int) (samples [6][64]float32) {
	side, shift, next := 8*f.chroma, f.chroma-1, f.Channels/3
	blue, red, share := &samples[f.chroma*f.chroma], &samples[f.chroma*f.chroma+1], 1/float32(f.chroma*f.chroma)
	for y := range side {
		src := f.Row(min(row*side+y, f.Height-1))
		for x := range side {
			i := min(column*side+x, f.Width-1) * f.Channels
			r, g, b := float32(src[i]), float32(src[i+next]), float32(src[i+2*next])
			luma := 0.299*r + 0.587*g + 0.114*b
			samples[y>>3*2+x>>3][y&7*8+x&7] = luma - 128
			blue[y>>shift*8+x>>shift] += (b - luma) * (share / 1.772)
			red[y>>shift*8+x>>shift] += (r - luma) * (share / 1.402)
		}
	}
	return samples
}

// halfCosines[k] is cos(kπ/16)/2.
var halfCosines = func() (c [8]float32) {
	for k := range c {
		c[k] = float32(math.Cos(float64(k)*math.Pi/16) / 2)
	}
	return c
}()

// dct is the orthonormal 8x8 DCT-II, in place.
func dct(b *[64]float32) {
	var turned [64]float32
	dctRows(&turned, b)
	dctRows(b, &turned)
}

// dctRows transforms each row of src into a column of dst, by its even and odd parts.
func dctRows(dst, src *[64]float32) {
	c := &halfCosines
	for y := range 8 {
		s := (*[8]float32)(src[8*y:])
		e0, e1, e2, e3 := s[0]+s[7], s[1]+s[6], s[2]+s[5], s[3]+s[4]
		o0, o1, o2, o3 := s[0]-s[7], s[1]-s[6], s[2]-s[5], s[3]-s[4]
		dst[y] = c[4] * (e0 + e1 + e2 + e3)
		dst[y+16] = c[2]*(e0-e3) + c[6]*(e1-e2)
		dst[y+32] = c[4] * (e0 - e1 - e2 + e3)
		dst[y+48] = c[6]*(e0-e3) - c[2]*(e1-e2)
		dst[y+8] = c[1]*o0 + c[3]*o1 + c[5]*o2 + c[7]*o3
		dst[y+24] = c[3]*o0 - c[7]*o1 - c[1]*o2 - c[5]*o3
		dst[y+40] = c[5]*o0 - c[1]*o1 + c[7]*o2 + c[3]*o3
		dst[y+56] = c[7]*o0 - c[5]*o1 + c[3]*o2 - c[1]*o3
	}
}
