package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"testing"

	"github.com/gen2brain/webp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/wasmavif"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/raster"
)

// uprightCorners is what the corners become under each orientation.
var uprightCorners = map[orientation][4]color.NRGBA{
	1: {red, green, blue, white}, 2: {green, red, white, blue}, 3: {white, blue, green, red}, 4: {blue, white, red, green},
	5: {red, blue, green, white}, 6: {blue, red, white, green}, 7: {white, green, blue, red}, 8: {green, white, red, blue},
}

func webpOf(t testing.TB, m *raster.Image, lossless bool) []byte {
	var file bytes.Buffer
	require.NoError(t, webp.Encode(&file, m.Standard(), webp.Options{Quality: 95, Lossless: lossless, Exact: true}))
	return file.Bytes()
}

func avifOf(t *testing.T, m *raster.Image) []byte {
	if testing.Short() {
		t.Skip("compiling the AVIF encoder takes seconds")
	}
	file, err := wasmavif.Encode(t.Context(), m, 95, 10)
	require.NoError(t, err)
	return file
}

// assertUpright also exports the picture and reads it again, which must not turn it a second time.
func assertUpright(t *testing.T, p *Picture, o orientation) {
	t.Helper()
	for _, p := range []*Picture{p, decoded(t, encoded(t, p, JPEG))} {
		assert.Equal(t, map[bool]int{false: 67, true: 45}[o >= 5], p.Pixels.Width)
		assertCorners(t, p, uprightCorners[o])
		exif, err := ifd.Parse(p.EXIF)
		require.NoError(t, err)
		assert.Equal(t, "Camera\x00", string(exif.Bytes(tagMake)))
		assert.Equal(t, p.Pixels.Width, exif.Find(ifd.ExifDirectory).Sub.Int(tagExifWidth, 0))
	}
}

func TestEveryOrientationIsAppliedOnce(t *testing.T) {
	plainWebP := webpOf(t, quadrants(), true)
	for o := range uprightCorners {
		source := &Picture{Pixels: quadrants(), EXIF: exifWith([]ifd.Order{bigEndian, littleEndian}[o%2], o)}
		webpFile, err := WithMetadata(plainWebP, nil, source.EXIF)
		require.NoError(t, err)
		exif, err := ifd.Parse(exifWith(littleEndian, o))
		require.NoError(t, err)
		tiff := tiffOf(67, 45, fields{tagBits: {8}, tagSamples: {3}, tagPhotometric: {tiffRGB}}, exif.Entries, string(source.Pixels.Pix))
		source.Pixels = source.Pixels.Convert(raster.Format{Channels: 3, Depth: 16})
		for _, file := range [][]byte{encoded(t, source, JPEG), encoded(t, source, PNG), webpFile, tiff} {
			t.Run(fmt.Sprint(Sniff(file), o), func(t *testing.T) { assertUpright(t, decoded(t, file), o) })
		}
	}
}

func TestAVIFTurnsByItsPropertiesAlone(t *testing.T) {
	file, err := WithMetadata(avifOf(t, quadrants()), nil, exifWith(bigEndian, 3))
	require.NoError(t, err)
	const none = 2
	for o, change := range map[orientation][2]byte{
		1: {0, none}, 2: {0, 1}, 3: {2, none}, 4: {0, 0}, 5: {1, 0}, 6: {3, none}, 7: {1, 1}, 8: {1, none},
	} {
		f, err := heif.Parse(file)
		require.NoError(t, err)
		f.Primary.Properties = append(f.Primary.Properties, heif.Property{Type: "irot", Body: change[:1], Essential: true})
		if change[1] != none {
			f.Primary.Properties = append(f.Primary.Properties, heif.Property{Type: "imir", Body: change[1:], Essential: true})
		}
		assertUpright(t, decoded(t, f.Marshal()), o)
	}
}
