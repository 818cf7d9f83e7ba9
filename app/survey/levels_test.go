package survey

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

func TestGroupingByFrequencyKeepsEveryCoefficient(t *testing.T) {
	count := func(m *raster.Image) map[uint16]int {
		counts := map[uint16]int{}
		for i := range m.Width * m.Height {
			counts[m.Sample(i%m.Width, i/m.Width, 0)]++
		}
		return counts
	}
	for _, o := range []codec.Options{{}, {BlockSize: 4}, {Method: codec.NRP}, {Method: codec.AOP, BlockSize: 16, BlockHeight: 4}} {
		s := open(t, surveytest.Encode(t, surveytest.Picture(128, 64, raster.RGB8), o))
		grouped := must(s.LevelMap(t.Context(), Source{ByFrequency: true}))
		assert.Equal(t, count(must(s.LevelMap(t.Context(), Source{}))), count(grouped), o)
		if o.Method == codec.Weighted {
			continue
		}
		across, down := s.Bands()
		for _, at := range []image.Point{{1, 1}, {17, 2}, {34, 19}} {
			u, x := across.Locate(at.X)
			v, y := down.Locate(at.Y)
			block := must(s.Block(image.Pt(x, y), 0))
			level := block.Coefficients[v*block.Size().X+u]
			assert.EqualValues(t, max(level, -level), grouped.Sample(at.X, at.Y, 0)&^(1<<SignBit))
		}
	}
}

func TestBandsLocateTheirOwnPlaces(t *testing.T) {
	for _, b := range []Bands{{8, 603}, {32, 5}, {4, 4}} {
		for place := range b.Length {
			band, _ := b.Locate(place)
			require.True(t, b.Start(band) <= place && place < b.Start(band+1), "%v at %d", b, place)
		}
	}
}

func TestTheShowcaseIsNeverAnEmptyBlock(t *testing.T) {
	m := surveytest.Picture(1200, 40, raster.RGB8)
	for _, method := range []codec.Method{codec.Weighted, codec.NRP, codec.Lossless} {
		s := open(t, surveytest.Encode(t, m, codec.Options{Method: method}))
		for _, area := range []image.Rectangle{m.Bounds(), image.Rect(1100, 8, 1150, 30)} { // the second has one colour
			block := must(s.Block(must(s.Showcase(t.Context(), area, 0)), 0))
			assert.GreaterOrEqual(t, block.Bits, 4.0, method)
			assert.True(t, !block.Transform || block.Planes > 0, method)
		}
	}
}

func TestPathsAreTheRunsOfEachBlock(t *testing.T) {
	s := open(t, surveytest.Encode(t, surveytest.Picture(48, 16, raster.RGB8), codec.Options{Method: codec.NRP}))
	visited := 0
	s.EachPath(image.Rect(4, 4, 44, 6), Source{}, 1, func(path Path) {
		var want []int
		block := must(s.Block(path.Rect.Min, 0))
		for _, run := range block.Runs() {
			if run.Plane == 1 {
				want = append(want, run.Length)
			}
		}
		assert.Equal(t, want, path.Lengths)
		visited++
	})
	assert.Equal(t, 6, visited)

	perBlock, _, err := s.Runs(t.Context(), Source{}, AllPlanes, nil)
	require.NoError(t, err)
	assert.InDelta(t, perBlock.At(image.Point{})/64, must(perBlock.PerPixel(t.Context())).At(image.Point{}), 1e-9)
}

func TestClassesShareOutThePictureAndItsBits(t *testing.T) {
	s := open(t, surveytest.Encode(t, surveytest.Picture(600, 45, raster.RGB8), codec.Options{}))
	m := must(s.Classify(t.Context(), 1, func(b inspect.Block, _ bool) Class { return Class(b.Rect.Dy()) }, nil))
	var sum Share
	for _, share := range m.Shares[1:] {
		sum.Pixels, sum.Bits = sum.Pixels+share.Pixels, sum.Bits+share.Bits
	}
	assert.EqualValues(t, 600*45, sum.Pixels)
	bits := 0.0
	for block := range s.BlocksIn(s.decoded.Bounds(), 1) {
		bits += block.Bits
	}
	assert.InDelta(t, bits, sum.Bits, 1e-6)
	assert.EqualValues(t, must(s.Block(image.Pt(30, 30), 1)).Rect.Dy(), m.Classes.Sample(30, 30, 0))
}

func TestPredictionAndResidualAddUpToThePicture(t *testing.T) {
	m := raster.New(600, 20, raster.Grey8)
	for i := range m.Pix {
		m.Pix[i] = byte(90 + i%600/8 + i*i%11)
	}
	s := open(t, surveytest.Encode(t, m, codec.Options{Quality: 95, BlockSize: 8}))
	prediction, residual := must(s.Prediction(t.Context(), nil)), must(s.Residual(t.Context(), 1, nil))
	for i, level := range m.Pix {
		require.InDelta(t, int(level), int(prediction.Pix[i])+int(residual.Pix[i])-midGrey, 10)
	}
}
