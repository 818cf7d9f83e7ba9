package container

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func twoTiles(t *testing.T, h Header) ([]byte, *File) {
	h.Format, h.Width, h.Height, h.TileSide = raster.Grey8, 64, 1, 32
	var data bytes.Buffer
	w, err := NewWriter(&data, &h)
	require.NoError(t, err)
	_, err = w.Frame(true, 0, [][]byte{{1, 2}, {3, 4}})
	require.NoError(t, err)
	f, err := Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	require.NoError(t, err)
	require.Equal(t, h, f.Header)
	return data.Bytes(), f
}

func TestOnlyWhatIsNewNeedsVersion2(t *testing.T) {
	for version, headers := range map[byte][]Header{1: {{}, {Method: 6}}, 2: {{Tools: 300}, {BlockHeight: 4}, {Method: 7}}} {
		for _, h := range headers {
			data, _ := twoTiles(t, h)
			require.Equal(t, version, data[len(Signature)])
			data[len(Signature)] ^= 3
			_, err := Open(bytes.NewReader(data), int64(len(data)))
			require.Error(t, err, "the other version")
		}
	}
}

func TestVersion2NoticesSwappedTiles(t *testing.T) {
	data, f := twoTiles(t, Header{Tools: 1})
	tiles, err := f.Tiles(0)
	require.NoError(t, err)
	_, err = f.ReadTile(1, tiles[1], "the tile")
	require.NoError(t, err)

	first, second := tiles[0].Offset, tiles[1].Offset
	copy(data[first:], slices.Concat(data[second:], data[first:second]))
	_, err = f.ReadTile(1, tiles[1], "the tile")
	require.ErrorIs(t, err, ErrDamaged)
}
