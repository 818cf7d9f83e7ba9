package codec

import (
	"bytes"
	"context"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

// samplePicture has a gradient, texture, a sharp edge, a flat part and, if f has alpha, clear pixels.
func samplePicture(width, height int, f raster.Format) *raster.Image {
	m, random := raster.New(width, height, f), rand.New(rand.NewPCG(uint64(width), uint64(height)))
	triangle := func(v int) int { return max(v%400-200, 200-v%400) }
	for y := range height {
		for x := range width {
			grain := random.IntN(2048)
			for channel := range f.Channels {
				value := 256*(20+triangle(x*(channel+1)+2*y+70*channel)) + grain + random.IntN(300)
				switch {
				case channel == f.Colours():
					value = min(max(x%64+y-8, 0)*1500, 0xffff)
				case x%256 > 100 && x%256 < 240 || y%256 > 100 && y%256 < 240:
					value = 0x3000 * (channel + 1)
				case (x+2*y)%37 < 5:
					value = 0xffff * ((channel + 1) % 2)
				}
				m.SetSample(x, y, channel, uint16(value>>(16-f.Depth)))
			}
		}
	}
	return m
}

// samplePage is like a screenshot: repeated glyphs with soft edges, and a photo. At 16 bits it is scaled up from 8.
func samplePage(width, height int, f raster.Format) *raster.Image {
	m := samplePicture(width, height, raster.Format{Channels: f.Channels, Depth: 8})
	for y := range height {
		for x := 40; x < width; x++ {
			ink := 0
			if u, v := x%9, y%13; u < 6 && v < 8 && x < width-20 {
				ink = min((u*u+v*(3+(x/9+y/13)%4))%7*50, 255)
			}
			for channel := range f.Channels {
				m.SetSample(x, y, channel, uint16(250-ink*(220-60*channel)/255))
			}
		}
	}
	return m.Convert(f)
}

func everyFormat() []raster.Format {
	var formats []raster.Format
	for channels := 1; channels <= 4; channels++ {
		formats = append(formats, raster.Format{Channels: channels, Depth: 8}, raster.Format{Channels: channels, Depth: 16})
	}
	return formats
}

func eachMethod(t *testing.T, test func(t *testing.T, m Method)) {
	t.Helper()
	for _, m := range Methods() {
		t.Run(m.String(), func(t *testing.T) { test(t, m) })
	}
}

func encoded(t testing.TB, picture image.Image, o Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, Encode(&file, picture, &o))
	return file.Bytes()
}

func opened(t testing.TB, data []byte) *File {
	t.Helper()
	file, err := Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	return file
}

func tryDecode(data []byte, o DecodeOptions) (*raster.Image, []Damage, error) {
	file, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, nil, err
	}
	picture, damage, err := file.Decode(context.Background(), &o)
	if err != nil {
		return nil, nil, err
	}
	return raster.From(picture), damage, nil
}

func decoded(t testing.TB, data []byte) *raster.Image {
	t.Helper()
	picture, damage, err := tryDecode(data, DecodeOptions{})
	require.NoError(t, err)
	require.Empty(t, damage)
	return picture
}

func meanSquaredError(a, b *raster.Image) float64 {
	sum := 0
	for i := range a.Pix {
		miss := int(a.Pix[i]) - int(b.Pix[i])
		sum += miss * miss
	}
	return float64(sum) / float64(len(a.Pix))
}
