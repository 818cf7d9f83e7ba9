package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"

	"nrp-studio/ui/view"
)

func TestCurveFollowsASecondOriginal(t *testing.T) {
	u := newUser(t)
	other := photo(16, 16)
	clear(other.Pix[:200])
	u.write("b.png", other)
	u.opens(u.write("a.png", photo(16, 16)))
	u.chooses("Save as .nrp…", "a.nrp")
	u.opens(u.path("a.nrp"))
	u.chooses("Attach original…", "a.png")
	u.clicks("Curve")
	points := func(name string) string {
		u.picks = u.path(name)
		u.clicks("Export CSV")
		return string(u.contents(name))
	}
	first := points("a.csv")
	u.chooses("Attach original…", "b.png")
	second := points("b.csv")
	assert.Equal(t, strings.Count(first, "\n"), strings.Count(second, "\n"))
	assert.NotEqual(t, first, second)
}

func TestSavingDuringASearchSaysThatTheTargetWasMissed(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.still.Context().Host = promptHost{u.Window, u.path("a.nrp")}
	inSight[textBox](u)[0].SetText("3")
	u.still.Do(view.Save)
	u.Settle()
	assert.Contains(t, u.reads(), "No quality fits 3 B")
	assert.NotEmpty(t, u.questions)
}

type textBox interface {
	fyne.CanvasObject
	SelectedText() string
	SetText(string)
}

// promptHost answers a Save dialog before any work can report.
type promptHost struct {
	view.Host
	path string
}

func (h promptHost) AskSavePath(_ view.SaveRequest, chosen func(string)) { chosen(h.path) }
