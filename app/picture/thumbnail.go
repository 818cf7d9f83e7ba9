package picture

import (
	"nrp-studio/app/internal/bands"
	"nrp-studio/internal/raster"
)

// Thumbnail returns the picture in 8-bit sRGB, reduced if need be so that its longer side is side pixels.
func (p *Picture) Thumbnail(side int) *raster.Image {
	m := NewDisplay(p.Profile).Image(p.Pixels)
	longer := max(m.Width, m.Height)
	if longer <= side {
		return m
	}
	reduced := func(length int) int { return max(1, (length*side+longer/2)/longer) }
	out, colours := raster.New(reduced(m.Width), reduced(m.Height), m.Format), m.Colours()
	bands.Rows(out.Height, func(y int) {
		// Means over each pixel's area, weighted by alpha so that hidden colour stays hidden.
		type sums struct {
			colour        [3]int64
			alpha, pixels int64
		}
		row := make([]sums, out.Width)
		for from := y * m.Height / out.Height; from < (y+1)*m.Height/out.Height; from++ {
			for x := range m.Width {
				s, alpha := &row[x*out.Width/m.Width], int64(1)
				if m.HasAlpha() {
					alpha = int64(m.Sample(x, from, colours))
				}
				for c := range colours {
					s.colour[c] += alpha * int64(m.Sample(x, from, c))
				}
				s.alpha, s.pixels = s.alpha+alpha, s.pixels+1
			}
		}
		for x, s := range row {
			for c := range colours {
				out.SetSample(x, y, c, uint16((s.colour[c]+s.alpha/2)/max(s.alpha, 1)))
			}
			if m.HasAlpha() {
				out.SetSample(x, y, colours, uint16((s.alpha+s.pixels/2)/s.pixels))
			}
		}
	})
	return out
}
