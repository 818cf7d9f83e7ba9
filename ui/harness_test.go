package ui

import (
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
	"github.com/stretchr/testify/require"

	"nrp-studio/app"
	"nrp-studio/app/job/jobtest"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/language"
	"nrp-studio/ui/view"
)

// user works a window by what it shows. It also stands in for the system's file dialogs.
type user struct {
	*Window
	*jobtest.Loop
	t      *testing.T
	folder string

	picks     string // the answer to the next file dialog
	suggested string
}

func newUser(t *testing.T) *user {
	t.Helper()
	a := test.NewTempApp(t)
	memory{a.Preferences()}.setLanguage(language.English)
	return (&user{t: t, folder: t.TempDir()}).launch(a)
}

func (u *user) launch(a fyne.App) *user {
	u.Loop = jobtest.New(u.t)
	u.Window = newWindow(a, fakeDialogs{u}, u.Pool)
	u.window.Show()
	return u
}

type fakeDialogs struct{ user *user }

func (d fakeDialogs) Open(_, _ string, _ []view.FileKind, answer func(string, error)) {
	answer(d.user.picks, nil)
}

func (d fakeDialogs) Save(_, suggested string, _ []view.FileKind, answer func(string, error)) {
	d.user.suggested = suggested
	answer(d.user.picks, nil)
}

func (d fakeDialogs) Folder(_, _ string, answer func(string, error)) { answer(d.user.picks, nil) }

func (u *user) path(name string) string { return filepath.Join(u.folder, name) }

func (u *user) state() app.State { return u.still.State() }

// photo is smooth with some noise, as a camera's pictures are.
func photo(width, height int) *image.NRGBA {
	m, random := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 2))
	for y := range height {
		for x := range width {
			m.SetNRGBA(x, y, color.NRGBA{byte(200*x/width + random.IntN(24)), byte(200*y/height + random.IntN(24)), byte(90 + random.IntN(9)), 255})
		}
	}
	return m
}

func (u *user) write(name string, m image.Image) string {
	require.NoError(u.t, os.MkdirAll(filepath.Dir(u.path(name)), 0o700))
	file, err := os.Create(u.path(name))
	require.NoError(u.t, err)
	require.NoError(u.t, png.Encode(file, m))
	require.NoError(u.t, file.Close())
	return u.path(name)
}

func (u *user) contents(name string) []byte {
	data, err := os.ReadFile(u.path(name))
	require.NoError(u.t, err)
	return data
}

func (u *user) opens(paths ...string) {
	u.Open(paths...)
	u.Settle()
}

func (u *user) presses(keys ...fyne.KeyName) {
	for _, key := range keys {
		u.handleKey(key)
	}
	u.Settle()
}

// chooses takes a menu item, and gives the file dialog that follows a name, if there is one.
func (u *user) chooses(label, name string) {
	u.t.Helper()
	u.picks = u.path(name)
	i := slices.IndexFunc(u.menus.entries, func(e entry) bool { return e.label == label })
	require.GreaterOrEqual(u.t, i, 0, "no menu item %q", label)
	require.False(u.t, u.menus.entries[i].item.Disabled, "%q is disabled", label)
	u.menus.entries[i].item.Action()
	u.Settle()
}

func visibleUnder(object fyne.CanvasObject) []fyne.CanvasObject {
	if !object.Visible() {
		return nil
	}
	found := []fyne.CanvasObject{object}
	var children []fyne.CanvasObject
	switch parent := object.(type) {
	case *fyne.Container:
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		found = append(found, visibleUnder(child)...)
	}
	return found
}

// inSight returns the widgets of one type that are shown: in the topmost dialog, if there is one.
func inSight[T fyne.CanvasObject](u *user) (found []T) {
	root := u.window.Content()
	if top := u.window.Canvas().Overlays().Top(); top != nil {
		root = top
	}
	for _, object := range visibleUnder(root) {
		if match, ok := object.(T); ok {
			found = append(found, match)
		}
	}
	return found
}

// reads returns all the text in sight.
func (u *user) reads() string {
	var lines []string
	for _, object := range inSight[fyne.CanvasObject](u) {
		switch text := object.(type) {
		case *kit.Text:
			lines = append(lines, text.Text)
		case *widget.Label:
			lines = append(lines, text.Text)
		}
	}
	return strings.Join(lines, "\n")
}

// clicks takes the last button, option or entry of a list that has a label.
func (u *user) clicks(label string) {
	u.t.Helper()
	u.clicksAndGoesOn(label)
	u.Settle()
}

func (u *user) clicksAndGoesOn(label string) {
	u.t.Helper()
	for _, object := range slices.Backward(inSight[fyne.CanvasObject](u)) {
		switch control := object.(type) {
		case *kit.Button:
			if control.Text == label {
				test.Tap(control)
				return
			}
		case *kit.Choice:
			if i := slices.Index(control.Options(), label); i >= 0 {
				control.Choose(i)
				return
			}
		case *kit.Select:
			if slices.Contains(control.Options, label) {
				control.SetSelected(label)
				return
			}
		}
	}
	u.t.Fatalf("nothing to click is labelled %q", label)
}
