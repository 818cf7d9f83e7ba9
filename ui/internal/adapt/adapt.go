// Package adapt lets a part of the window choose what it shows by the room that it gets.
package adapt

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"nrp-studio/ui/kit"
)

// New wraps content. Each time that is laid out, fit may show and hide things in it.
func New(content *fyne.Container, fit func()) *fyne.Container {
	return container.New(fitting{content, fit}, content)
}

type fitting struct {
	content *fyne.Container
	fit     func()
}

func (f fitting) MinSize([]fyne.CanvasObject) fyne.Size { return f.content.MinSize() }

func (f fitting) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	f.content.Resize(size)
	kit.Arrange(f.content)
	f.fit()
	kit.Arrange(f.content)
}
