package picture

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

func fitted(t *testing.T, width, height int, f raster.Format, profile []byte, box image.Point, at func(x, y, c int) uint16) *raster.Image {
	m := raster.New(width, height, f)
	for i := range width * height * f.Channels {
		x, y, c := i/f.Channels%width, i/f.Channels/width, i%f.Channels
		m.SetSample(x, y, c, at(x, y, c))
	}
	p, err := (&Picture{Pixels: m, Profile: profile}).Fit(t.Context(), box)
	require.NoError(t, err)
	require.Equal(t, f, p.Pixels.Format)
	return p.Pixels
}

func TestFitKeepsTheShapeAndNeverEnlarges(t *testing.T) {
	for _, c := range [][3]image.Point{
		{{6000, 4000}, {1600, 1200}, {1600, 1067}}, {{4000, 6000}, {1600, 1200}, {800, 1200}}, {{60, 40}, {1600, 1200}, {60, 40}},
		{{20000, 16}, {100, 100}, {100, 1}}, {{600, 400}, {0, 100}, {150, 100}}, {{600, 400}, {}, {600, 400}},
	} {
		assert.Equal(t, c[2], FitSize(c[0], c[1]))
	}
}

func TestFitAveragesLight(t *testing.T) {
	chequers := func(x, y, _ int) uint16 { return uint16(255 * ((x + y) % 2)) }
	linear := colour.Space{Primaries: colour.SRGBPrimaries, Curve: colour.Gamma(1)}.Profile(false)
	assert.InDelta(t, 188, fitted(t, 64, 64, raster.RGB8, nil, image.Pt(16, 16), chequers).Sample(8, 8, 1), 1)
	assert.InDelta(t, 128, fitted(t, 64, 64, raster.RGB8, linear, image.Pt(16, 16), chequers).Sample(8, 8, 1), 1)
}

func TestFitKeepsEveryFlatLevel(t *testing.T) {
	for channels := 1; channels <= 4; channels++ {
		for _, depth := range []int{8, 16} {
			level := func(y int) uint16 { return uint16((1 + y/20) * (1<<depth - 1) / 255) }
			m := fitted(t, 4, 255*20, raster.Format{Channels: channels, Depth: depth}, nil, image.Pt(2, 0),
				func(_, y, _ int) uint16 { return level(y) })
			for y := 5; y < m.Height; y += 10 {
				require.Equal(t, level(2*y), m.Sample(1, y, 0))
				require.Equal(t, level(2*y), m.Sample(0, y, channels-1))
			}
		}
	}
}

func TestFitHidesHiddenColour(t *testing.T) {
	m := fitted(t, 64, 8, raster.Format{Channels: 4, Depth: 8}, nil, image.Pt(24, 0), func(x, _, c int) uint16 {
		return [2][4]uint16{{200, 0, 0, 255}, {0, 255, 0, 0}}[min(x/30, 1)][c]
	})
	for x := range m.Width {
		if m.Sample(x, 1, 3) > 0 {
			assert.Equal(t, []byte{200, 0, 0}, m.Row(1)[4*x:][:3])
		}
	}
	assert.Equal(t, []uint16{255, 0}, []uint16{m.Sample(0, 1, 3), m.Sample(23, 1, 3)})
}
