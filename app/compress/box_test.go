package compress

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseBox(t *testing.T) {
	for text, want := range map[string]image.Point{
		"1600x1200": {1600, 1200}, "16 × 9": {16, 9}, "800X": {800, 0}, "x600": {0, 600}, "50": {50, 50},
	} {
		got, err := ParseBox(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "x", "0x5", "-5x5", "5 5", "50%", "1x2x3", "99999999999"} {
		_, err := ParseBox(text)
		assert.Error(t, err, text)
	}
}
