package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/software"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

// figureScale makes an exported view sharp enough for print.
const figureScale = 2

// ExportView implements view.Host.
func (w *Window) ExportView() {
	suggested := "view.png"
	if w.browsing != "" {
		suggested = compress.Stem(w.browsing) + "-view.png"
	}
	view.ExportPNG(w, lang.L("Export view"), suggested, w.renderFigure())
}

// renderFigure paints the very widgets that are in sight once more, in memory, so the export cannot differ from them.
func (w *Window) renderFigure() (drawn image.Image) {
	figure := w.workspace.Figure()
	for _, button := range buttonsIn(figure) {
		button.Hidden = true
		defer func() { button.Hidden = false }()
	}

	holder := container.NewWithoutLayout(figure)
	holder.Move(fyne.Position{}.Subtract(figure.Position()))
	sheet := software.NewCanvas()
	sheet.SetPadded(false)
	sheet.SetScale(figureScale * float32(kit.Density(w.window.Canvas())))
	sheet.SetContent(container.NewWithoutLayout(holder))
	sheet.Resize(figure.Size())
	if shared := w.workspace.Context(); shared != nil {
		shared.Scene.Magnified(figureScale, func() { drawn = sheet.Capture() })
		return drawn
	}
	return sheet.Capture()
}

// buttonsIn finds the buttons that are shown in a figure, since they have no place on a slide.
func buttonsIn(object fyne.CanvasObject) (buttons []*kit.Button) {
	switch found := object.(type) {
	case *kit.Button:
		if found.Visible() {
			buttons = append(buttons, found)
		}
	case *fyne.Container:
		for _, inner := range found.Objects {
			buttons = append(buttons, buttonsIn(inner)...)
		}
	}
	return buttons
}
