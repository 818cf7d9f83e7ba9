package ui

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/kit"
)

// writesPhonePhoto writes a.jpg, with a location, and with data after the picture.
func (u *user) writesPhonePhoto() string {
	source := &picture.Picture{Pixels: raster.From(photo(200, 150)), Extras: codec.Extras{IPTC: []byte("\x1c\x02\x5a\x00\x04Lviv")}}
	var file bytes.Buffer
	require.NoError(u.t, picture.Encode(u.t.Context(), &file, source, picture.JPEG))
	return u.writesBytes("a.jpg", append(file.Bytes(), "\x00\x00\x00\x18ftypmp42\x00\x00\x00\x00mp42isom"...))
}

// onSmallScreen gives the window what a screen of 1280x720 leaves under its title and menus.
func (u *user) onSmallScreen() *user {
	u.window.Resize(fyne.NewSize(1270, 668))
	return u
}

// sees returns where a text or a button is, and fails if any of it is scrolled out of sight.
func (u *user) sees(label string) fyne.Position {
	u.t.Helper()
	objects := inSight[fyne.CanvasObject](u)
	i := slices.IndexFunc(objects, func(object fyne.CanvasObject) bool {
		text, isText := object.(*kit.Text)
		button, isButton := object.(*kit.Button)
		return isText && text.Text == label || isButton && button.Text == label
	})
	require.GreaterOrEqual(u.t, i, 0, "nothing reads %q", label)
	place, object := u.app.Driver().AbsolutePositionForObject, objects[i]
	for _, scroll := range inSight[*container.Scroll](u) {
		if slices.Contains(visibleUnder(scroll.Content), object) {
			assert.GreaterOrEqual(u.t, place(object).Y, place(scroll).Y, label)
			assert.LessOrEqual(u.t, place(object).Y+object.Size().Height, place(scroll).Y+scroll.Size().Height, label)
		}
	}
	return place(object)
}

func TestSettingsHintsAndAPhonesNoticesFitASmallScreen(t *testing.T) {
	u := newUser(t).onSmallScreen()
	u.opens(u.writesPhonePhoto())
	require.Contains(t, u.reads(), "Left out:")
	for _, label := range []string{"Method", "More settings", "Leave out location", "Make the archive"} {
		u.sees(label)
	}
	assert.Contains(t, strings.ReplaceAll(u.reads(), "\u00a0", " "), "archive of this JPEG takes "+kit.Bytes(int64(u.state().RepackedBytes)))
	u.clicks("Leave out location")
	u.sees("Auto picks a size for each part of the picture.")

	u.clicks("More settings")
	u.sees("Effort")
	u.sees("Keeps camera, author and dates. No place.")
	u.clicks("More settings")
	u.sees("Method")

	assert.NotContains(t, u.reads(), "Ratio to raw pixels")
	u.clicks("Details")
	u.sees("Time to encode")
}

func TestALateNoticeMovesNoButton(t *testing.T) {
	u := newUser(t).onSmallScreen()
	u.Open(u.writesPhonePhoto())
	u.Until(func() bool { return u.state().Document != nil && u.state().Document.Name == "a.jpg" })
	require.Zero(t, u.state().RepackedBytes)
	before := u.sees("Leave out location")
	u.Settle()
	assert.Equal(t, before, u.sees("Leave out location"))
	u.sees("Make the archive")
}

func TestExportWarnsOfALocationBeforeItsFileIsMade(t *testing.T) {
	u := newUser(t).onSmallScreen()
	u.opens(u.writesPhonePhoto())
	u.clicks("Make the archive") // whose own bytes Export would choose
	u.picks = u.path("out.jpg")
	u.clicksAndGoesOn("Export")
	require.Contains(t, u.reads(), "Making the JPEG file…")
	before := u.sees("Leave out location")
	u.Settle()
	assert.Equal(t, before, u.sees("Leave out location"))
	u.clicks("Leave out location")
	assert.NotContains(t, u.reads(), "where the picture was taken")
	u.clicks("Save…")
	assert.False(t, u.loads("out.jpg").Has(picture.HoldsLocation))
}

func TestAnArchiveDoesNotProposeToReplaceItsOriginal(t *testing.T) {
	u := newUser(t)
	u.opens(u.writesPhonePhoto())
	u.clicks("Make the archive")
	u.opens(u.writesBytes("a.nrp", u.state().Result.Data))
	assert.NotContains(t, u.reads(), "not attached")
	u.chooses("Export picture…", "back.jpg")
	assert.Contains(t, u.reads(), "where the picture was taken")
	u.clicks("Save…")
	assert.Equal(t, u.path("a-2.jpg"), u.suggested)
}

func TestABatchTellsOfLocationsBeforeAndAfter(t *testing.T) {
	u := newUser(t).onSmallScreen()
	u.opens(u.writesPhonePhoto(), u.write("b.png", photo(40, 30)))
	u.clicks("Batch export")
	u.sees("Photos will keep their location (GPS).")
	u.clicks("Export all")
	assert.Contains(t, u.reads(), "With a location: 1.")
	u.clicks("Leave out location")
	u.clicks("Export again")
	assert.NotContains(t, u.reads(), "a location")
	assert.False(t, u.loads("a-small-2.jpg").Has(picture.HoldsLocation))
}

func TestALowWindowPointsToNoticesOutOfSight(t *testing.T) {
	u := newUser(t).onSmallScreen()
	u.opens(u.writesPhonePhoto())
	pointer := func() (label string) {
		for _, button := range inSight[*kit.Button](u) {
			if strings.HasPrefix(button.Text, "Notices below") {
				label = button.Text
			}
		}
		return label
	}
	assert.Empty(t, pointer())
	u.window.Resize(fyne.NewSize(960, 480))
	require.NotEmpty(t, pointer())
	u.clicks(pointer())
	u.sees("Make the archive")
	assert.Empty(t, pointer())
}

func TestCompareSpeaksOfBeforeAndAfterOnlyWithThoseSides(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("photo.png", photo(96, 64)))
	assert.Contains(t, u.reads(), "before and after compression")
	u.presses(fyne.KeyP)
	assert.NotContains(t, u.reads(), "before and after compression")
}
