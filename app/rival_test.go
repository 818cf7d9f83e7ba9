package app

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/peers"
	"nrp-studio/internal/raster"
)

func TestAPeerIsNotChargedForItsHeadersOnAPart(t *testing.T) {
	s, loop := start(t, documentOf(raster.New(128, 128, raster.RGB8)))
	loop.Settle()
	rival, err := s.State().MatchPeer(t.Context(), peers.JPEG, image.Rect(0, 0, 32, 32), nil)
	require.NoError(t, err)
	assert.InEpsilon(t, len(rival.Data), rival.OurBytes, 0.1, "a flat part is all headers")
}
