package sequence

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames"
	"nrp-studio/app/frames/framestest"
	"nrp-studio/app/timeline"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/view/viewtest"
)

func open(t *testing.T, b *viewtest.Bench, path string) (*Workspace, fyne.Window) {
	clip, err := frames.NewClip(path)
	require.NoError(t, err)
	session, err := timeline.Open(t.Context(), clip, codec.Options{Method: codec.BackgroundWeighted})
	require.NoError(t, err)
	w := New(b, b.Pool, fyne.CurrentApp().Preferences(), session, nil)
	t.Cleanup(w.Close)
	window := b.Window(w.Content())
	w.Start()
	b.Settle()
	return w, window
}

func press(b *viewtest.Bench, w *Workspace, keys ...fyne.KeyName) {
	for _, key := range keys {
		w.HandleKey(key)
	}
	b.Settle()
}

func TestTimelineFollowsKeysAndPointer(t *testing.T) {
	b := viewtest.New(t)
	w, _ := open(t, b, framestest.Folder(t, 6))
	press(b, w, fyne.KeyEnd, fyne.KeyComma)
	require.Equal(t, "Frame 5 of 6", w.transport.position.Text)
	require.Equal(t, framestest.Frame(4), w.session.Shot.Decoded.Stored)

	bars := w.transport.bars
	test.TapAt(bars, fyne.NewPos(bars.Size().Width*0.25, 5))
	b.Settle()
	require.Equal(t, 1, w.session.Shot.Index)
	press(b, w, fyne.KeySpace)
	require.Equal(t, "Frame 6 of 6", w.transport.position.Text)
	require.Empty(t, b.Errors)
}

func TestMaskViewAndBlockPanelShowTheMovingSquare(t *testing.T) {
	b := viewtest.New(t)
	w, window := open(t, b, framestest.Folder(t, 3))
	press(b, w, fyne.Key4)
	mask := w.stage.Deck.Current().(*mapView)
	require.True(t, mask.cover.Visible(), "a key frame has no mask")

	press(b, w, fyne.KeyPeriod, fyne.KeyM)
	require.False(t, mask.cover.Visible())
	screen := window.Canvas().Capture()
	corner := fyne.CurrentApp().Driver().AbsolutePositionForObject(mask.picture)
	colourAt := func(x, y int) [3]uint32 {
		cell := w.Context().Scene.Frame().ToScreen(image.Rect(x, y, x+1, y+1))
		at := cell.Min.Add(cell.Size().Div(2))
		r, g, b, _ := screen.At(at.X+int(corner.X), at.Y+int(corner.Y)).RGBA()
		return [3]uint32{r >> 8, g >> 8, b >> 8}
	}
	require.Equal(t, [3]uint32{0xf5, 0xf5, 0xf5}, colourAt(9, 10))
	require.Equal(t, [3]uint32{0x20, 0x20, 0x20}, colourAt(5, 10))

	w.Context().Selection.Select(image.Pt(9, 10))
	b.Settle()
	require.Equal(t, image.Rect(8, 8, 16, 16), w.Context().Selection.Block())
	for _, tab := range []fyne.KeyName{fyne.Key2, fyne.Key3, fyne.Key5, fyne.Key6} {
		before := window.Canvas().Capture()
		press(b, w, tab)
		require.NotEqual(t, before, window.Canvas().Capture())
	}
}

func TestSaveReopenAttachAndExport(t *testing.T) {
	b, folder := viewtest.New(t), framestest.Folder(t, 3)
	w, _ := open(t, b, folder)
	require.True(t, w.IsSource(filepath.Join(folder, "f2.png")))
	w.HandleKey(fyne.KeyRightBracket)
	b.Path = filepath.Join(t.TempDir(), "clip.nrp")
	w.Do(view.Save) // before the session has encoded it
	w.Close()

	w, _ = open(t, b, b.Path)
	require.Equal(t, 1, w.session.Options.Threshold)
	require.Equal(t, sidebar.Unknown, w.side.largest.Text)
	b.Path = filepath.Join(folder, "f3.png")
	w.Do(view.AttachOriginal)
	b.Settle()
	require.Equal(t, "1", w.side.largest.Text)

	out := t.TempDir()
	w.Do(view.Export)
	for i, answer := range b.Answers {
		b.Path = filepath.Join(out, string(rune('a'+i))+".png")
		answer.Then()
	}
	require.Empty(t, b.Errors)
	require.Equal(t, frames.Still, frames.KindOf(filepath.Join(out, "a.png")))
	require.FileExists(t, filepath.Join(out, "b-0003.png"))
	require.Equal(t, frames.Animation, frames.KindOf(filepath.Join(out, "c.png")))
}

func TestDamagedFrameIsNamed(t *testing.T) {
	b := viewtest.New(t)
	w, _ := open(t, b, framestest.Folder(t, 3))
	b.Path = filepath.Join(t.TempDir(), "clip.nrp")
	w.Do(view.Save)
	data, err := os.ReadFile(b.Path)
	require.NoError(t, err)
	data[w.session.Frames[2].Offset-6] ^= 1
	require.NoError(t, os.WriteFile(b.Path, data, 0o600))

	w, _ = open(t, b, b.Path)
	require.NotContains(t, textIn(w.side.Content), "frame 2")
	press(b, w, fyne.KeyEnd)
	require.Contains(t, textIn(w.side.Content), "frame 2")
}

func textIn(object fyne.CanvasObject) (text string) {
	if !object.Visible() {
		return ""
	}
	switch o := object.(type) {
	case *kit.Text:
		return o.Text + "\n"
	case *fyne.Container:
		for _, child := range o.Objects {
			text += textIn(child)
		}
	}
	return text
}

func TestFramesHaveTheViewsAndKeysOfAPicture(t *testing.T) {
	b := viewtest.New(t)
	w, _ := open(t, b, framestest.Folder(t, 3))
	press(b, w, fyne.KeyPeriod, fyne.KeyC, fyne.KeyEnd)
	require.Equal(t, 1, w.session.Index, "End moves the split")
	press(b, w, fyne.KeyC, fyne.KeySpace)
	require.Equal(t, 1, w.session.Index, "Space flickers")
	require.NotContains(t, textIn(w.Figure()), "Original")
	w.HoldKey(fyne.KeySpace, true)
	require.Contains(t, textIn(w.Figure()), "Original")

	press(b, w, fyne.KeyRightBracket, fyne.Key2, fyne.KeyJ)
	require.Contains(t, b.Pointer, "Worst square")
	require.False(t, w.Context().Selection.Block().Empty())
}

// lateHost answers its dialogs only when it is told to.
type lateHost struct {
	*viewtest.Bench
	answer func(path string)
}

func (h *lateHost) AskOpenPath(_ string, chosen func(string))           { h.answer = chosen }
func (h *lateHost) AskSavePath(_ view.SaveRequest, chosen func(string)) { h.answer = chosen }

func TestDialogsThatOutliveTheSession(t *testing.T) {
	b, folder := viewtest.New(t), framestest.Folder(t, 3)
	w, _ := open(t, b, folder)
	b.Path = filepath.Join(t.TempDir(), "clip.nrp")
	w.Do(view.Save)
	answerLate := func(command view.Command, path string) {
		w, _ = open(t, b, b.Path)
		host := &lateHost{Bench: b}
		w.Context().Host = host
		w.Do(command)
		w.Close()
		host.answer(path)
		b.Settle()
		require.Empty(t, b.Errors)
	}
	answerLate(view.AttachOriginal, filepath.Join(folder, "f1.png"))
	require.Nil(t, w.session.Original)
	answerLate(view.Save, b.Path+".copy")
	require.FileExists(t, b.Path+".copy")
}
