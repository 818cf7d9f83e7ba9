package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
)

func (u *user) setsTarget(kind, value string) {
	u.clicks(kind)
	require.NotNil(u.t, u.window.Canvas().Focused(), "typing would fire shortcuts")
	test.Type(u.window.Canvas().Focused(), value)
	u.Settle()
}

func TestChoosingATargetSendsTypingToItsField(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.setsTarget("Target PSNR", "30")
	assert.InDelta(t, 30, u.state().Settings.Target.PSNR, 0)
	u.setsTarget("Target .nrp size", "15 KB")
	assert.EqualValues(t, 15000, u.state().Settings.Target.Bytes)
	u.setsTarget("Target .nrp size", "1,5 кБ")
	assert.EqualValues(t, 1500, u.state().Settings.Target.Bytes)
}

func TestActiveTargetIsInSightAndLeavesNoQualityBehind(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(64, 64)))
	u.chooses("Save as .nrp…", "a.nrp")
	u.setsTarget("Target .nrp size", "200")
	u.window.Canvas().Unfocus()
	u.presses(fyne.KeyW)
	assert.Zero(t, u.app.Preferences().Int("quality"), "the next start has the user's own quality")

	u.opens(u.path("a.nrp"))
	u.chooses("Attach original…", "a.png")
	u.opens(u.write("b.png", photo(64, 64)))
	require.EqualValues(t, 200, u.state().Settings.Target.Bytes)
	assert.Contains(t, u.reads(), "Sizes the .nrp.")

	inSight[textBox](u)[0].SetText("")
	u.Settle()
	assert.Equal(t, codec.DefaultQuality, u.state().Result.Options.Quality)
}

func TestFoldedSettingIsNamedUnlessItIsTheDefault(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.clicks("More settings")
	u.clicks("Fast")
	u.clicks("More settings")
	assert.Contains(t, u.reads(), "Effort: Fast")
}
