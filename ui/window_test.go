package ui

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/language"
)

func TestFirstScreenIsTheCompressedSample(t *testing.T) {
	u := newUser(t)
	u.start(nil)
	u.Settle()
	for _, text := range []string{"Method", "Quality factor", "Block size", "Word length", "Michetti", kit.PSNR(u.state().Metrics.PSNR)} {
		assert.Contains(t, u.reads(), text)
	}
	assert.NotContains(t, u.reads(), "Effort")
}

func TestOpenAdjustSaveReopenAndAttach(t *testing.T) {
	u := newUser(t)
	const name = "压缩 Тест ä/Prof. Bauer-1"
	u.write(name+".JPG", photo(90, 60))
	u.chooses("Open…", name+".JPG")
	inSight[*kit.Slider](u)[0].SetValue(40)
	u.clicks("16")
	u.chooses("Save as .nrp…", name)
	assert.Equal(t, u.path(name+".nrp"), u.suggested)
	shown := u.state().Result
	assert.Equal(t, shown.Data, u.contents(name+".nrp"))
	assert.Equal(t, []int{40, 16}, []int{shown.Options.Quality, shown.Options.WordLength})

	u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(u.path(name + ".nrp"))})
	u.Settle()
	assert.Equal(t, shown.Stored.Pix, u.state().Result.Stored.Pix)
	assert.Contains(t, u.reads(), "Settings of this file\nMethod\nweighted\nQuality factor\n40")
	u.clicks("Error")
	assert.Contains(t, u.reads(), "This view needs the picture")

	u.chooses("Attach original…", name+".JPG")
	assert.Contains(t, u.reads(), "Absolute error of RGB")
	assert.NotContains(t, u.reads(), "This view needs the picture")
	assert.Equal(t, []string{u.path(name + ".nrp"), u.path(name + ".JPG")}, u.memory.recent())
}

func TestDroppedNameIsTakenLiterally(t *testing.T) {
	u := newUser(t)
	u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(u.write("100%25 #1.png", photo(8, 8)))})
	u.Settle()
	assert.Equal(t, "100%25 #1.png", u.state().Document.Name)
}

func TestSettingsThatDoNotApplyAreHidden(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.clicks("More settings")
	assert.Contains(t, u.reads(), "Effort")
	u.presses(fyne.KeyM)
	assert.Equal(t, codec.Lossless, u.state().Result.Options.Method)
	for _, text := range []string{"Quality factor", "Block size", "Effort", "Target"} {
		assert.NotContains(t, u.reads(), text)
	}
}

func TestSettingsAndSizeAreRemembered(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.presses(fyne.KeyM, fyne.KeyM, fyne.KeyComma, fyne.KeyB)
	u.window.Resize(fyne.NewSize(1400, 800))
	u.quit()

	u.launch(u.app).opens(u.path("a.png"))
	assert.Equal(t, codec.Options{Method: codec.NRP, Quality: 65, BlockSize: 16, WordLength: 32}, u.state().Result.Options)
	assert.Equal(t, fyne.NewSize(1400, 800), u.window.Canvas().Size())
}

func TestTargetSetsTheQualityUntilTheSliderMoves(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(64, 64)))
	u.clicks("Target .nrp size")
	box := u.window.Canvas().Focused()
	test.Type(box, "3")
	u.Settle()
	assert.Contains(t, u.reads(), "No quality fits 3 B. The nearest is")
	test.Type(box, "00")
	u.Settle()
	assert.LessOrEqual(t, len(u.state().Result.Data), 300)
	assert.InDelta(t, u.state().Result.Options.Quality, inSight[*kit.Slider](u)[0].Value, 0)

	u.presses(fyne.KeyPeriod)
	assert.Greater(t, len(u.state().Result.Data), 300)
}

func TestErrorsNameFileAndCause(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(16, 16)))
	require.NoError(t, os.WriteFile(u.path("b {{.X}}.png"), []byte("%PDF-1.7 and more"), 0o600))
	u.presses(fyne.KeyPageDown)
	assert.Contains(t, u.reads(), "b {{.X}}.png")
	assert.Contains(t, u.reads(), "PDF is not supported")
	assert.Equal(t, "a.png", u.state().Document.Name)

	u.write("c.png", photo(16, 16))
	u.presses(fyne.KeyEscape, fyne.KeyPageDown)
	assert.Equal(t, "c.png – NRP Studio", u.window.Title())

	u.chooses("Save as .nrp…", "missing/c.nrp")
	assert.Contains(t, u.reads(), "Cannot save c.nrp")
}

func TestNothingIsOverwrittenUnasked(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	source := u.contents("a.png")
	u.chooses("Export picture…", "a.png")
	u.clicks("Save…")
	assert.Contains(t, u.reads(), "the picture that you opened")
	u.presses(fyne.KeyEscape)
	assert.Equal(t, source, u.contents("a.png"))
	u.presses(fyne.KeyEscape)

	require.NoError(t, os.WriteFile(u.path("old.nrp"), []byte("old"), 0o600))
	u.chooses("Save as .nrp…", "old")
	assert.Equal(t, "old", string(u.contents("old.nrp")))
	u.clicks("Replace")
	assert.Equal(t, u.state().Result.Data, u.contents("old.nrp"))
}

func TestQuittingDuringASaveAsksFirst(t *testing.T) {
	u := newUser(t)
	stopped := false
	u.Write(u.path("slow.nrp"), func(ctx context.Context, _ func(float64)) error {
		<-ctx.Done()
		stopped = true
		return ctx.Err()
	})
	u.quit()
	assert.Contains(t, u.reads(), "Quit now?")
	u.clicksAndGoesOn("Cancel")
	assert.Contains(t, u.reads(), "Saving slow.nrp")
	u.quit()
	u.clicksAndGoesOn("Quit")
	assert.True(t, stopped)
}

func TestJPEGExportFlattensOnWhiteAndSaysSo(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("clear.png", image.NewNRGBA(image.Rect(0, 0, 16, 16))))
	u.chooses("Export picture…", "out.jpg")
	assert.Contains(t, u.reads(), "flattened on white")
	u.clicks("Save…")
	exported, err := jpeg.Decode(bytes.NewReader(u.contents("out.jpg")))
	require.NoError(t, err)
	assert.InDelta(t, 255, raster.From(exported).Pix[0], 2)
}

func TestNotices(t *testing.T) {
	u := newUser(t)
	deep := image.NewGray16(image.Rect(0, 0, 32, 32))
	copy(deep.Pix, photo(32, 32).Pix)
	u.opens(u.write("deep.png", deep))
	assert.Contains(t, u.reads(), "reduces 16 bits a sample to 8")

	var small bytes.Buffer
	require.NoError(t, jpeg.Encode(&small, photo(256, 256), &jpeg.Options{Quality: 10}))
	require.NoError(t, os.WriteFile(u.path("small.jpg"), small.Bytes(), 0o600))
	u.opens(u.path("small.jpg"))
	u.presses(fyne.KeyPeriod, fyne.KeyPeriod, fyne.KeyPeriod)
	assert.Contains(t, u.reads(), "larger than the source file")

	u.opens(u.write("screen.png", u.window.Canvas().Capture().(*image.NRGBA).SubImage(image.Rect(0, 0, 260, 400))))
	u.presses(fyne.KeyB)
	assert.Contains(t, u.reads(), "looks like a screenshot")
	before := len(u.state().Result.Data)
	u.clicks("Use lossless")
	assert.Less(t, len(u.state().Result.Data), before)
	assert.NotContains(t, u.reads(), "looks like a screenshot")
}

func TestDamagedFileShowsItsSoundTiles(t *testing.T) {
	u := newUser(t)
	var data bytes.Buffer
	require.NoError(t, codec.Encode(&data, photo(1100, 40), nil))
	require.NoError(t, os.WriteFile(u.path("cut.nrp"), data.Bytes()[:data.Len()*99/100-60], 0o600))
	u.opens(u.path("cut.nrp"))
	assert.Contains(t, u.reads(), "Lost tiles, shown hatched: 1.")
	assert.InDelta(t, 12, u.state().Result.Stored.Sample(0, 0, 0), 20)
}

func TestPinnedResultAndPeerStandBesideTheCurrentOne(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(128, 96)))
	u.presses(fyne.KeyP, fyne.KeyComma)
	assert.Regexp(t, `(?s)Pinned\n.*quality 75.*Reconstruction\n.*quality 65`, u.reads())

	u.clicks("JPEG, same size")
	assert.Regexp(t, `JPEG\n.* dB .*SSIM.*\n.*quality \d+ +· +\S`, u.reads())
	u.picks = u.path("peer")
	u.clicks("Export")
	config, err := jpeg.DecodeConfig(bytes.NewReader(u.contents("peer.jpg")))
	require.NoError(t, err)
	assert.Equal(t, 128, config.Width)
}

func TestFlickerShowsTheOtherSideWhileSpaceIsHeld(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.clicks("Flicker")
	assert.NotContains(t, u.reads(), "Original\n")
	u.holdKey(fyne.KeySpace, true)
	assert.Contains(t, u.reads(), "Original\n")
	u.holdKey(fyne.KeySpace, false)
	assert.Contains(t, u.reads(), "Reconstruction\n")

	inSight[*kit.Check](u)[0].SetChecked(true)
	u.Until(func() bool { return strings.Contains(u.reads(), "Original\n") })
}

func TestWorstBlockIsSelectedAndArrowsMoveOn(t *testing.T) {
	u := newUser(t)
	m := image.NewNRGBA(image.Rect(0, 0, 96, 96))
	noise := photo(16, 16)
	for i := range 96 * 96 {
		m.SetNRGBA(i%96, i/96, color.NRGBA{100, 100, 100, 255})
	}
	for y := range 16 {
		copy(m.Pix[m.PixOffset(48, 32+y):], noise.Pix[y*noise.Stride:][:noise.Stride])
	}
	u.opens(u.write("a.png", m))
	u.presses(fyne.Key2, fyne.KeyJ)
	selection := u.workspace.Context().Selection
	at, _ := selection.At()
	assert.Equal(t, image.Pt(56, 40), at)
	block := selection.Block()
	u.presses(fyne.KeyRight)
	assert.Equal(t, block.Max.X, selection.Block().Min.X)
	u.presses(fyne.KeyEscape)
	assert.Empty(t, selection.Block())
}

func TestExportedViewHasTheFigureAtTwiceItsSize(t *testing.T) {
	u := newUser(t)
	red := image.NewNRGBA(image.Rect(0, 0, 40, 40))
	copy(red.Pix, bytes.Repeat([]byte{200, 60, 50, 255}, 40*40))
	u.opens(u.write("a.png", red))
	u.clicks("Split")
	u.chooses("Export view…", "view")
	exported, err := png.Decode(bytes.NewReader(u.contents("view.png")))
	require.NoError(t, err)
	size := u.workspace.Figure().Size()
	assert.InDelta(t, 2*size.Width, exported.Bounds().Dx(), 1)
	assert.InDelta(t, 2*size.Height, exported.Bounds().Dy(), 1)
	assert.Equal(t, color.RGBA{200, 60, 50, 255}, color.RGBAModel.Convert(exported.At(int(size.Width)-100, int(size.Height))))
}

func TestCurvePointsAreAdoptedAndExported(t *testing.T) {
	u := newUser(t)
	u.opens(u.write("a.png", photo(32, 32)))
	u.clicks("Curve")
	for _, series := range []string{"weighted", "nrp", "aop", "JPEG", "WebP", "AVIF", "lossless: exact"} {
		assert.Contains(t, u.reads(), "\n"+series)
	}
	u.presses(fyne.KeyRight, fyne.KeyReturn)
	assert.Less(t, u.state().Result.Options.Quality, 30)

	u.picks = u.path("curve")
	u.clicks("Export CSV")
	assert.Contains(t, string(u.contents("curve.csv")), fmt.Sprintf(",%d,", len(u.state().Result.Data)))
}

func TestBatchGoesPastABadFileAndKeepsNamesApart(t *testing.T) {
	u := newUser(t)
	paths := []string{u.write("a.png", photo(40, 40)), u.path("bad.png"), u.write("a.jpg", photo(50, 50))}
	require.NoError(t, os.WriteFile(paths[1], u.contents("a.png")[:200], 0o600))
	u.opens(paths...)
	results, _ := filepath.Glob(u.path("*.nrp"))
	assert.Empty(t, results)

	u.clicks("Compress all")
	assert.Contains(t, u.reads(), "Done: 2 of 3. Failed: 1.")
	assert.Contains(t, u.reads(), "The file is damaged")
	results, _ = filepath.Glob(u.path("*.nrp"))
	assert.Len(t, results, 2)
}

func TestLeavingARunningBatchAsksFirst(t *testing.T) {
	u := newUser(t)
	u.write("a.png", photo(40, 40))
	u.opens(u.folder)
	u.clicksAndGoesOn("Compress all")
	u.Until(u.workspaceIsWorking)
	u.quit()
	assert.Contains(t, u.reads(), "Quit now?")
	u.clicksAndGoesOn("Cancel")
	u.Open(u.path("a.png"))
	assert.Contains(t, u.reads(), "Stop the batch?")
	u.clicks("Stop")
	assert.Equal(t, "a.png", u.state().Document.Name)
}

func TestEveryViewFitsASmallScreenInBothLanguages(t *testing.T) {
	t.Cleanup(func() { require.NoError(t, language.Use(language.English)) })
	for _, spoken := range []language.Language{language.English, language.Ukrainian} {
		u := newUser(t)
		u.memory.setLanguage(spoken)
		u.launch(u.app).opens(u.write("a.png", photo(32, 32)))
		u.presses(fyne.KeyC, fyne.KeyC, fyne.KeyReturn)
		tabs := u.workspace.Tabs().(*kit.Choice)
		for i, title := range tabs.Options() {
			tabs.Choose(i)
			if title != "Curve" && title != "Крива" { // its peers are slow, and its size does not depend on them
				u.Settle()
			}
			for _, scroll := range inSight[*container.Scroll](u) {
				assert.LessOrEqual(t, scroll.Content.MinSize().Width, scroll.Size().Width, title)
			}
			assert.LessOrEqual(t, u.centre.MinSize().Height, float32(590), title)
		}
	}
}

func TestMemoryLevelsOff(t *testing.T) {
	u := newUser(t)
	path := u.write("a.png", photo(256, 256))
	round := func() int64 {
		for file := range 25 {
			u.opens(path)
			for move := range 10 {
				inSight[*kit.Slider](u)[0].SetValue(float64(20 + file + move))
			}
			u.Settle()
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // empties the pools
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	first, second := round(), round()
	t.Logf("heap after 25 and 50 files: %d and %d kB", first>>10, second>>10)
	assert.Less(t, second-first, int64(25*256*256*3/2), "half a picture kept for each file would show here")
}
