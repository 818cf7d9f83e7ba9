// Package pyramid keeps a picture with its halvings, so that drawing it costs the same at every zoom.
package pyramid

import (
	"nrp-studio/internal/raster"
)

// Pyramid is an 8-bit picture followed by its halvings, down to one pixel. It is never changed once made.
type Pyramid struct {
	levels []*raster.Image
}

// New shares the pixels of an 8-bit picture. It reads all of them, so it belongs on a worker.
func New(m *raster.Image) *Pyramid {
	m = m.Convert(raster.Format{Channels: m.Channels, Depth: 8})
	p := &Pyramid{levels: []*raster.Image{m}}
	for m.Width > 1 || m.Height > 1 {
		m = halve(m)
		p.levels = append(p.levels, m)
	}
	return p
}

// Base is the picture at full size.
func (p *Pyramid) Base() *raster.Image { return p.levels[0] }

// For returns the smallest level with the detail that zoom needs, and how many times it was halved.
func (p *Pyramid) For(zoom float64) (level *raster.Image, halvings int) {
	for zoom <= 0.5 && halvings < len(p.levels)-1 {
		zoom *= 2
		halvings++
	}
	return p.levels[halvings], halvings
}

func halve(m *raster.Image) *raster.Image {
	out := raster.New((m.Width+1)/2, (m.Height+1)/2, m.Format)
	for y := range out.Height {
		upper, lower := m.Row(2*y), m.Row(min(2*y+1, m.Height-1))
		if m.HasAlpha() {
			halveRowByAlpha(out.Row(y), upper, lower, m.Channels)
		} else {
			halveRow(out.Row(y), upper, lower, m.Channels)
		}
	}
	return out
}

func halveRow(dst, upper, lower []byte, channels int) {
	lower = lower[:len(upper)]
	for channel := range channels {
		d, s := channel, channel
		for ; s+channels < len(upper); d, s = d+channels, s+2*channels {
			dst[d] = byte((uint(upper[s]) + uint(upper[s+channels]) + uint(lower[s]) + uint(lower[s+channels]) + 2) / 4)
		}
		if d < len(dst) {
			dst[d] = byte((uint(upper[s]) + uint(lower[s]) + 1) / 2)
		}
	}
}

// halveRowByAlpha weighs each colour by its alpha, so that hidden colour stays hidden.
func halveRowByAlpha(dst, upper, lower []byte, channels int) {
	alpha := channels - 1
	for d := 0; d < len(dst); d += channels {
		left, right := 2*d, min(2*d+channels, len(upper)-channels)
		pixels := [4][]byte{upper[left:], upper[right:], lower[left:], lower[right:]}
		var weight uint
		for _, p := range pixels {
			weight += uint(p[alpha])
		}
		dst[d+alpha] = byte((weight + 2) / 4)
		for channel := 0; channel < alpha && weight > 0; channel++ {
			sum := weight / 2
			for _, p := range pixels {
				sum += uint(p[channel]) * uint(p[alpha])
			}
			dst[d+channel] = byte(sum / weight)
		}
	}
}
