package weighted

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

var bothTunes = []method.Tools{lookTools, method.SecondModel}

func again(t *testing.T, picture *raster.Image, p method.Params) *raster.Image {
	t.Helper()
	p.WordLength = 64
	return decoded(t, picture, Coder{}.EncodeTile(nil, picture, p), p, nil)
}

// painted fills an RGB picture.
func painted(width, height int, level func(x, y, channel int) float64) *raster.Image {
	m := raster.New(width, height, raster.RGB8)
	for i := range m.Pix {
		m.Pix[i] = byte(min(max(level(i/3%width, i/3/width, i%3), 0), 255))
	}
	return m
}

// tinted counts the pixels from a column on that are not grey.
func tinted(m *raster.Image, from int) (count int) {
	for y := range m.Height {
		for row := m.Row(y)[3*from:]; len(row) > 0; row = row[3:] {
			count += int(digitOf(row[0] != row[1] || row[1] != row[2]))
		}
	}
	return count
}

func TestGreyStaysGrey(t *testing.T) {
	ramp := painted(256, 64, func(x, y, _ int) float64 { return float64(x + y/16) })
	for _, picture := range []*raster.Image{ramp, scene(100, 70, raster.Grey8, 7).Convert(raster.RGB8)} {
		for _, tools := range bothTunes {
			for effort := range efforts {
				for _, quality := range []int{10, 75, 100} {
					p := method.Params{Quality: quality, Effort: method.Effort(effort), Tools: tools}
					require.Zero(t, tinted(again(t, picture, p), 0), "%+v", p)
				}
			}
		}
	}
}

func TestColourDoesNotSpreadIntoGrey(t *testing.T) {
	colour := scene(256, 96, raster.RGB8, 8)
	picture := painted(256, 96, func(x, y, channel int) float64 {
		if x < 50 {
			return float64(colour.Row(y)[3*x+channel])
		}
		return float64(x/2 + y/3)
	})
	for _, tools := range bothTunes {
		for effort := range efforts {
			for _, quality := range []int{30, 75} {
				p := method.Params{Quality: quality, Effort: method.Effort(effort), Tools: tools}
				require.Zero(t, tinted(again(t, picture, p), 80), "%+v", p)
			}
		}
	}
}

func TestSavingAgainLosesLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	original := painted(160, 120, func(x, y, channel int) float64 {
		u, v := float64(x+40*channel), float64(y-25*channel)
		return 110 + 45*math.Sin(u/17+v/29) + 25*math.Sin(u*v/700) + 4*random.NormFloat64()
	})
	p := method.Params{Quality: 75, Tools: lookTools}
	saved := again(t, original, p)
	first := psnr(original, saved)
	for range 10 {
		saved = again(t, saved, p)
	}
	require.Less(t, first-psnr(original, saved), 1.0)
}

func TestSmoothAreasGetFinerStepsThanBusyOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	picture := painted(128, 32, func(x, _, _ int) float64 { return 128 + float64(x/64)*30*random.NormFloat64() })
	for tools, want := range map[method.Tools]bool{lookTools: true, method.SecondModel: false} {
		e := new(encoder)
		e.encode(nil, picture, method.Params{Quality: 75, WordLength: 64, Tools: tools})
		calm, busy := e.importance(node{0, 0, 0, 32}), e.importance(node{0, 96, 0, 32})
		require.Equal(t, want, calm > 2*busy)
		require.Equal(t, want, e.stepOffset > 0)
	}
}

func TestThePSNRTuneReachesAPSNRInFewerBytes(t *testing.T) {
	picture := scene(128, 96, raster.RGB8, 9)
	bytesFor := func(tools method.Tools) int {
		for p := (method.Params{Quality: 40, WordLength: 64, Tools: tools}); ; p.Quality += 2 {
			if data := (Coder{}).EncodeTile(nil, picture, p); psnr(picture, decoded(t, picture, data, p, nil)) > 33 {
				return len(data)
			}
		}
	}
	require.Less(t, bytesFor(method.SecondModel), bytesFor(lookTools)*9/10)
}

func TestColourSpacesInvert(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	picture := painted(64, 64, func(_, _, _ int) float64 { return float64(random.IntN(400) - 70) })
	for _, space := range []*colourSpace{&firstSpace, &orthogonalSpace, &perceptualSpace} {
		planes, back := newPlanes(picture), raster.New(64, 64, raster.RGB8)
		space.split(planes, picture)
		space.join(back, planes)
		require.Equal(t, picture.Pix, back.Pix)
	}
}
