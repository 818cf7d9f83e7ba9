package picture

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

func TestLossyWebPUsesTheFullRange(t *testing.T) {
	for _, level := range []byte{0, 255} {
		p := decoded(t, webpOf(t, pixels(16, 1, bytes.Repeat([]byte{level}, 256)...), false))
		assertShows(t, p, 8, 8, grey(level), 0)
	}
	assertCorners(t, decoded(t, webpOf(t, quadrants(), false)), corners)
}

func TestWebPKeepsAlphaAndProfile(t *testing.T) {
	source := noise(9, 5, 4, 8)
	for _, lossless := range []bool{false, true} {
		file, err := WithMetadata(webpOf(t, source, lossless), adobeRGB, nil)
		require.NoError(t, err)
		p := decoded(t, file)
		assert.Equal(t, adobeRGB, p.Profile)
		assert.Equal(t, source.Sample(8, 4, 3), p.Pixels.Sample(8, 4, 3))
		if lossless {
			assertPixels(t, source, p.Pixels)
		}
	}
}

// animatedWebP has two frames of quadrants at 2,0 on a canvas of 69x45.
func animatedWebP(t testing.TB) []byte {
	chunk := func(kind string, parts ...[]byte) []byte {
		body := slices.Concat(parts...)
		return append(littleEndian.AppendUint32([]byte(kind), uint32(len(body))), body...)
	}
	frame := chunk("ANMF", []byte{1, 0, 0, 0, 0, 0, 66, 0, 0, 44, 0, 0, 40, 0, 0, 0}, webpOf(t, quadrants(), false)[demux.RIFFHeaderBytes:])
	return chunk("RIFF", []byte("WEBP"), chunk("VP8X", []byte{2, 0, 0, 0, 68, 0, 0, 44, 0, 0}), chunk("ANIM", make([]byte, 6)), frame, frame)
}

func TestAnimatedWebPGivesItsFirstFrame(t *testing.T) {
	p := decoded(t, animatedWebP(t))
	assert.Equal(t, 2, p.Frames)
	assert.Equal(t, []Note{FirstFrameOnly}, p.Notes)
	assertShows(t, p, 1, 0, color.NRGBA{}, 0)
	assertShows(t, p, 2, 0, red, 6)
}

func TestAVIF(t *testing.T) {
	source := quadrants().Convert(raster.Format{Channels: 4, Depth: 8})
	for x := range source.Width {
		source.SetSample(x, 0, 3, 128)
	}
	file := avifOf(t, source)
	changed := func(change func(*heif.Item)) []byte {
		f, err := heif.Parse(bytes.Clone(file))
		require.NoError(t, err)
		change(f.Primary)
		return f.Marshal()
	}
	assertShows(t, decoded(t, file), 0, 0, color.NRGBA{200, 60, 50, 128}, 6)

	p3 := decoded(t, changed(func(item *heif.Item) { copy(item.Property("colr", "nclx"), "\x00\x0c\x00\x0d") }))
	assertShows(t, p3, 9, 9, color.NRGBA{217, 43, 39, 255}, 6)

	cropped := decoded(t, changed(func(item *heif.Item) {
		aperture, _ := binary.Append(nil, bigEndian, []int32{5, 1, 3, 1, -20, 1, 10, 1})
		item.Properties = append(item.Properties, heif.Property{Type: "clap", Body: aperture, Essential: true})
	}))
	assert.Equal(t, 5, cropped.Pixels.Width)
	assertCorners(t, cropped, [4]color.NRGBA{blue, blue, blue, blue})

	for _, damaged := range [][]byte{
		file[:len(file)-9],
		changed(func(item *heif.Item) { copy(item.Property("ispe", "")[4:], "\x00\x00\x10\x00\x00\x00\x10\x00") }),
		changed(func(item *heif.Item) { item.Data = item.Data[:20] }),
	} {
		_, err := Decode(t.Context(), damaged)
		assert.ErrorIs(t, err, ErrDamaged)
	}
}
