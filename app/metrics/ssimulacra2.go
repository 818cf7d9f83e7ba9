package metrics

import (
	"bytes"
	"context"
	"math"
	"sync"

	"nrp-studio/app/metrics/internal/ssimulacra"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// Original is a picture that is ready for others to be scored against it. It is safe for concurrent use.
type Original struct {
	pixels      *raster.Image
	profile     []byte
	display     *picture.Display
	transparent bool
}

// NewOriginal prepares a picture with its ICC profile, which is nil for sRGB. It does not copy the pixels.
func NewOriginal(m *raster.Image, profile []byte) *Original {
	return &Original{pixels: m, profile: profile, display: picture.NewDisplay(profile), transparent: isTransparent(m)}
}

// SSIMULACRA2 scores how like the original m looks, given m's own ICC profile: 100 if they are equal, about 90 if
// no difference can be seen, 70 if one is hard to notice, and below 0 at worst.
func (o *Original) SSIMULACRA2(ctx context.Context, m *raster.Image, profile []byte) (float64, error) {
	if _, err := newPair(o.pixels, m); err != nil {
		return 0, err
	}
	display := o.display
	if !bytes.Equal(profile, o.profile) {
		display = picture.NewDisplay(profile)
	}
	backgrounds := []float32{1} // against a flattened copy, as in the other figures
	if o.pixels.HasAlpha() && m.HasAlpha() && (o.transparent || isTransparent(m)) {
		backgrounds = []float32{0.1, 0.9}
	}
	worst := math.Inf(1)
	for _, background := range backgrounds {
		score, err := ssimulacra.Score(ctx, m.Bounds().Size(), linear(o.pixels, o.display, background), linear(m, display, background))
		if err != nil {
			return 0, err
		}
		worst = min(worst, score)
	}
	return worst, nil
}

func isTransparent(m *raster.Image) bool {
	if !m.HasAlpha() {
		return false
	}
	for y := range m.Height {
		for x := range m.Width {
			if int(m.Sample(x, y, m.Channels-1)) != 1<<m.Depth-1 {
				return true
			}
		}
	}
	return false
}

// linear reads a picture as linear sRGB, laid over a grey.
func linear(m *raster.Image, display *picture.Display, background float32) ssimulacra.Source {
	convert := display.Linear(m.Format)
	levels := srgbLevels[m.Depth]()
	if m.Format == raster.RGB8 && convert == nil {
		return linearRGB8(m, (*[256]float32)(levels))
	}
	peak, next := uint16(len(levels)-1), m.Colours()/3
	unit, widen := 1/float32(peak), 0xffff/peak
	return func(dst ssimulacra.Row, y int) {
		for x := range dst[0] {
			r, g, b, alpha := m.Sample(x, y, 0), m.Sample(x, y, next), m.Sample(x, y, 2*next), peak
			if m.HasAlpha() {
				alpha = m.Sample(x, y, m.Channels-1)
			}
			share := float32(float32(alpha) * unit)
			blend := func(v uint16) float32 { return float32(share*(float32(v)*unit)) + float32((1-share)*background) }
			switch {
			case alpha == peak && convert == nil:
				dst[0][x], dst[1][x], dst[2][x] = levels[r], levels[g], levels[b]
			case alpha == peak:
				dst[0][x], dst[1][x], dst[2][x] = convert(r*widen, g*widen, b*widen)
			case convert == nil:
				dst[0][x], dst[1][x], dst[2][x] = ssimulacra.Linear(blend(r)), ssimulacra.Linear(blend(g)), ssimulacra.Linear(blend(b))
			default:
				dst[0][x], dst[1][x], dst[2][x] = convert(uint16(blend(r)*0xffff), uint16(blend(g)*0xffff), uint16(blend(b)*0xffff))
			}
		}
	}
}

// srgbLevels has the light of every sample, by depth.
var srgbLevels = map[int]func() []float32{8: tabulate(0xff), 16: tabulate(0xffff)}

func tabulate(peak int) func() []float32 {
	return sync.OnceValue(func() []float32 {
		levels := make([]float32, peak+1)
		for v := range levels {
			levels[v] = ssimulacra.Linear(float32(v) * (1 / float32(peak)))
		}
		return levels
	})
}

// linearRGB8 is the short way for the commonest pictures.
func linearRGB8(m *raster.Image, levels *[256]float32) ssimulacra.Source {
	return func(dst ssimulacra.Row, y int) {
		src, red := m.Row(y), dst[0]
		green, blue := dst[1][:len(red)], dst[2][:len(red)]
		for x := range red {
			pixel := src[3*x : 3*x+3 : 3*x+3]
			red[x], green[x], blue[x] = levels[pixel[0]], levels[pixel[1]], levels[pixel[2]]
		}
	}
}
