package app

import (
	"image"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/compress"
	"nrp-studio/codec"
	"nrp-studio/internal/rastertest"
)

func TestALargeOriginalIsJudgedByItsSample(t *testing.T) {
	both, folder := waves(1500, 1240), t.TempDir()
	right, shifted := both.View(image.Rect(0, 0, 1500, 1200)), both.View(image.Rect(0, 40, 1500, 1240))
	rastertest.WritePNG(t, filepath.Join(folder, "right.png"), right)
	rastertest.WritePNG(t, filepath.Join(folder, "shifted.png"), shifted)
	settings := SettingsOf(codec.Options{Quality: 20, Effort: codec.EffortFast}, false)
	data, _, err := compress.Encode(t.Context(), documentOf(right).Source, settings, nil)
	require.NoError(t, err)
	opened, err := OpenBytes(t.Context(), "a.nrp", data)
	require.NoError(t, err)
	for name, wrong := range map[string]bool{"right.png": false, "shifted.png": true} {
		d, err := opened.WithOriginal(t.Context(), filepath.Join(folder, name))
		require.NoError(t, err)
		assert.Equal(t, wrong, d.WrongOriginal, name)
	}
}
