package codec

import (
	"image"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

func requireCover(t testing.TB, parts []inspect.Chunk, whole inspect.Span) {
	t.Helper()
	next := whole.Offset
	for _, part := range parts {
		require.Equal(t, next, part.Span.Offset, part.Name)
		require.Equal(t, part.Kind == inspect.ChunkTile || part.Kind == inspect.ChunkFrame, part.Number > 0, part.Name)
		if next += part.Span.Length; len(part.Children) > 0 {
			requireCover(t, part.Children, part.Span)
		}
	}
	require.Equal(t, whole.Offset+whole.Length, next)
}

func surveyBits(survey *inspect.Tile) float64 {
	bits := survey.Shared.Total()
	for _, cost := range survey.Costs {
		bits += cost.Total()
	}
	return bits
}

func fieldAt(data []byte, offset int64, width int) uint64 {
	all := new(big.Int).SetBytes(data)
	all.Rsh(all, uint(8*len(data)-int(offset)-width))
	return all.Mod(all, new(big.Int).Lsh(big.NewInt(1), uint(width))).Uint64()
}

func TestLayoutAndCostsCoverTheFile(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		for channels := 1; channels <= 4; channels++ {
			picture := samplePicture(m.row().tileSide+21, 13, raster.Format{Channels: channels, Depth: 8})
			data := encoded(t, picture, Options{Method: m, BlockSize: 8, EXIF: []byte("exif")})
			file := opened(t, data)
			requireCover(t, file.Layout(), inspect.Span{Length: 8 * int64(len(data))})
			require.Equal(t, inspect.ChunkEXIF, file.Layout()[2].Kind)
			tiles, err := file.Tiles()
			require.NoError(t, err)
			require.Len(t, tiles, 2)
			for i, tile := range tiles {
				survey, err := file.Survey(i)
				require.NoError(t, err)
				require.Equal(t, tile.Rect, survey.Rect)
				require.InDelta(t, tile.Bits, surveyBits(survey), 1e-6)
				for _, block := range survey.Blocks {
					require.True(t, block.Rect.Min.In(tile.Rect))
					require.GreaterOrEqual(t, block.Span.Offset, tile.Span.Offset)
					require.LessOrEqual(t, block.Span.Offset+block.Span.Length, tile.Span.Offset+tile.Span.Length)
				}
			}
		}
	})
}

func TestDetailShowsTheWordsThatAreInTheFile(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		at := image.Pt(m.row().tileSide+10, 9)
		data := encoded(t, samplePicture(at.X+11, 13, raster.Format{Channels: 4, Depth: 8}), Options{Method: m})
		for channel := range 4 {
			detail, err := opened(t, data).Detail(at, channel)
			require.NoError(t, err)
			require.True(t, at.In(detail.Rect))
			require.NotZero(t, len(detail.Arrays)+len(detail.Words))
			for _, array := range detail.Arrays {
				for i, word := range array.Words {
					require.Equal(t, word, fieldAt(data, array.Offset+int64(i*array.WordBits), array.WordBits))
				}
			}
			for _, word := range detail.Words {
				require.Equal(t, word.Value, fieldAt(data, word.Span.Offset, int(word.Span.Length)))
			}
		}
	})
}

func TestDetailPricesABlockAsThePapersCodeIt(t *testing.T) {
	details := map[Method]*inspect.Detail{}
	for _, m := range []Method{Weighted, NRP, AOP} {
		detail, err := opened(t, encoded(t, samplePicture(40, 40, raster.RGB8), Options{Method: m})).Detail(image.Pt(20, 20), 1)
		require.NoError(t, err)
		details[m] = detail
	}
	require.EqualValues(t, details[NRP].Bits, details[AOP].NRPBits)
	require.EqualValues(t, details[AOP].Bits, details[NRP].AOPBits)
	require.Positive(t, details[Weighted].NRPBits)
}

func TestInspectingOutsideThePictureFails(t *testing.T) {
	file := opened(t, encoded(t, samplePicture(5, 5, raster.Grey8), Options{Method: NRP}))
	_, err := file.Detail(image.Pt(5, 0), 0)
	require.ErrorContains(t, err, "outside")
	_, err = file.Detail(image.Pt(0, 0), 1)
	require.ErrorContains(t, err, "no channel 1")
	_, err = file.Survey(1)
	require.ErrorContains(t, err, "no tile 1")
}

func TestDroppingMorePlanesLosesMore(t *testing.T) {
	picture := samplePicture(64, 64, raster.RGB8)
	for _, m := range []Method{Weighted, NRP, AOP} {
		data, miss := encoded(t, picture, Options{Method: m, Quality: 95}), 0.0
		for _, planes := range []uint32{0, 0b1, 0b111, 0xffff} {
			got, _, err := tryDecode(data, DecodeOptions{DropPlanes: planes})
			require.NoError(t, err)
			require.Greater(t, meanSquaredError(picture, got), miss, "%s, planes %b", m, planes)
			miss = meanSquaredError(picture, got)
		}
	}
}
