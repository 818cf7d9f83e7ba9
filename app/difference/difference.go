// Package difference makes maps of where two pictures differ, one byte to a pixel.
package difference

import (
	"context"
	"image"

	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// Kind says what a map holds.
type Kind int

// The kinds of maps. Each value is multiplied by the gain and held within a byte.
const (
	Absolute Kind = iota // the largest error of the channels, in 8-bit levels
	Signed               // Zero plus their mean error
	SSIM                 // 255 times (1 - SSIM), over all channels
)

const (
	// AllChannels stands for red, green and blue together.
	AllChannels = -1
	// Zero is the value of no error in a Signed map.
	Zero = 128

	bandRows = 256
)

// Request describes a map.
type Request struct {
	Kind    Kind
	Channel int // 0 to 2, or AllChannels
	Gain    int
}

// Map returns the errors of b against a. As in package metrics, hidden colour does not count.
func Map(ctx context.Context, a, b *raster.Image, r Request) (*raster.Image, error) {
	if a.Bounds() != b.Bounds() {
		return nil, metrics.ErrSize
	}
	out := raster.New(a.Width, a.Height, raster.Grey8)
	for top := 0; top < a.Height; top += bandRows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		band := image.Rect(0, top, a.Width, min(top+bandRows, a.Height))
		dst := out.Pix[top*a.Width:][:band.Dy()*a.Width]
		if r.Kind != SSIM {
			r.mapSamples(dst, plain(a.View(band)), plain(b.View(band)))
			continue
		}
		similarity, err := metrics.SSIMMap(ctx, a, b, band)
		if err != nil {
			return nil, err
		}
		for i, value := range similarity.Values {
			dst[i] = toByte(int((1-value)*255*float32(r.Gain) + 0.5))
		}
	}
	return out, nil
}

func plain(m *raster.Image) *raster.Image { return picture.Flatten(m).Convert(raster.RGB8) }

func (r Request) mapSamples(dst []byte, a, b *raster.Image) {
	for y := range a.Height {
		from, to := a.Row(y), b.Row(y)
		for x := range a.Width {
			p, q := from[3*x:3*x+3], to[3*x:3*x+3]
			errs := [3]int{int(q[0]) - int(p[0]), int(q[1]) - int(p[1]), int(q[2]) - int(p[2])}
			if r.Channel != AllChannels {
				errs = [3]int{errs[r.Channel], errs[r.Channel], errs[r.Channel]}
			}
			if r.Kind == Signed {
				dst[y*a.Width+x] = toByte(Zero + (errs[0]+errs[1]+errs[2])*r.Gain/3)
			} else {
				dst[y*a.Width+x] = toByte(max(errs[0], -errs[0], errs[1], -errs[1], errs[2], -errs[2]) * r.Gain)
			}
		}
	}
}

func toByte(v int) byte { return byte(min(max(v, 0), 255)) }
