package view

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/kit"
)

// NeedsOriginal returns what covers a view that has nothing to show for a .nrp file alone. It starts hidden.
func NeedsOriginal() fyne.CanvasObject {
	text := kit.NewText(lang.L("This view needs the picture that the file was made from: File › Attach original."))
	text.Colour = kit.ColourMuted
	cover := kit.On(kit.ColourBackdrop, container.NewCenter(text))
	cover.Hide()
	return cover
}
