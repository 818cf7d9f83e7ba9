// Package viewtest gives a view what it needs in a test.
package viewtest

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"nrp-studio/app/job/jobtest"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

// Bench is a view's context, and the host behind it, which records what it is told.
type Bench struct {
	*view.Context
	*jobtest.Loop

	Path     string        // what the user chooses in every file dialog; empty cancels
	Answers  []view.Answer // of the latest question
	Opened   []string
	Told     []string
	Errors   []error
	Pointer  string
	Progress string

	t *testing.T
}

// New starts Fyne's test driver with the program's theme.
func New(t *testing.T) *Bench {
	t.Helper()
	test.NewTempApp(t).Settings().SetTheme(kit.Theme(kit.Light))
	b := &Bench{Loop: jobtest.New(t), t: t}
	b.Context = view.NewContext(b, b.Pool)
	return b
}

// Window shows content at the size that a view has in the smallest window.
func (b *Bench) Window(content fyne.CanvasObject) fyne.Window {
	window := test.NewTempWindow(b.t, content)
	window.SetPadded(false)
	window.Resize(fyne.NewSize(1000, 600))
	return window
}

// Open implements view.Host.
func (b *Bench) Open(paths ...string) { b.Opened = paths }

// AskOpenPath implements view.Host.
func (b *Bench) AskOpenPath(_ string, chosen func(string)) {
	if b.Path != "" {
		chosen(b.Path)
	}
}

// AskSavePath implements view.Host.
func (b *Bench) AskSavePath(request view.SaveRequest, chosen func(string)) {
	b.AskOpenPath(request.Title, chosen)
}

// AskFolder implements view.Host.
func (b *Bench) AskFolder(title string, chosen func(string)) { b.AskOpenPath(title, chosen) }

// Write implements view.Host, without leaving the test's goroutine.
func (b *Bench) Write(_ string, work view.Writing) {
	if err := work(b.t.Context(), func(float64) {}); err != nil {
		b.ShowError(err)
	}
}

// ExportView implements view.Host.
func (*Bench) ExportView() {}

// OpenFrames implements view.Host.
func (b *Bench) OpenFrames(paths ...string) { b.Opened = paths }

// Choose implements view.Host.
func (b *Bench) Choose(_, _ string, answers ...view.Answer) { b.Answers = answers }

// Tell implements view.Host.
func (b *Bench) Tell(_, text string) { b.Told = append(b.Told, text) }

// ShowError implements view.Host.
func (b *Bench) ShowError(err error) { b.Errors = append(b.Errors, err) }

// SetPointer implements view.Host.
func (b *Bench) SetPointer(text string) { b.Pointer = text }

// SetProgress implements view.Host.
func (b *Bench) SetProgress(label string, _ float64, _ func()) { b.Progress = label }

// Changed implements view.Host.
func (*Bench) Changed() {}
