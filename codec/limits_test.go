package codec

import (
	"bytes"
	"image"
	"io"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// forge writes a file whose checksums hold, from a header's size and any tiles.
func forge(t *testing.T, m Method, claim raster.Image, tiles func(count int) [][]byte) []byte {
	t.Helper()
	o, err := (&Options{Method: m}).Resolve()
	require.NoError(t, err)
	var file bytes.Buffer
	header := o.header(&claim)
	w, err := container.NewWriter(&file, &header)
	require.NoError(t, err)
	_, err = w.Frame(true, 0, tiles(header.TileCount()))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.Bytes()
}

func flatTile(t *testing.T, m Method, f raster.Format) []byte {
	o, err := (&Options{Method: m}).Resolve()
	require.NoError(t, err)
	return m.tileCoder(f).EncodeTile(nil, raster.New(m.row().tileSide, m.row().tileSide, f), o.params())
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestSizesBeyondTheLimitsAreRefused(t *testing.T) {
	for _, size := range []image.Point{{X: MaxSide + 1, Y: 1}, {X: 1, Y: MaxSide + 1}, {X: 1 << 14, Y: 1<<14 + 1}, {X: 1 << 30, Y: 1 << 30}} {
		claim := raster.Image{Format: raster.RGB8, Width: size.X, Height: size.Y}
		require.ErrorIs(t, Encode(io.Discard, &claim, nil), ErrTooLarge)
		data := forge(t, Weighted, claim, func(int) [][]byte { return nil })
		_, err := Decode(bytes.NewReader(data))
		require.ErrorIs(t, err, ErrTooLarge)
		_, err = DecodeConfig(bytes.NewReader(data))
		require.ErrorIs(t, err, ErrTooLarge)
	}
	require.Equal(t, MaxSide, decoded(t, encoded(t, raster.New(MaxSide, 1, raster.Grey8), Options{Method: NRP})).Width)
}

func TestAClaimThatTheBytesCannotHoldIsRefusedCheaply(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	claim := raster.Image{Format: raster.RGB8, Width: 1 << 14, Height: 1 << 14}
	eachMethod(t, func(t *testing.T, m Method) {
		sound := flatTile(t, m, claim.Format)
		whole := forge(t, m, claim, func(count int) [][]byte { return slices.Repeat([][]byte{sound}, count) })
		tiles, err := opened(t, whole).container.Tiles(0)
		require.NoError(t, err)
		for name, data := range map[string][]byte{
			"one tile":       forge(t, m, claim, func(int) [][]byte { return [][]byte{sound} }),
			"empty tiles":    forge(t, m, claim, func(count int) [][]byte { return make([][]byte, count) }),
			"nonsense":       forge(t, m, claim, func(count int) [][]byte { return slices.Repeat([][]byte{[]byte("abc")}, count) }),
			"one sound tile": forge(t, m, claim, func(count int) [][]byte { return append([][]byte{sound}, make([][]byte, count-1)...) }),
			"truncated":      whole[:tiles[1].Offset],
			"a quarter":      whole[:tiles[len(tiles)/4].Offset],
		} {
			for _, salvage := range []bool{false, true} {
				allocated := allocatedBy(func() { _, _, err = tryDecode(data, DecodeOptions{Salvage: salvage}) })
				require.ErrorIs(t, err, ErrDamaged, name)
				require.Less(t, allocated, uint64(100e6), "%s, salvage %t", name, salvage)
			}
		}
	})
}

func TestAHugeFlatPictureIsStillBelieved(t *testing.T) {
	flat := raster.New(4200, 4100, raster.RGB8)
	data := encoded(t, flat, Options{Method: Lossless})
	require.Greater(t, len(flat.Pix), trustedBytes+trustedRatio*len(data))
	require.True(t, bytes.Equal(flat.Pix, decoded(t, data).Pix))
	_, damage, err := tryDecode(data[:len(data)-1], DecodeOptions{Salvage: true})
	require.NoError(t, err)
	require.Len(t, damage, 1)
}

func TestTheContainerCostsASmallPictureLittle(t *testing.T) {
	data := encoded(t, samplePicture(500, 500, raster.RGB8), Options{})
	tiles, err := opened(t, data).Tiles()
	require.NoError(t, err)
	require.LessOrEqual(t, len(data)-int(tiles[0].Bits)/8, 36)
}
