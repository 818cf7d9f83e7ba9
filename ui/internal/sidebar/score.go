package sidebar

import (
	"fyne.io/fyne/v2"

	"nrp-studio/ui/kit"
)

// AddMeaning adds the line under a SSIMULACRA 2 score that gives it in words.
func AddMeaning(column *fyne.Container) *kit.Text {
	meaning := kit.NewCaption("").With(kit.Shorten)
	meaning.Alignment = fyne.TextAlignTrailing
	column.Add(meaning)
	return meaning
}
