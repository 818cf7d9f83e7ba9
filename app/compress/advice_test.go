package compress

import (
	"bytes"
	"image"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/jpeg/jpegtest"
)

func TestTheMethodJPEGIsAdvisedOnlyWhereItTakesTheSettings(t *testing.T) {
	source, err := picture.Decode(t.Context(), jpegtest.Plain(t, 256, 192))
	require.NoError(t, err)
	for i, s := range []Settings{{}, {Box: image.Pt(16, 16)}, {StripGPS: true}} {
		s.Options.Method = codec.Lossless
		_, report, err := Encode(t.Context(), source, s, nil)
		require.NoError(t, err)
		assert.Equal(t, i == 0, slices.Contains(report.Notes, picture.JPEGMethodIsSmaller))
	}
}

func TestTheMethodJPEGIsNotAdvisedWhereLosslessBeatsTheSource(t *testing.T) {
	var flat bytes.Buffer
	require.NoError(t, jpeg.Encode(&flat, image.NewGray(image.Rect(0, 0, 256, 256)), nil))
	source, err := picture.Decode(t.Context(), flat.Bytes())
	require.NoError(t, err)
	_, report, err := Encode(t.Context(), source, Settings{Options: codec.Options{Method: codec.Lossless}}, nil)
	require.NoError(t, err)
	assert.NotContains(t, report.Notes, picture.JPEGMethodIsSmaller)
}
