package settings

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"

	"nrp-studio/app/compress"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/ui/kit"
)

func TestThePapersBlockOptionsShowForTheirMethodsAndAreRemembered(t *testing.T) {
	preferences := test.NewTempApp(t).Preferences()
	p := NewPanel(preferences, func(compress.Settings) {})
	p.Adopt(compress.Settings{Options: codec.Options{Method: codec.NRP, BlockSize: 16, BlockHeight: 4}, Target: search.Target{Bytes: 9000}})
	check, _ := p.newNoQuantise().object.(*kit.Check)
	test.Tap(check)

	assert.False(t, p.Settings().Target.IsSet(), "there is no quality left to search for")
	assert.False(t, p.qualityField.Visible())
	assert.Contains(t, p.more.summary.Text, "16×4")
	assert.Contains(t, p.more.summary.Text, "No quantisation")
	recalled := Recall(preferences).Options
	assert.True(t, recalled.NoQuantise)
	assert.Equal(t, 4, recalled.BlockHeight)

	p.setMethod(slices.Index(codec.StillMethods(), codec.Weighted))
	assert.True(t, p.qualityField.Visible())
	assert.Empty(t, p.more.summary.Text)
}
