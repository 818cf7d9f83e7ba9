package ui

import (
	"context"
	"os"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app"
	"nrp-studio/internal/bulk"
	"nrp-studio/ui/view"
)

// Each holds one flat picture, the second as a sequence.
const flatStill, flatFrames = "testdata/flat-16384.nrp", "testdata/flat-frames-8192.nrp"

func (u *user) copies(from, name string) {
	data, err := os.ReadFile(from)
	require.NoError(u.t, err)
	require.NoError(u.t, os.WriteFile(u.path(name), data, 0o600))
}

func TestEveryWayToAHugePictureAsksAndEnterDeclines(t *testing.T) {
	for name, way := range map[string]func(u *user){
		"open":            func(u *user) { u.opens(u.path("huge2.nrp")) },
		"open a sequence": func(u *user) { u.opens(u.path("film.nrp")) },
		"compare":         func(u *user) { u.chooses("Compare with another picture…", "huge2.nrp") },
		"a later frame":   func(u *user) { u.OpenFrames(u.path("a1.png"), u.path("huge2.nrp")); u.Settle() },
		"paste": func(u *user) {
			u.open("pasted", func(ctx context.Context) (func(), error) {
				_, err := app.OpenBytes(ctx, "pasted", u.contents("huge2.nrp"))
				return func() {}, err
			})
			u.Settle()
		},
		"attach": func(u *user) {
			u.chooses("Save as .nrp…", "a.nrp")
			u.opens(u.path("a.nrp"))
			u.chooses("Attach original…", "huge2.nrp")
		},
		"attach to a sequence": func(u *user) {
			u.opens("../codec/testdata/golden/background_colour.nrp")
			u.chooses("Attach original…", "film.nrp")
		},
		"export a batch": func(u *user) {
			u.opens(u.path("a1.png"), u.path("huge2.nrp"))
			u.workspace.Do(view.Export)
			u.Settle()
			u.clicks("Export all")
		},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.copies(flatStill, "huge2.nrp")
			u.copies(flatFrames, "film.nrp")
			u.opens(u.write("a1.png", photo(16, 16)))
			way(u)
			require.Contains(t, u.reads(), "GB of memory")
			title := u.window.Title()
			u.presses(fyne.KeyReturn)
			assert.Empty(t, u.questions)
			assert.Equal(t, title, u.window.Title())
			assert.NoFileExists(t, u.path("huge2.jpg"))
		})
	}
}

func TestAgreeingOpensTheHugePictureOnce(t *testing.T) {
	u, shown := newUser(t), 0
	for before := range 2 {
		u.open(flatStill, func(ctx context.Context) (func(), error) { return func() { shown++ }, bulk.CheckFiles(ctx, flatStill) })
		u.Settle()
		assert.Equal(t, before, shown)
		u.clicks("Unpack")
		assert.Equal(t, before+1, shown)
	}
}
