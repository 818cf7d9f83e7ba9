package ui

import (
	"context"
	"fmt"
	"os"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/ui/kit"
)

// startsSlowSave starts a save that lasts until finish is called.
func (u *user) startsSlowSave(name string) (finish func()) {
	finished := make(chan struct{})
	u.Write(u.path(name), func(ctx context.Context, _ func(float64)) error {
		select {
		case <-finished:
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return os.WriteFile(u.path(name), []byte("12345"), 0o600)
	})
	return func() { close(finished); u.Settle() }
}

func TestEscapeClosesThePanelAndLeavesASaveRunning(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.presses(fyne.KeyReturn)
	finish := u.startsSlowSave("a.nrp")
	u.handleKey(fyne.KeyEscape)
	assert.Empty(t, u.workspace.Context().Selection.Block())
	u.handleKey(fyne.KeyEscape)
	finish()
	assert.Contains(t, u.reads(), "Saved 5 bytes as a.nrp")
}

func TestCancelledSaveSaysSoOverOtherWork(t *testing.T) {
	u := newUser(t)
	u.SetProgress("Compressing…", 0.1, nil)
	u.startsSlowSave("a.nrp")
	test.Tap(u.status.cancel)
	u.Settle()
	u.SetProgress("Compressing…", 0.2, nil)
	assert.Contains(t, u.reads(), "Not saved: a.nrp")
	assert.NoFileExists(t, u.path("a.nrp"))
}

func TestStatusGivesTheBytesOfNumberedFiles(t *testing.T) {
	u := newUser(t)
	u.write("f-1.png", photo(8, 8))
	u.write("f-2.png", photo(8, 8))
	u.Write(u.path("f-%d.png"), func(context.Context, func(float64)) error { return nil })
	u.Settle()
	assert.Contains(t, u.reads(), fmt.Sprintf("Saved %s bytes", kit.Count(2*int64(len(u.contents("f-1.png"))))))
}

func TestEnterLosesNothing(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.nrp", photo(32, 32))) // a picture, whatever its name
	source := u.contents("a.nrp")
	u.chooses("Save as .nrp…", "a.nrp")
	require.Contains(t, u.reads(), "the picture that you opened")
	u.presses(fyne.KeyReturn)
	assert.Equal(t, source, u.contents("a.nrp"))

	finish := u.startsSlowSave("b.nrp")
	u.quit()
	u.handleKey(fyne.KeyReturn)
	finish()
	assert.FileExists(t, u.path("b.nrp"))
}

func TestBatchOutlastsEscapeAndItsQuestionEndsWithIt(t *testing.T) {
	u := newUser(t)
	u.write("a.png", photo(40, 40))
	u.opens(u.folder)
	u.clicksAndGoesOn("Compress all")
	u.Until(u.workspaceIsWorking)
	assert.Nil(t, u.escapable())
	u.Open(u.path("a.png"))
	require.Contains(t, u.reads(), "Stop the batch?")
	u.Settle()
	assert.Contains(t, u.reads(), "Done: 1 of 1")
	assert.Empty(t, u.questions)
}

func TestDropDoesNothingBehindADialog(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(8, 8)))
	u.showAbout()
	u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(u.write("b.png", photo(8, 8)))})
	u.presses(fyne.KeyEscape)
	assert.Equal(t, "a.png", u.state().Document.Name)
	assert.Contains(t, u.reads(), "drop again")
}
