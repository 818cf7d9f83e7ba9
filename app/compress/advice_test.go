package compress

import (
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/jpeg/jpegtest"
)

func TestTheMethodJPEGIsAdvisedOnlyWhereItTakesTheSettings(t *testing.T) {
	source, err := picture.Decode(t.Context(), jpegtest.Plain(t, 32, 24))
	require.NoError(t, err)
	for i, s := range []Settings{{}, {Box: image.Pt(16, 16)}, {StripGPS: true}} {
		s.Options.Method = codec.Lossless
		_, report, err := Encode(t.Context(), source, s, nil)
		require.NoError(t, err)
		assert.Equal(t, i == 0, slices.Contains(report.Notes, picture.JPEGMethodIsSmaller))
	}
}
