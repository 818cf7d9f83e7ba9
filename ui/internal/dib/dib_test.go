package dib

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func pixelsOf(t *testing.T, bitmap []byte) []byte {
	t.Helper()
	p, err := picture.Decode(t.Context(), File(bitmap))
	require.NoError(t, err)
	return p.Pixels.Clone().Pix
}

func TestPixelsComeBack(t *testing.T) {
	for _, format := range []raster.Format{raster.RGB8, {Channels: 4, Depth: 8}} {
		m := rastertest.Photo(13, 7, format)
		var png bytes.Buffer
		require.NoError(t, picture.Encode(t.Context(), &png, &picture.Picture{Pixels: m}, picture.PNG))
		bitmap, err := From(t.Context(), png.Bytes())
		require.NoError(t, err)
		assert.Equal(t, m.Pix, pixelsOf(t, bitmap))
		if m.HasAlpha() {
			assert.Equal(t, m.Pix, pixelsOf(t, slices.Concat(bitmap[:124], bitmap[40:52], bitmap[124:])), "with the masks repeated")
		}
	}
}

// screenshot is one pixel as Print Screen leaves it: 32 bits with masks, and no alpha in the fourth byte.
func screenshot() []byte {
	bitmap, _ := binary.Append(nil, binary.LittleEndian, []uint32{40, 1, 1, 32<<16 | 1, 3, 4, 0, 0, 0, 0, 0xff0000, 0xff00, 0xff, 0x010203})
	return bitmap
}

func TestAScreenshotIsOpaque(t *testing.T) {
	assert.Equal(t, []byte{1, 2, 3}, pixelsOf(t, screenshot()))
}

func FuzzFile(f *testing.F) {
	f.Add(screenshot())
	f.Fuzz(func(t *testing.T, bitmap []byte) {
		if file := File(bitmap); file != nil {
			assert.Equal(t, bitmap, file[fileHeaderBytes:])
		}
	})
}
