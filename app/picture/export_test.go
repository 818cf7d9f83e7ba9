package picture

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/safefile"
	"nrp-studio/internal/raster"
)

func TestExactFormatsKeepEverySample(t *testing.T) {
	for _, format := range []Format{PNG, TIFF, PAM, PNM, BMP} {
		for i := range 8 {
			source := &Picture{Pixels: noise(40, 30, 1+i%4, 8+i/4*8).View(image.Rect(1, 2, 38, 27)), EXIF: exifWith(littleEndian, 1)}
			if format == BMP && (i < 2 || i > 3) {
				continue
			}
			t.Run(fmt.Sprint(format, source.Pixels.Format), func(t *testing.T) {
				assertPixels(t, source.Pixels, decoded(t, encoded(t, source, format)).Pixels)
			})
		}
	}
}

// A picture of several bands, with areas that suit each filter.
func TestLargePNG(t *testing.T) {
	m := noise(700, 600, 3, 8)
	for i := range m.Pix {
		x, y := i%m.Stride, i/m.Stride
		m.Pix[i] = [...]byte{m.Pix[i] / 8, byte(x * x), byte(y * y), byte(x/7*x/9 + y*y), m.Pix[i]}[y/120]
	}
	assert.True(t, bytes.Equal(m.Pix, decoded(t, encoded(t, &Picture{Pixels: m}, PNG)).Pixels.Pix))
}

func TestExportsCarryMetadata(t *testing.T) {
	source := &Picture{Pixels: quadrants(), Profile: slices.Concat(adobeRGB, make([]byte, 150000)), EXIF: exifWith(bigEndian, 1)}
	for _, format := range []Format{PNG, JPEG, TIFF, BMP} {
		p := decoded(t, encoded(t, source, format))
		assert.True(t, bytes.Equal(source.Profile, p.Profile), format)
		assert.Equal(t, format != BMP, bytes.Contains(p.EXIF, []byte("Camera")), format)
	}
	assert.Equal(t, []Note{ProfileDropped, EXIFDropped}, Losses(source, PPM))
	assert.Empty(t, Losses(source, JPEG))
}

func TestNarrowFormatsSayWhatTheyLose(t *testing.T) {
	source := &Picture{Pixels: pixels(3, 4, 9, 9, 9, 0, 0, 0, 0, 51, 255, 0, 0, 255).Convert(raster.Format{Channels: 4, Depth: 16})}
	assert.Equal(t, []Note{FlattenedOnWhite, ReducedTo8Bits}, Losses(source, JPEG))
	assertShows(t, decoded(t, encoded(t, source, JPEG)), 0, 0, white, 6)
	assert.Equal(t, []Note{FlattenedOnWhite, ReducedToGrey}, Losses(source, PGM))
	assertPixels(t, pixels(3, 1, 255, 204, 76), decoded(t, encoded(t, source, PGM)).Pixels.Convert(raster.Grey8))
}

func TestGreyLooksTheSameInColour(t *testing.T) {
	source := &Picture{Pixels: pixels(1, 1, 128), Profile: linearGrey}
	assert.Equal(t, "P6\n1 1\n255\n\x80\x80\x80", string(encoded(t, source, PPM)))
	assertShows(t, decoded(t, encoded(t, source, BMP)), 0, 0, grey(188), 1)
}

func TestSave(t *testing.T) {
	source, folder := &Picture{Pixels: quadrants()}, t.TempDir()
	for name, want := range map[string]Format{"a.PNG": PNG, "a.b.jpeg": JPEG, "a.jpg": JPEG, "a.tif": TIFF, "a.bmp": BMP, "a.ppm": PNM} {
		path := filepath.Join(folder, name)
		require.NoError(t, Save(t.Context(), path, safefile.NoClobber, source))
		p, err := Load(t.Context(), path)
		require.NoError(t, err)
		assert.Equal(t, want, p.Format)
		assert.ErrorIs(t, Save(t.Context(), path, safefile.NoClobber, source), fs.ErrExist)
	}
	assert.ErrorContains(t, Save(t.Context(), filepath.Join(folder, "a.heic"), safefile.Replace, source), `".heic"`)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, Encode(ctx, io.Discard, source, PNG), context.Canceled)
	_, err := Load(ctx, filepath.Join(folder, "a.jpg"))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestThumbnail(t *testing.T) {
	source := &Picture{Pixels: quadrants()}
	small := source.Thumbnail(16)
	assert.Equal(t, image.Rect(0, 0, 16, 11), small.Bounds())
	assertCorners(t, &Picture{Pixels: small}, corners)
	assertPixels(t, source.Pixels, source.Thumbnail(128))
	assertPixels(t, pixels(1, 2, 188, 128), (&Picture{Pixels: pixels(2, 2, 128, 255, 9, 0), Profile: linearGrey}).Thumbnail(1))
}
