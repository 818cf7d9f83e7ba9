package bitflip

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func soundFile(t *testing.T, width int, format raster.Format, m codec.Method) Sound {
	var data bytes.Buffer
	require.NoError(t, codec.Encode(&data, rastertest.Photo(width, 24, format), &codec.Options{Method: m, Quality: 90}))
	file, err := codec.Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	require.NoError(t, err)
	decoded, _, err := file.Decode(t.Context(), nil)
	require.NoError(t, err)
	return Sound{data.Bytes(), file, raster.From(decoded)}
}

func try(t *testing.T, s Sound, bits ...int64) *Outcome {
	o, err := s.Try(t.Context(), bits, func(float64) {})
	require.NoError(t, err)
	return o
}

func TestAFirstBitHarmsTheRestOfItsRowButKeepsThePlace(t *testing.T) {
	s := soundFile(t, 300, raster.RGB8, codec.NRP)
	detail, err := s.File.Detail(image.Pt(200, 8), 0)
	require.NoError(t, err)
	require.Equal(t, inspect.StepFirstBits, detail.Decoding[1].Kind)
	before := bytes.Clone(s.Data)
	o := try(t, s, detail.Decoding[1].Span.Offset)
	require.Equal(t, before, s.Data)
	require.True(t, o.Noticed)
	require.Empty(t, o.Slips)
	require.Zero(t, o.Tiles)
	require.Len(t, o.Harmed, 7, "DC carries the error to the tile's edge")
	require.Equal(t, detail.Rect, o.Harmed[0])
}

func TestAWrongPlaneCountLosesThePlaceAndKeepsWhatCameBefore(t *testing.T) {
	s := soundFile(t, 300, raster.RGB8, codec.NRP)
	detail, err := s.File.Detail(image.Pt(200, 8), 0)
	require.NoError(t, err)
	o := try(t, s, detail.Span.Offset)
	require.Len(t, o.Slips, 1)
	require.Equal(t, detail.Block, o.Slips[0].Block)
	require.Equal(t, Stopped, o.Slips[0].Ending)
	require.Equal(t, 1, o.Tiles)
	require.Len(t, o.Harmed, 7+32)
}

func TestWeightedShowsWhatItMisread(t *testing.T) {
	s := soundFile(t, 200, raster.RGB8, codec.Weighted)
	detail, err := s.File.Detail(image.Pt(110, 8), 0)
	require.NoError(t, err)
	o := try(t, s, detail.Span.Offset+1)
	require.Equal(t, RanOn, o.Slips[0].Ending)
	require.Zero(t, changedPixels(s.Decoded, o.Picture, image.Rect(0, 0, 16, 24)))
	require.Positive(t, changedPixels(s.Decoded, o.Picture, image.Rect(180, 0, 200, 24)))
}

func TestAChecksumChangesNothingAndTheSignatureEverything(t *testing.T) {
	s := soundFile(t, 40, raster.RGB8, codec.AOP)
	o := try(t, s, int64(8*len(s.Data)-1))
	require.True(t, o.Noticed)
	require.Zero(t, o.Pixels)
	require.ErrorIs(t, try(t, s, 9).Refusal, codec.ErrUnsupported)
	require.False(t, try(t, s, 200, 200).Noticed)
}

func TestAnyBitOfAnyMethodHasAnOutcome(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, m := range []codec.Method{codec.Weighted, codec.NRP, codec.AOP, codec.Lossless, codec.Polyadic, codec.Weighted} {
		s := soundFile(t, 40, raster.Format{Channels: 4 - i%4, Depth: 8}, m)
		for bit := range int64(300) {
			if bit >= 200 { // past the header
				bit = random.Int64N(int64(8 * len(s.Data)))
			}
			if o := try(t, s, bit); o.Refusal == nil {
				require.Equal(t, s.Decoded.Bounds(), o.Picture.Bounds())
				require.Equal(t, o.Pixels > 0, len(o.Harmed) > 0, "%s, bit %d", m, bit)
			}
		}
	}
}
