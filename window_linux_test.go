package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/desktop"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

// asProgram makes the test binary run as nrp-studio.
const asProgram = "NRP_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		return
	}
	m.Run()
}

// newDesktop returns a screen that is checked and closed with the test. A failure leaves a picture of it.
func newDesktop(t *testing.T, size image.Point) *desktop.Desktop {
	if testing.Short() {
		t.Skip("a real window is slow")
	}
	for _, tool := range desktop.Tools {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
			t.Skipf("%s is missing; make test installs it", tool)
		}
	}
	d := desktop.Start(t.TempDir(), size)
	t.Cleanup(func() {
		defer d.Close()
		if assert.NoError(t, d.Err()); t.Failed() {
			path := filepath.Join(os.TempDir(), "nrp-studio-failures", t.Name()+".png")
			rastertest.WritePNG(t, path, d.Screen())
			t.Log("the screen is in", path)
		}
	})
	return d
}

func program(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.Command(self, args...)
	cmd.Env = []string{asProgram + "=1"}
	return cmd
}

// compressed returns the file for a picture, and the pixels that it decodes to.
func compressed(t *testing.T, m *raster.Image, quality int) ([]byte, *raster.Image) {
	var file bytes.Buffer
	require.NoError(t, codec.Encode(&file, m, &codec.Options{Quality: quality}))
	decoded, err := codec.Decode(bytes.NewReader(file.Bytes()))
	require.NoError(t, err)
	return file.Bytes(), raster.From(decoded)
}

func waitForFile(t *testing.T, d *desktop.Desktop, path string) (data []byte) {
	d.Wait(path, func() bool {
		var err error
		data, err = os.ReadFile(path)
		return err == nil
	})
	require.NoError(t, d.Err())
	return data
}

func TestExportTakesATypedSizeAtOnce(t *testing.T) {
	d, folder := newDesktop(t, image.Pt(1280, 720)), t.TempDir()
	rastertest.WritePNG(t, filepath.Join(folder, "waves.png"), rastertest.Photo(640, 480, raster.RGB8))
	d.Launch(program(t, filepath.Join(folder, "waves.png")), "waves.png")
	d.Press("ctrl+e")
	d.Settle()
	d.Press("3", "k")
	d.OpenDialog("Return")
	d.Answer("")
	assert.InDelta(t, 2800, len(waitForFile(t, d, filepath.Join(folder, "waves.jpg"))), 200)
}

func TestOpenAdjustSaveAndReopen(t *testing.T) {
	d, folder := newDesktop(t, image.Pt(1280, 720)), t.TempDir()
	photo := rastertest.Photo(320, 240, raster.RGB8)
	rastertest.WritePNG(t, filepath.Join(folder, "waves.png"), photo)
	_, usual := compressed(t, photo, codec.DefaultQuality)
	want, lower := compressed(t, photo, codec.DefaultQuality-30)

	d.Launch(program(t), "coffee")
	d.OpenDialog("ctrl+o")
	d.Answer(filepath.Join(folder, "waves.png"))
	d.WaitForTitle("waves.png")
	d.Press("z")
	d.WaitForPixels("the original", photo)
	d.WaitForPixels("the reconstruction", usual)

	d.Press("comma", "comma", "comma")
	d.WaitForPixels("the reconstruction at a lower quality", lower)
	d.OpenDialog("ctrl+s")
	d.Answer(filepath.Join(folder, "saved"))
	assert.Equal(t, want, waitForFile(t, d, filepath.Join(folder, "saved.nrp")))
	d.Settle()
	d.Quit()

	d.Launch(program(t), "coffee")
	d.OpenDialog("ctrl+o")
	d.Answer(filepath.Join(folder, "saved.nrp"))
	d.WaitForTitle("saved.nrp")
	d.Press("z")
	d.WaitForPixels("the reopened file", lower)
	assert.False(t, desktop.Contains(d.Screen(), photo), "there is no original")
	d.Quit()
}

func TestAnUpperCaseNameInAUnicodeFolderIsListedAndSaved(t *testing.T) {
	d, folder := newDesktop(t, image.Pt(1280, 720)), filepath.Join(t.TempDir(), "压缩 Тест ä")
	photo := rastertest.Photo(67, 45, raster.RGB8)
	rastertest.WritePNG(t, filepath.Join(folder, "zebra.png"), photo)
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, photo, nil))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "Prof. Bauer-1.JPG"), file.Bytes(), 0o666))

	// The dialog starts in the folder of the open picture, whose first line is ours unless the filter hides it.
	d.Launch(program(t, filepath.Join(folder, "zebra.png")), "zebra.png")
	d.OpenDialog("ctrl+o")
	d.Press("Down", "Home")
	d.Settle()
	d.Answer("")
	d.WaitForTitle("Prof. Bauer-1.JPG")
	d.Settle()
	d.OpenDialog("ctrl+s")
	d.Answer("")
	config, err := codec.DecodeConfig(bytes.NewReader(waitForFile(t, d, filepath.Join(folder, "Prof. Bauer-1.nrp"))))
	require.NoError(t, err)
	assert.Equal(t, photo.Width, config.Width)
}

func chequerboard(side, cell int) *raster.Image {
	m := raster.New(side, side, raster.Grey8)
	for y := range side {
		for x := range side {
			m.SetSample(x, y, 0, uint16((x/cell+y/cell)%2*255))
		}
	}
	return m.Convert(raster.RGB8)
}

func TestPixelsStayCrispAtEveryScale(t *testing.T) {
	path := filepath.Join(t.TempDir(), "checker.png")
	rastertest.WritePNG(t, path, chequerboard(64, 1))
	for scale, screen := range map[string]image.Point{"1": {1280, 720}, "1.5": {1920, 1080}, "2": {2560, 1440}} {
		t.Run(scale, func(t *testing.T) {
			d, cmd := newDesktop(t, screen), program(t, path)
			cmd.Env = append(cmd.Env, "FYNE_SCALE="+scale)
			d.Launch(cmd, "checker.png")
			d.Settle()
			d.Press("z")
			d.WaitForPixels("single pixels", chequerboard(64, 1))
			d.Press("equal", "equal", "equal", "equal", "equal", "equal")
			d.WaitForPixels("pixels at 800%", chequerboard(256, 8))
		})
	}
}
