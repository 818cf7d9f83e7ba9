// Package frametest checks what every method.FrameCoder promises.
package frametest

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// Scene returns frame n of a textured scene in which the light drifts, a square moves and some samples flicker.
func Scene(width, height int, format raster.Format, n int) *raster.Image {
	m, random := raster.New(width, height, format), rand.New(rand.NewPCG(uint64(n), 1))
	square := image.Rect(0, 0, 9, 7).Add(image.Pt(3*n%width, 2*n%height))
	for y := range height {
		for x := range width {
			for channel := range format.Channels {
				value := 5*x + 3*y + x*y%7 + 40*channel + n/2
				switch {
				case image.Pt(x, y).In(square):
					value = 255 * ((x/2 + y + channel) % 2)
				case y > height/2 && random.IntN(4) == 0:
					value += random.IntN(9) - 4
				case random.IntN(300) == 0:
					value = random.IntN(256)
				}
				m.SetSample(x, y, channel, uint16(min(max(value, 0), 255)))
			}
		}
	}
	return m
}

// RequireWithin fails unless every colour of got is within the threshold of want, and alpha is exact.
func RequireWithin(t testing.TB, want, got *raster.Image, threshold int) {
	t.Helper()
	require.Equal(t, want.Format, got.Format)
	require.Equal(t, want.Bounds(), got.Bounds())
	p := method.Params{Threshold: threshold}
	for y := range want.Height {
		for i, value := range got.Row(y) {
			miss := int(value) - int(want.Row(y)[i])
			if max(miss, -miss) > p.ThresholdOf(want.Format, i%want.Channels) {
				t.Fatalf("sample %d of row %d is off by %d at threshold %d", i, y, miss, threshold)
			}
		}
	}
}

func encode(coder method.FrameCoder, source, previous *raster.Image, p method.Params) (data []byte, decoded *raster.Image) {
	decoded = raster.New(source.Width, source.Height, source.Format)
	return coder.EncodeFrame(nil, decoded, source, previous, p), decoded
}

// CheckPromise codes random sequences: the decoder agrees with the encoder, and both keep to the threshold.
func CheckPromise(t *testing.T, coder method.FrameCoder) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 2))
		width, height, format := 1+random.IntN(40), 1+random.IntN(30), raster.Format{Channels: 1 + random.IntN(4), Depth: 8}
		p := method.Params{WordLength: 16 + 8*random.IntN(7), Threshold: random.IntN(256) >> random.IntN(9)}
		var previous *raster.Image
		for n := range 8 {
			source := Scene(width+3, height, format, n).View(image.Rect(3, 0, width+3, height))
			if random.IntN(6) == 0 {
				for i := range source.Pix {
					source.Pix[i] = byte(random.Uint32())
				}
			}
			data, expected := encode(coder, source, previous, p)
			decoded := Scene(width+1, height, format, 99).View(source.Bounds())
			require.NoError(t, coder.DecodeFrame(decoded, previous, data, p, nil))
			require.Equal(t, expected.Pix, decoded.Clone().Pix)
			RequireWithin(t, source, decoded, p.Threshold)
			previous = decoded
		}
	}
}

// CheckSlowDrift brightens a scene by less than the threshold a frame, which the paper's method never notices.
func CheckSlowDrift(t *testing.T, coder method.FrameCoder) {
	p := method.Params{WordLength: 32, Threshold: 6}
	var previous *raster.Image
	for n := range 1000 {
		source := raster.New(9, 9, raster.RGB8)
		for i := range source.Pix {
			source.Pix[i] = byte(i%5 + n/4)
		}
		_, previous = encode(coder, source, previous, p)
		RequireWithin(t, source, previous, p.Threshold)
	}
}

// CheckSurvey holds a survey against the data and the pixels.
func CheckSurvey(t *testing.T, coder method.FrameCoder) {
	p, format := method.Params{WordLength: 32, Threshold: 2}, raster.Format{Channels: 4, Depth: 8}
	_, previous := encode(coder, Scene(37, 21, format, 0), nil, p)
	data, decoded := encode(coder, Scene(37, 21, format, 3), previous, p)
	var survey inspect.Tile
	require.NoError(t, coder.DecodeFrame(raster.New(37, 21, format), previous, data, p, &method.Probe{Tile: &survey}))

	total := survey.Shared.Total()
	for _, cost := range survey.Costs {
		total += cost.Total()
	}
	require.InDelta(t, 8*len(data), total, 1e-6)
	require.Len(t, survey.Levels, 4)
	for channel, plane := range survey.Levels {
		for i, change := range plane.Values {
			x, y := i%plane.Stride, i/plane.Stride
			require.Equal(t, int16(decoded.Sample(x, y, channel))-int16(previous.Sample(x, y, channel)), change)
		}
	}
}

// Fuzz feeds arbitrary data to the decoder, with and without a probe.
func Fuzz(f *testing.F, coder method.FrameCoder) {
	setUp := func(shape uint16, threshold uint8) (source, previous *raster.Image, p method.Params) {
		width, height, format := 1+int(shape&31), 1+int(shape>>5&15), raster.Format{Channels: 1 + int(shape>>9&3), Depth: 8}
		if shape>>11&3 != 0 {
			previous = Scene(width, height, format, 0)
		}
		return Scene(width, height, format, 1), previous, method.Params{WordLength: 16 + 8*(int(shape>>13)%7), Threshold: int(threshold)}
	}
	for i := range uint16(24) {
		source, previous, p := setUp(i*7919, uint8(i%5))
		data, _ := encode(coder, source, previous, p)
		f.Add(data, i*7919, uint8(i%5))
	}
	f.Fuzz(func(t *testing.T, data []byte, shape uint16, threshold uint8) {
		plain, previous, p := setUp(shape, threshold)
		probed := raster.New(plain.Width, plain.Height, plain.Format)
		probe := &method.Probe{Tile: new(inspect.Tile), Detail: new(inspect.Detail), At: plain.Bounds().Max.Div(2)}
		err := coder.DecodeFrame(plain, previous, data, p, nil)
		require.Equal(t, err, coder.DecodeFrame(probed, previous, data, p, probe))
		if err == nil {
			require.Equal(t, plain.Pix, probed.Pix)
		}
	})
}
