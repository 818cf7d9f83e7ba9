package wording

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/ui/language"
)

func TestALineIsInOneLanguage(t *testing.T) {
	damaged := fmt.Errorf("%w: it is cut short", picture.ErrDamaged)
	require.NoError(t, language.Use(language.Ukrainian))
	for detail, err := range map[string]error{"cut short": damaged, "lossless jpeg": &picture.UnsupportedError{Kind: "lossless JPEG"}} {
		assert.NotRegexp(t, `[a-z]`, Cause(err))
		assert.Contains(t, strings.ToLower(Error(err)), detail)
	}
	assert.Contains(t, Cause(fmt.Errorf("%w: 3x4", metrics.ErrSize)), "3x4")
	for _, peer := range peers.All {
		assert.NotRegexp(t, `own|built|with|method|speed`, Encoder(peer.Encoder()))
	}

	require.NoError(t, language.Use(language.English))
	assert.Equal(t, "The file is damaged: it is cut short.", Error(damaged))
}
