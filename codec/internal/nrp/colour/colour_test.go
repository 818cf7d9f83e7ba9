package colour

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func TestSplitIsReversible(t *testing.T) {
	for _, format := range []raster.Format{raster.Grey8, raster.RGB8} {
		want, got, block := raster.New(29, 15, format), raster.New(29, 15, format), NewBlock(32*16)
		_, _ = rand.NewChaCha8([32]byte{}).Read(want.Pix)
		block.Split(want, image.Rect(0, 0, 32, 16))
		block.Join(got, image.Rect(0, 0, 32, 16))
		require.Equal(t, want, got)
	}
}

func TestEdgesRepeat(t *testing.T) {
	tile, block := raster.New(2, 1, raster.RGB8), NewBlock(16)
	copy(tile.Pix, []byte{0, 0, 0, 200, 60, 51})
	block.Split(tile, image.Rect(0, 0, 4, 4))
	require.Equal(t, []int64{92 - middle, 140, -9}, []int64{block[0][15], block[1][15], block[2][15]})
}
