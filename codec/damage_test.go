package codec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// victim is a small file of two tiles, with alpha and metadata.
type victim struct {
	data   []byte
	pixels *raster.Image
	tiles  []container.Extent // with their checksums
}

func newVictim(t *testing.T, m Method) victim {
	side := m.row().tileSide
	picture := raster.New(side+6, 2, raster.Format{Channels: 4, Depth: 8})
	for y := range picture.Height {
		copy(picture.Row(y)[4*(side-6):], samplePicture(12, 2, picture.Format).Row(y))
	}
	v := victim{data: encoded(t, picture, Options{Method: m, Quality: 20, BlockSize: 8, Profile: []byte("icc"), EXIF: []byte("exif")})}
	v.pixels = decoded(t, v.data)
	tiles, err := opened(t, v.data).container.Tiles(0)
	require.NoError(t, err)
	for _, tile := range tiles {
		v.tiles = append(v.tiles, container.Extent{Offset: tile.Offset, Length: tile.Length + 4})
	}
	return v
}

func (v victim) tileAt(offset int) int {
	return slices.IndexFunc(v.tiles, func(e container.Extent) bool { return e.Offset <= int64(offset) && int64(offset) < e.End() })
}

// check requires that data is refused, and that salvage either refuses it or owns up. It returns the refusal and what was lost.
func (v victim) check(t *testing.T, data []byte) (lost []image.Rectangle, refusal error) {
	t.Helper()
	_, refusal = Decode(bytes.NewReader(data))
	require.True(t, errors.Is(refusal, ErrDamaged) || errors.Is(refusal, ErrUnsupported), "got %v", refusal)
	got, damage, err := tryDecode(data, DecodeOptions{Salvage: true})
	if err != nil {
		return nil, refusal
	}
	require.NotEmpty(t, damage)
	want := v.pixels.Clone()
	for _, d := range damage {
		require.ErrorIs(t, d.Err, ErrDamaged)
		if !d.Rect.Empty() {
			lost = append(lost, d.Rect)
			const seam = 4 // a sound tile is not blended with a lost one
			hatch(want.View(d.Rect.Inset(-seam)))
			hatch(got.View(d.Rect.Inset(-seam)))
		}
	}
	require.True(t, bytes.Equal(want.Pix, got.Pix), "salvage changed a sound tile")
	return lost, refusal
}

func TestEveryTruncationIsReported(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		v := newVictim(t, m)
		for size := range v.data {
			lost, refusal := v.check(t, v.data[:size])
			require.ErrorIs(t, refusal, ErrDamaged)
			if tile := v.tileAt(size); tile >= 0 && !m.IsForFrames() {
				require.ErrorContains(t, refusal, fmt.Sprintf("tile %d of 2", tile+1))
			}
			if v.tileAt(size) == 1 {
				require.Len(t, lost, 1, "the first tile is salvaged")
			}
		}
	})
}

func TestAFlippedBitInAnyByteIsReported(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		v := newVictim(t, m)
		for offset := range v.data {
			tile := v.tileAt(offset)
			for bit := range 8 {
				if tile >= 0 && bit != offset%8 { // outside the tiles each bit can send the parser another way
					continue
				}
				data := slices.Clone(v.data)
				data[offset] ^= 1 << bit
				if lost, refusal := v.check(t, data); tile >= 0 {
					require.ErrorContains(t, refusal, fmt.Sprintf("tile %d of 2", tile+1))
					require.Equal(t, []image.Rectangle{opened(t, v.data).container.TileRect(tile)}, lost)
				}
			}
		}
	})
}

func TestTrailingBytesAreReported(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		v := newVictim(t, m)
		lost, refusal := v.check(t, append(v.data, 0))
		require.ErrorIs(t, refusal, ErrDamaged)
		require.Empty(t, lost)
	})
}

func TestSalvageHatchesALostTile(t *testing.T) {
	data := encoded(t, raster.New(300, 40, raster.Format{Channels: 4, Depth: 8}), Options{Method: NRP})
	got, damage, err := tryDecode(data[:len(data)-1], DecodeOptions{Salvage: true})
	require.NoError(t, err)
	require.Equal(t, image.Rect(256, 0, 300, 40), damage[0].Rect)
	require.Equal(t, []byte{0, 0, 0, 0, 0xc0, 0x20, 0xc0, 0xff}, got.Row(0)[4*255:4*257])
	require.Equal(t, []byte{0x20, 0x20, 0x20, 0xff}, got.Row(16)[4*256:4*257])
}

func TestADamagedProfileCostsNoPixels(t *testing.T) {
	v := newVictim(t, NRP)
	data := bytes.Replace(v.data, []byte("icc"), []byte("ICC"), 1)
	_, err := Decode(bytes.NewReader(data))
	require.ErrorContains(t, err, "colour profile")
	got, damage, err := tryDecode(data, DecodeOptions{Salvage: true})
	require.NoError(t, err)
	require.Len(t, damage, 1)
	require.Equal(t, v.pixels, got)
	require.Empty(t, opened(t, data).Info().Profile)
}

func TestWhatALaterVersionMightWrite(t *testing.T) {
	v := newVictim(t, NRP)
	changed := func(offset int, value byte) []byte {
		data := slices.Clone(v.data)
		data[offset] = value
		return resealed(data)
	}
	const version, method = 4, 7
	profile := bytes.Index(v.data, []byte("P\x03icc"))
	for cause, data := range map[string][]byte{
		"version 3": changed(version, 3), "method number 77": changed(method, 77), "chunk 'Q'": changed(profile, 'Q'),
	} {
		_, err := Decode(bytes.NewReader(data))
		require.ErrorIs(t, err, ErrUnsupported)
		require.ErrorContains(t, err, cause)
	}
	require.Equal(t, v.pixels, decoded(t, changed(profile, 'q')), "an optional chunk is skipped")
}
