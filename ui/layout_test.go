package ui

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"github.com/stretchr/testify/assert"

	"nrp-studio/ui/help"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
)

func TestNothingGrowsTheWindow(t *testing.T) {
	u := newUser(t)
	least := u.window.Content().MinSize()
	assert.Equal(t, fyne.NewSize(800, 420), least.Max(fyne.NewSize(800, 420)))
	u.window.Resize(fyne.NewSize(851, 480))
	u.opens(u.write("a.png", photo(32, 32)))
	for _, key := range []fyne.KeyName{fyne.KeyReturn, fyne.KeyE, fyne.Key2, fyne.Key3, fyne.Key4, fyne.Key5, fyne.Key7} {
		u.presses(key)
		kit.Arrange(u.centre)
		assert.Equal(t, least, u.window.Content().MinSize(), key)
		assert.LessOrEqual(t, u.centre.MinSize().Width, float32(851), "only the view's own parts scroll")
		assert.GreaterOrEqual(t, u.workspace.Figure().Size().Height, float32(100), "the panel leaves some of the picture")
	}
	huge := canvas.NewRectangle(nil)
	huge.SetMinSize(fyne.NewSquareSize(5000))
	u.centre.Add(huge)
	u.tabs.Add(kit.Sized(5000, kit.NewText("")))
	assert.Equal(t, least, u.window.Content().MinSize())
}

func TestArrowOfAListFollowsTheTheme(t *testing.T) {
	u := newUser(t)
	list := kit.NewSelect([]string{""}, nil)
	u.window.SetContent(list)
	u.window.Resize(fyne.NewSize(80, 30))
	arrowIsSeen := func(appearance kit.Appearance) bool {
		u.app.Settings().SetTheme(kit.Theme(appearance))
		list.Refresh()
		screen := u.window.Canvas().Capture()
		ink, _, _, _ := kit.Colour(theme.ColorNameForeground).RGBA()
		return hasRed(screen, ink)
	}
	assert.True(t, arrowIsSeen(kit.Light))
	assert.True(t, arrowIsSeen(kit.Dark))
}

func hasRed(m image.Image, level uint32) bool {
	for y := range m.Bounds().Dy() {
		for x := range m.Bounds().Dx() {
			if red, _, _, _ := m.At(x, y).RGBA(); max(red, level)-min(red, level) < 0x1000 {
				return true
			}
		}
	}
	return false
}

func TestHelpFitsItsScreen(t *testing.T) {
	u := newUser(t)
	for _, room := range []fyne.Size{{Width: 790, Height: 420}, {Width: 950, Height: 510}, {Width: 1270, Height: 690}} {
		window := help.NewWindowWithin(u.app, keys.Groups(), room)
		size := window.Canvas().Size()
		assert.Equal(t, room, size.Max(room))
		assert.LessOrEqual(t, window.Content().(*container.Scroll).Content.MinSize().Width, size.Width)
	}
}

func TestActiveTargetStaysInSightInALowWindow(t *testing.T) {
	u := newUser(t)
	u.window.Resize(fyne.NewSize(851, 420))
	u.opens(u.write("a.png", photo(32, 32)))
	u.setsTarget("Target .nrp size", "3")
	kit.Arrange(u.window.Content().(*fyne.Container))
	place, box := u.app.Driver().AbsolutePositionForObject, inSight[textBox](u)[0]
	for _, scroll := range inSight[*container.Scroll](u) {
		if slices.Contains(visibleUnder(scroll.Content), fyne.CanvasObject(box)) {
			assert.LessOrEqual(t, place(box).Y+box.Size().Height, place(scroll).Y+scroll.Size().Height)
		}
	}
}
