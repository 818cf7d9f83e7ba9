// Package help is the page that explains the pipeline and lists the shortcuts.
package help

import (
	"cmp"
	"fmt"
	"slices"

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
	fullWidth   = 1240
	leastCard   = 180
	margin      = 20
	cardPadding = 10
)

// NewWindow returns the page in a window of its own, which Escape closes.
func NewWindow(app fyne.App, groups []Group) fyne.Window {
	return NewWindowWithin(app, groups, fyne.NewSquareSize(fullWidth))
}

// NewWindowWithin is NewWindow for a screen that has only so much room.
func NewWindowWithin(app fyne.App, groups []Group, room fyne.Size) fyne.Window {
	width := min(fullWidth, room.Width)
	page := kit.Inset(margin, margin, kit.Column(12,
		title(lang.L("From pixels to a file")),
		stages(width),
		kit.NewParagraph(lang.L("The exact methods, lossless and polyadic, skip stages 2 and 3 and code the pixels themselves. "+
			"The methods for frames code what changed since the frame before. Click a block of any picture to follow its way."),
			width-2*margin),
		title(lang.L("How close to the original? Higher is better")),
		scores(width),
		widget.NewSeparator(),
		shortcuts(groups, width-2*margin)))
	page.Resize(fyne.NewSize(width, 0)) // its height depends on where the lines break
	window := app.NewWindow(lang.L("Help"))
	window.SetPadded(false)
	scroll := container.NewScroll(page)
	window.SetContent(scroll)
	window.Resize(fyne.NewSize(width, min(page.MinSize().Height, room.Height)))
	window.CenterOnScreen()
	window.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) {
		const step = 120
		switch e.Name {
		case fyne.KeyEscape:
			window.Close()
		case fyne.KeyDown, fyne.KeyPageDown:
			scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -step)})
		case fyne.KeyUp, fyne.KeyPageUp:
			scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, step)})
		}
	})
	return window
}

func title(text string) *kit.Text {
	t := kit.NewHeading(text)
	t.SizeName = theme.SizeNameSubHeadingText
	return t
}

func stages(width float32) fyne.CanvasObject {
	texts := [][2]string{
		{lang.L("Colour"), lang.L("Red, green and blue become brightness, Y, and two colour differences: Co and Cg, or U and V in " +
			"the papers. The eye needs less of those.")},
		{lang.L("Transform"), lang.L("The picture is cut into squares of the Block size. " +
			"A cosine transform gathers each square into a few large coefficients.")},
		{lang.L("Quantise"), lang.L("Coefficients are divided by a step and rounded. " +
			"The Quality factor sets the step. Only this stage loses anything.")},
		{lang.L("Bit planes"), lang.L("The binary digits of the coefficients form a stack of planes, and their signs one more. " +
			"The upper planes are nearly empty.")},
		{lang.L("Runs"), lang.L("The papers read each plane along its diagonals and count runs of equal bits. The weighted " +
			"method predicts each bit instead.")},
		{lang.L("Words"), lang.L("Runs or bits become the digits of numbers of the Word length. In the weighted method, a likely " +
			"digit takes less room.")},
	}
	for i := range texts {
		texts[i][0] = fmt.Sprintf("%d  %s", i+1, texts[i][0])
	}
	across := len(texts)
	if width < leastCard*float32(across) {
		across /= 2
	}
	return cards(texts, across, width)
}

func scores(width float32) fyne.CanvasObject {
	texts := [][2]string{
		{"SSIMULACRA 2", lang.L("How the picture looks to people, up to 100. At 90 it looks the same, at 70 flaws are hard to " +
			"notice, and at 30 they are plain.")},
		{"PSNR", lang.L("The pixels' mean error, in decibels: 6 dB more is half the error. It counts errors that nobody " +
			"sees like any others.")},
		{"SSIM", lang.L("How well the edges and textures around each pixel are kept. 1 is the same as the original.")},
	}
	return cards(texts, len(texts), width)
}

// cards lays out titles with their paragraphs.
func cards(texts [][2]string, across int, width float32) fyne.CanvasObject {
	row := container.NewGridWithColumns(across)
	inner := (width-2*margin)/float32(across) - 2*cardPadding - theme.Padding()
	for _, text := range texts {
		name := kit.NewHeading(text[0])
		name.Colour = theme.ColorNamePrimary
		card := kit.NewSurface(kit.ColourPanel)
		card.Radius = 6
		row.Add(container.NewStack(card, kit.Inset(cardPadding, cardPadding, kit.Column(4, name, kit.NewParagraph(text[1], inner)))))
	}
	return row
}

// shortcuts makes as many columns as fit. Each further group goes under the shortest.
func shortcuts(groups []Group, width float32) fyne.CanvasObject {
	for count := len(groups); ; count-- {
		row := container.NewHBox()
		var columns []*fyne.Container
		for i, group := range groups {
			if i < count {
				if i > 0 {
					row.Add(layout.NewSpacer())
				}
				columns = append(columns, kit.Column(12))
				row.Add(columns[i])
			}
			shortest := slices.MinFunc(columns, func(a, b *fyne.Container) int { return cmp.Compare(a.MinSize().Height, b.MinSize().Height) })
			shortest.Add(shortcutColumn(group))
		}
		if count <= 1 || row.MinSize().Width+float32(count-1)*margin/2 <= width {
			return row
		}
	}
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
