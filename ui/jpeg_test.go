package ui

import (
	"bytes"
	"os"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/jpeg/jpegtest"
)

func (u *user) writesBytes(name string, data []byte) string {
	require.NoError(u.t, os.WriteFile(u.path(name), data, 0o600))
	return u.path(name)
}

func TestAJPEGIsOfferedRepackingAndComesBackThroughExport(t *testing.T) {
	u, source := newUser(t), jpegtest.Turned(jpegtest.Plain(t, 99, 70), 6)
	u.opens(u.writesBytes("a.jpg", source))
	require.Regexp(t, `\d+% smaller, nothing lost`, u.reads())
	u.clicks("Make the archive")
	u.clicks("Details")
	require.Contains(t, u.reads(), "quality 85, 4:2:0")
	require.NotContains(t, u.reads(), "Word length")
	u.presses(fyne.Key2)
	u.presses(fyne.Key5, fyne.KeyY)
	u.window.Canvas().Capture()
	u.presses(fyne.Key1)
	u.writesBytes("b.nrp", u.state().Result.Data)

	u.opens(u.write("other.png", photo(40, 30)))
	require.Equal(t, codec.Weighted, u.state().Result.Options.Method)

	u.opens(u.path("b.nrp"))
	u.chooses("Export picture…", "back.jpg")
	u.clicks("Save…")
	require.Equal(t, u.path("b.jpg"), u.suggested)
	require.Equal(t, source, u.contents("back.jpg"))
	u.chooses("Export picture…", "pixels.png")
	u.clicks("PNG")
	u.clicks("Save…")
	require.Equal(t, u.loads("a.jpg").Pixels, u.loads("pixels.png").Pixels)
}

func TestEveryViewTakesEveryKindOfRepackedJPEG(t *testing.T) {
	u := newUser(t)
	for _, name := range []string{"jpeg_two-tiles", "jpeg_ycck", "special/jpeg_stray-bytes", "special/jpeg_arithmetic"} {
		u.opens("../codec/testdata/golden/" + name + ".nrp")
		for _, key := range []fyne.KeyName{fyne.Key3, fyne.Key4, fyne.Key5, fyne.Key7} {
			u.presses(key, fyne.KeyReturn, fyne.KeyH, fyne.KeyC, fyne.KeyV)
			u.window.Canvas().Capture()
		}
		require.Equal(t, codec.JPEG, u.state().Result.Options.Method)
	}
	require.Contains(t, u.reads(), "exported as it was, but not shown")
	u.chooses("Export picture…", "rare.jpg")
	u.clicks("Save…")
	require.True(t, bytes.Contains(u.contents("rare.jpg"), []byte("\xff\xc9")))
}

func TestABatchUnderJPEGSkipsOtherPictures(t *testing.T) {
	u := newUser(t)
	u.opens(u.writesBytes("a.jpg", jpegtest.Plain(t, 40, 30)), u.write("a.png", photo(40, 30)))
	u.clicks("jpeg – exact archive of a JPEG")
	u.clicks("Compress all")
	require.Contains(t, u.reads(), "Done: 1 of 1. Skipped: 1.")
	require.FileExists(t, u.path("a.nrp"))
}
