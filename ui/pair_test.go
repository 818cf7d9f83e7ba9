package ui

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"

	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

func (u *user) points(at image.Point) string {
	u.workspace.Context().Scene.OnHover(at, true)
	return u.status.pointer.Text
}

func TestAnyTwoPicturesAreCompared(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(48, 32)))
	psnr, score := kit.PSNR(u.state().Metrics.PSNR), wording.Score(*u.state().Score)
	u.chooses("Save as .nrp…", "a.nrp")
	u.chooses("Compare with another picture…", "a.nrp")
	assert.Contains(t, u.reads(), "PSNR\n"+psnr)
	assert.Contains(t, u.reads(), wording.ScoreName+"\n"+score)
	assert.Regexp(t, `a\.png .* a\.nrp `, u.points(image.Pt(3, 3)))
	u.clicks("Swap the pictures")
	assert.Regexp(t, `a\.nrp .* a\.png `, u.points(image.Pt(3, 3)))
	u.presses(fyne.Key2, fyne.KeyJ)
	assert.Contains(t, u.reads(), "Absolute error of RGB")

	u.picks = u.write("tall.png", photo(20, 60))
	u.clicks("Choose…")
	assert.Contains(t, u.reads(), "top left 20 × 32")
	u.picks = u.write("half.png", photo(24, 16))
	u.clicks("Choose…")
	assert.Contains(t, u.reads(), "reduced to 24 × 16")
	assert.NotContains(t, u.reads(), "top left")
	u.clicks("Close the comparison")
	assert.Equal(t, "a.nrp", u.state().Document.Name)
}

func TestComparingFromABatchAsksForBoth(t *testing.T) {
	u := newUser(t)
	u.write("a.png", photo(16, 16))
	u.opens(u.folder)
	u.chooses("Compare with another picture…", "a.png")
	assert.Contains(t, u.reads(), "PSNR\nexact")
}

func TestWrongOriginalIsNamedAndDoubted(t *testing.T) {
	other := photo(96, 64)
	for row := range slices.Chunk(other.Pix, other.Stride) {
		copy(row, row[4*40:])
	}
	for _, keys := range [][]fyne.KeyName{nil, slices.Repeat([]fyne.KeyName{fyne.KeyComma}, 8), {fyne.KeyM}, {fyne.KeyM, fyne.KeyM}} {
		u := newUser(t)
		u.write("other.png", other)
		u.opens(u.write("a.png", photo(96, 64)))
		u.presses(keys...)
		u.chooses("Save as .nrp…", "a.nrp")
		u.opens(u.path("a.nrp"))
		u.chooses("Attach original…", "other.png")
		assert.Contains(t, u.reads(), "“other.png” does not look like the original", keys)
		u.chooses("Attach original…", "a.png")
		assert.Contains(t, u.reads(), "The attached original is “a.png”.", keys)
	}
}

func TestStatusNamesTheSidesInSight(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(64, 64)))
	assert.Regexp(t, `Original .* Reconstruction `, u.points(image.Pt(3, 3)))
	u.presses(fyne.KeyP, fyne.KeyComma)
	u.clicks("JPEG, same size")
	assert.Regexp(t, `^x 3  y 3[ ·]+Pinned [\d, ·]+JPEG [\d, ]+$`, u.points(image.Pt(3, 3)))
}

func TestWorstBlockIsCentredAtTheEdgeToo(t *testing.T) {
	u := newUser(t)
	m, noise := image.NewGray(image.Rect(0, 0, 256, 256)), photo(16, 16)
	for y := range 16 {
		copy(m.Pix[y*m.Stride:][:16], noise.Pix[y*noise.Stride:])
	}
	u.opens(u.write("a.png", m))
	u.presses(fyne.Key2, fyne.KeyJ)
	shared := u.workspace.Context()
	frame := shared.Scene.Frame()
	block := frame.ToScreen(shared.Selection.Block().Union(image.Rect(0, 0, 16, 16)))
	assert.InDelta(t, frame.Screen.X, block.Min.X+block.Max.X, 2)
	assert.InDelta(t, frame.Screen.Y, block.Min.Y+block.Max.Y, 2)
}
