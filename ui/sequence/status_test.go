package sequence

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"

	"nrp-studio/app/frames/framestest"
	"nrp-studio/internal/rastertest"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/view/viewtest"
)

func TestSizeOfTheFrameUnderThePointerFollowsTheSettings(t *testing.T) {
	b := viewtest.New(t)
	w, _ := open(t, b, framestest.Folder(t, 3))
	w.transport.bars.hover(1)
	before := b.Pointer
	press(b, w, fyne.KeyM)
	assert.NotEqual(t, before, b.Pointer)
	assert.Contains(t, b.Pointer, kit.Bytes(w.session.Frames[1].Bytes))
}

func TestOtherFramesAreDoubtedAsTheOriginal(t *testing.T) {
	b, folder, others := viewtest.New(t), framestest.Folder(t, 2), t.TempDir()
	rastertest.WritePNG(t, filepath.Join(others, "f1.png"), framestest.Frame(3))
	rastertest.WritePNG(t, filepath.Join(others, "f2.png"), framestest.Frame(4))
	w, _ := open(t, b, folder)
	b.Path = filepath.Join(t.TempDir(), "clip.nrp")
	w.Do(view.Save)
	w, _ = open(t, b, b.Path)
	doubts := func(folder string) bool {
		b.Path = filepath.Join(folder, "f1.png")
		w.Do(view.AttachOriginal)
		b.Settle()
		return w.side.wrong == w.session.Original
	}
	assert.True(t, doubts(others))
	assert.False(t, doubts(folder))
}

func TestAResultLargerThanItsSourceNamesTheRemedy(t *testing.T) {
	w, window := open(t, viewtest.New(t), framestest.Folder(t, 2))
	w.session.SourceBytes = 1
	w.side.show(&w.session.State)
	assert.True(t, slices.ContainsFunc(test.LaidOutObjects(window.Content()), func(object fyne.CanvasObject) bool {
		text, isText := object.(*kit.Text)
		return isText && strings.Contains(text.Text, "Raise Threshold")
	}))
}
