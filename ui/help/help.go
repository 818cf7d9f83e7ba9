// Package help is the page that explains the pipeline and lists the shortcuts.
package help

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
)

// Shortcut is a key, or several, with what it does.
type Shortcut struct{ Keys, Does string }

// Group is one column of shortcuts.
type Group struct {
	Title     string
	Shortcuts []Shortcut
}

const (
	width       = 1240
	mostColumns = 4 // further groups go under the last
	margin      = 20
	cardPadding = 10
)

// NewWindow returns the page in a window of its own, which Escape closes.
func NewWindow(app fyne.App, groups []Group) fyne.Window {
	columns := container.NewHBox()
	for i, group := range groups {
		if i > 0 && i < mostColumns {
			columns.Add(layout.NewSpacer())
		}
		if i < mostColumns {
			columns.Add(kit.Column(12))
		}
		columns.Objects[len(columns.Objects)-1].(*fyne.Container).Add(shortcutColumn(group))
	}
	page := kit.Inset(margin, margin, kit.Column(12,
		title(lang.L("From pixels to a file")),
		stages(),
		kit.NewParagraph(lang.L("The exact methods, lossless and polyadic, skip stages 2 and 3 and code the pixels themselves. "+
			"The methods for frames code what changed since the frame before. Click a block of any picture to follow its way."),
			width-2*margin),
		widget.NewSeparator(),
		columns))
	page.Resize(fyne.NewSize(width, 0)) // its height depends on where the lines break
	window := app.NewWindow(lang.L("Help"))
	window.SetPadded(false)
	window.SetContent(container.NewVScroll(page))
	window.Resize(fyne.NewSize(width, page.MinSize().Height))
	window.CenterOnScreen()
	window.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyEscape {
			window.Close()
		}
	})
	return window
}

func title(text string) *kit.Text {
	t := kit.NewHeading(text)
	t.SizeName = theme.SizeNameSubHeadingText
	return t
}

func stages() fyne.CanvasObject {
	texts := [][2]string{
		{lang.L("Colour"), lang.L("Red, green and blue become brightness, Y, and two colour differences, U and V. " +
			"The eye needs less of those two.")},
		{lang.L("Transform"), lang.L("The picture is cut into squares of the Block size. " +
			"A cosine transform gathers each square into a few large coefficients.")},
		{lang.L("Quantise"), lang.L("Coefficients are divided by a step and rounded. " +
			"The Quality factor sets the step. Only this stage loses anything.")},
		{lang.L("Bit planes"), lang.L("The binary digits of the coefficients form a stack of planes, and their signs one more. " +
			"The upper planes are nearly empty.")},
		{lang.L("Runs"), lang.L("nrp and aop read each plane along its diagonals and count runs of equal bits. " +
			"weighted predicts each bit from its neighbours.")},
		{lang.L("Words"), lang.L("Runs or bits become the digits of numbers of the Word length. " +
			"In weighted, a likely digit takes less of its word.")},
	}
	row := container.NewGridWithColumns(len(texts))
	inner := (width-2*margin)/float32(len(texts)) - 2*cardPadding - theme.Padding()
	for i, text := range texts {
		name := kit.NewHeading(fmt.Sprintf("%d  %s", i+1, text[0]))
		name.Colour = theme.ColorNamePrimary
		card := kit.NewSurface(kit.ColourPanel)
		card.Radius = 6
		row.Add(container.NewStack(card, kit.Inset(cardPadding, cardPadding, kit.Column(4, name, kit.NewParagraph(text[1], inner)))))
	}
	return row
}

func shortcutColumn(group Group) fyne.CanvasObject {
	var keysWidth float32
	for _, shortcut := range group.Shortcuts {
		keysWidth = max(keysWidth, kit.NewHeading(shortcut.Keys).MinSize().Width)
	}
	column := kit.Column(5, title(group.Title))
	for _, shortcut := range group.Shortcuts {
		keys := kit.Sized(keysWidth+12, kit.NewHeading(shortcut.Keys))
		column.Add(kit.Frame(kit.Edges{Left: keys}, kit.NewText(shortcut.Does)))
	}
	return column
}
