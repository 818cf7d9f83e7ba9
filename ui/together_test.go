package ui

import (
	"image"
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/view"
)

// These tests use two features at once.

func (u *user) writeWithLocation() string {
	const name = "trip.png"
	source := &picture.Picture{Pixels: raster.From(photo(40, 30)), Extras: codec.Extras{IPTC: []byte("\x1c\x02\x5a\x00\x04Lviv")}}
	require.NoError(u.t, picture.Save(u.t.Context(), u.path(name), safefile.Replace, source))
	return u.path(name)
}

func (u *user) resizesTo(box string) {
	entries := inSight[interface {
		fyne.CanvasObject
		SetText(string)
		SelectedText() string
	}](u)
	entries[len(entries)-1].SetText(box)
}

func TestAPeerIsExportedWithoutTheLocationThatIsLeftOut(t *testing.T) {
	u := newUser(t)
	u.opens(u.writeWithLocation())
	u.clicks("JPEG, same size")
	u.clicks("Leave out location")
	u.picks = u.path("peer.jpg")
	u.clicks("Export")
	assert.NotContains(t, string(u.contents("peer.jpg")), "Lviv")
}

func TestSavingAnOpenedFileSaysThatItsLocationStays(t *testing.T) {
	u := newUser(t)
	u.opens(u.writeWithLocation())
	u.chooses("Save as .nrp…", "all.nrp")
	require.False(t, u.covered())
	u.clicks("Leave out location")
	u.opens(u.path("all.nrp"))
	u.chooses("Attach original…", "trip.png")
	u.chooses("Save as .nrp…", "copy.nrp")
	require.True(t, u.covered())
	assert.Contains(t, u.reads(), "holds a location")
}

func TestSaveFollowsAResizeThatEndsBehindItsDialog(t *testing.T) {
	u := newUser(t)
	u.opens(u.writeWithLocation())
	u.clicks("More settings")
	var answer func(string, error)
	u.dialogs = heldDialogs{u.dialogs, &answer}
	u.workspace.Do(view.Save)
	u.resizesTo("20")
	u.Until(func() bool { return u.state().Document.Size.X == 20 })
	answer(u.path("small.nrp"), nil)
	u.Settle()
	saved, err := picture.Load(t.Context(), u.path("small.nrp"))
	require.NoError(t, err)
	assert.Equal(t, 20, saved.Pixels.Width)
}

// heldDialogs leaves the answer to Save to the test.
type heldDialogs struct {
	Dialogs
	answer *func(string, error)
}

func (d heldDialogs) Save(_, _ string, _ []view.FileKind, answer func(string, error)) {
	*d.answer = answer
}

func TestAnOpenedFileAndItsResizedOriginalKeepOneSize(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(40, 30)))
	u.chooses("Save as .nrp…", "a.nrp")
	u.opens(u.path("a.nrp"))
	u.chooses("Attach original…", "a.png")
	u.clicks("More settings")
	u.resizesTo("20")
	u.Settle()

	u.chooses("Compare with another picture…", "a.png")
	u.clicks("Close the comparison")
	assert.Equal(t, image.Pt(20, 15), u.state().Document.Size)
	assert.Equal(t, image.Pt(20, 15), u.state().Result.Stored.Bounds().Max)

	u.chooses("Attach original…", "a.png")
	assert.Equal(t, image.Pt(40, 30), u.state().Document.Size)
	assert.Equal(t, u.contents("a.nrp"), u.state().Result.Data)
	assert.False(t, u.state().Document.WrongOriginal)
}

func TestTheTourOfThePapersMethodEndsWithItsPicture(t *testing.T) {
	u := newUser(t)
	u.opens(u.writeWithLocation())
	u.clicks("See the papers' method")
	u.clicks("Leave out location")
	u.opens(u.write("b.png", photo(30, 40)))
	assert.Equal(t, codec.Weighted, u.state().Result.Options.Method)
	assert.True(t, u.state().Settings.StripGPS)
}

func TestATargetPSNRTunesForItAfterAFileGaveTheSettings(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(40, 30)))
	u.chooses("Save as .nrp…", "a.nrp")
	u.opens(u.path("a.nrp"))
	u.chooses("Attach original…", "a.png")
	state := u.state()
	state.Settings.Target, state.Busy = search.Target{PSNR: 30}, true
	result, err := state.Final(t.Context(), func(float64) {})
	require.NoError(t, err)
	assert.Equal(t, codec.TunePSNR, result.Options.Tune)
}

func TestEveryMapShowsAPageThatIsPartlyCodedAsPixels(t *testing.T) {
	u, page := newUser(t), photo(192, 96)
	for i := range 110 * 96 {
		x, y := i%110, i/110
		if page.Set(x, y, color.White); (7*x+y*y)%11 < 2 && y%12 < 8 {
			page.Set(x, y, color.Black)
		}
	}
	u.opens(u.write("page.png", page))
	u.clicks("Runs")
	assert.Contains(t, u.reads(), "Brown is coded as pixels")
	labels := []string{"Bit planes", "Coefficients", "All planes", "Bits", "Transform or pixels", "Predicted picture", "Residual"}
	for _, label := range labels {
		u.clicks(label)
		require.False(t, u.covered(), "%s: %s", label, u.reads())
	}
}
