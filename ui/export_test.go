package ui

import (
	"image"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/ui/kit"
)

func (u *user) loads(name string) *picture.Picture {
	u.t.Helper()
	p, err := picture.Load(u.t.Context(), u.path(name))
	require.NoError(u.t, err)
	return p
}

// typesAndEnters types into whatever has the focus, without waiting before Enter.
func (u *user) typesAndEnters(text string) {
	box := u.window.Canvas().Focused()
	test.Type(box, text)
	box.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.Settle()
}

func TestExportShowsTheFileThatItThenWrites(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.jpg", photo(96, 64)))
	u.chooses("Export picture…", "out")
	shown := u.reads()
	assert.NoFileExists(t, u.path("out.jpg"))
	u.clicks("Save…")
	assert.Equal(t, u.path("a-small.jpg"), u.suggested)
	written := u.loads("out.jpg")
	assert.Contains(t, shown, kit.Bytes(written.Bytes))
	assert.Contains(t, u.reads(), "Saved "+kit.Count(written.Bytes)+" bytes")

	u.chooses("Export picture…", "exact")
	u.clicks("PNG")
	u.clicks("Save…")
	assert.Equal(t, u.state().Result.Stored.Pix, u.loads("exact.png").Pixels.Pix)

	u.chooses("Export picture…", "out.webp")
	u.clicks("Save…")
	assert.Equal(t, picture.WebP, u.loads("out.webp").Format)
}

func TestATypedEndingNamesWhatItsFormatLoses(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("clear.png", image.NewNRGBA(image.Rect(0, 0, 16, 16))))
	u.chooses("Export picture…", "out.jpg")
	u.clicks("PNG")
	u.clicks("Save…")
	assert.Equal(t, picture.JPEG, u.loads("out.jpg").Format)
	assert.Contains(t, u.reads(), "flattened on white")
}

func TestATypedSizeIsMetByFewerPixelsUnlessThatIsDeclined(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(600, 400)))
	u.chooses("Export picture…", "out")
	u.typesAndEnters("3 kB")
	small := u.loads("out.jpg")
	assert.LessOrEqual(t, small.Bytes, int64(3000))
	assert.Less(t, small.Pixels.Width, 600)

	u.chooses("Export picture…", "full")
	test.Type(u.window.Canvas().Focused(), "3k")
	u.Settle()
	assert.Contains(t, u.reads(), "Reduced to")
	inSight[*kit.Check](u)[0].SetChecked(false)
	u.Settle()
	assert.Contains(t, u.reads(), "looks poor")
	u.clicks("Save…")
	assert.Equal(t, 600, u.loads("full.jpg").Pixels.Width)
}

func TestWhatIsWrittenOfAPrivatePictureIsPrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("its files take the rights of their folder")
	}
	u := newUser(t)
	require.NoError(t, os.Chmod(u.write("a.png", photo(32, 32)), 0o600))
	u.opens(u.path("a.png"))
	u.chooses("Save as .nrp…", "a.nrp")
	u.chooses("Export view…", "view.png")
	u.chooses("Export picture…", "a.jpg")
	u.clicks("Save…")
	for _, name := range []string{"a.nrp", "view.png", "a.jpg"} {
		info, err := os.Stat(u.path(name))
		require.NoError(t, err)
		assert.EqualValues(t, 0o600, info.Mode(), name)
	}
}

func TestOnlyTheFirstSaveSaysWhoOpensNRP(t *testing.T) {
	u := newUser(t)
	for i, name := range []string{"a", "b"} {
		u.opens(u.write(name+".png", photo(32, 32)))
		u.chooses("Save as .nrp…", name)
		if i == 0 {
			assert.Contains(t, u.reads(), "Only NRP Studio opens")
		}
	}
	assert.NotContains(t, u.reads(), "Only NRP Studio opens")
}

func TestResizingReachesTheViewsTheFileAndItsOriginal(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(90, 60)))
	u.clicks("More settings")
	boxes := inSight[textBox](u)
	boxes[len(boxes)-1].SetText("50x50")
	u.chooses("Save as .nrp…", "a") // before the result is there
	assert.Equal(t, image.Pt(50, 33), u.loads("a.nrp").Pixels.Bounds().Max)
	assert.Equal(t, image.Pt(50, 33), u.workspace.Context().Scene.Frame().Picture)
	psnr := u.state().Metrics.PSNR
	boxes[len(boxes)-1].SetText("")
	u.Settle()
	assert.Equal(t, 90, u.state().Result.Stored.Width)

	u.opens(u.path("a.nrp"))
	u.chooses("Attach original…", "a.png")
	assert.Equal(t, psnr, u.state().Metrics.PSNR)
	assert.Contains(t, u.reads(), "Resized from 90 × 60")
}

func TestAFolderIsExportedToATypedSize(t *testing.T) {
	u := newUser(t)
	date := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	require.NoError(t, os.Chtimes(u.write("deep/a.jpg", photo(300, 200)), date, date))
	require.NoError(t, os.WriteFile(u.path("notes.txt"), []byte("notes"), 0o600))
	u.opens(u.folder)
	inSight[*kit.Check](u)[0].SetChecked(true)
	u.chooses("Export picture…", "")
	u.typesAndEnters("4k")
	info, err := os.Stat(u.path("deep/a-small.jpg"))
	require.NoError(t, err)
	assert.LessOrEqual(t, info.Size(), int64(4000))
	assert.True(t, info.ModTime().Equal(date))
	assert.Contains(t, u.reads(), filepath.Join("deep", "a.jpg"))
	assert.Regexp(t, `%\n-?\d+\.\d\n`, u.reads(), "the row has a score")
	assert.Contains(t, u.reads(), "Skipped. This is not a picture")
}

func TestPeersTakeThePartInSightOfALargePicture(t *testing.T) {
	if testing.Short() {
		t.Skip("it encodes four megapixels")
	}
	u := newUser(t)
	u.opens(u.write("a.png", image.NewGray(image.Rect(0, 0, 2200, 2000))))
	u.clicks("JPEG, same size")
	assert.Regexp(t, `JPEG, part in sight\n(?s:.*)we score`, u.reads())
	u.clicks("Whole picture")
	assert.NotContains(t, u.reads(), "part in sight")
}
