package ui

import (
	"fmt"
	"image"
	"image/draw"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
)

// selectedPlanes is the number of bit planes of the selected block.
func (u *user) selectedPlanes() int {
	u.t.Helper()
	at, selected := u.still.Context().Selection.At()
	require.True(u.t, selected)
	block, err := u.state().Result.Survey.Block(at, 0)
	require.NoError(u.t, err)
	return block.Planes
}

func TestThePapersMethodIsOneClickAwayAndOpensABlockThatIsNotEmpty(t *testing.T) {
	u, m := newUser(t), photo(160, 96)
	draw.Draw(m, image.Rect(30, 16, 130, 80), image.White, image.Point{}, draw.Src)
	u.opens(u.write("a.png", m))
	assert.Contains(t, u.reads(), "Click the picture")
	u.presses(keys.MuchLess, keys.NextWordLength)
	before := u.state().Settings

	u.clicks("See the papers' method")
	assert.Equal(t, codec.NRP, u.state().Result.Options.Method)
	assert.Equal(t, 65, u.state().Result.Options.Quality)
	assert.Positive(t, u.selectedPlanes())
	assert.Equal(t, codec.Weighted, settings.Recall(fyne.CurrentApp().Preferences()).Options.Method, "the next start is as before")
	assert.Contains(t, u.reads(), "Longer tends to cost more")

	u.handleKey(keys.Explain)
	assert.Contains(t, u.reads(), "The panel follows")
	u.handleKey(fyne.KeyEscape)

	u.presses(fyne.KeyEscape, keys.Fit, fyne.KeyReturn)
	assert.Positive(t, u.selectedPlanes())

	u.clicks("Back to my settings")
	assert.Equal(t, before, u.state().Settings)
	assert.Contains(t, u.reads(), "Longer wastes a little less")
}

func TestEveryViewExplainsItselfAndNamesTheChannels(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(24, 16)))
	for i := range u.still.Tabs().(*kit.Choice).Options() {
		u.handleKey(fyne.KeyName(fmt.Sprint(i + 1)))
		inTheWindow := u.reads()
		u.handleKey(keys.Explain)
		require.True(t, u.covered())
		sentence, more, _ := strings.Cut(u.reads(), "\n\n")
		assert.NotEmpty(t, sentence)
		assert.Contains(t, inTheWindow, sentence)
		assert.Contains(t, more, "Y (brightness)")
		u.handleKey(fyne.KeyEscape)
	}
	u.Settle()
}
