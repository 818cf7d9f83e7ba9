package survey

import (
	"image"
	"image/png"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// The lesson of docs/inspect.md quotes these numbers.
func TestTheLessonsBlock(t *testing.T) {
	file := must(os.Open("../../assets/coffee.png"))
	defer func() { assert.NoError(t, file.Close()) }()
	sample := raster.From(must(png.Decode(file)))
	s := open(t, surveytest.Encode(t, sample, codec.Options{Method: codec.NRP}))
	block := must(s.Block(must(s.Showcase(t.Context(), sample.Bounds(), 0)), 0))

	assert.Equal(t, image.Rect(288, 192, 296, 200), block.Rect)
	assert.EqualValues(t, 226, block.Bits)
	assert.InDelta(t, -200, block.Decisions.Transform.Forward(s.file.Samples(sample, block.Block), 8)[8], 0.05)
	assert.EqualValues(t, -16, block.Coefficients[8])
	assert.Equal(t, []int{43, 58, 61, 62}, block.Arrays[0].Bases)
	assert.EqualValues(t, 223080, block.Arrays[0].Words[0])
	assert.EqualValues(t, 32, s.file.Samples(s.decoded, block.Block)[0])
}
