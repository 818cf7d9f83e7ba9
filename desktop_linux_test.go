package main

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func TestWithoutADisplayItSaysSoInOneLine(t *testing.T) {
	cmd := program(t)
	cmd.Env = append(cmd.Env, "LANG=C.UTF-8", "LC_ALL=C")
	said, err := cmd.CombinedOutput()
	require.Error(t, err)
	assert.Equal(t, 1, cmd.ProcessState.ExitCode())
	assert.Regexp(t, `^nrp-studio needs a display.*nrp, does not.*\n$`, string(said))
}

func TestMakeRunWithoutADisplayTurnsToTheCommandLine(t *testing.T) {
	if _, err := exec.LookPath("make"); err != nil {
		t.Skip("make is missing")
	}
	plan := func(display string) string {
		cmd := exec.Command("make", "--dry-run", "run")
		cmd.Env = append(os.Environ(), "DISPLAY="+display)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return string(out)
	}
	for _, display := range []string{"", ":59999"} {
		assert.Contains(t, plan(display), "bin/nrp decode")
		assert.NotContains(t, plan(display), "bin/nrp-studio")
	}
	assert.Contains(t, plan("forwarded:10"), "bin/nrp-studio")
}

func TestDialogHasItsTitleStaysInFrontAndLosesNothing(t *testing.T) {
	d, folder := newDesktop(t, image.Pt(1280, 720)), t.TempDir()
	source, old := filepath.Join(folder, "a.png"), filepath.Join(folder, "a.nrp")
	rastertest.WritePNG(t, source, chequerboard(64, 8))
	require.NoError(t, os.WriteFile(old, []byte("old"), 0o666))
	d.Launch(program(t, source), "a.png")
	d.Settle()
	d.OpenDialog("ctrl+s")
	d.WaitForTitle("Save as .nrp")
	d.Click(image.Pt(20, 660))
	d.Settle()
	d.WaitForTitle("Save as .nrp")
	d.Answer("")
	d.Settle()
	d.Press("Return")
	d.Settle()
	assert.Equal(t, "old", string(waitForFile(t, d, old)))
	d.Quit()
}

func TestWindowStaysOnTheScreenAndPastesWhatItCopied(t *testing.T) {
	screen, path := image.Pt(1920, 1080), filepath.Join(t.TempDir(), "waves.png")
	photo := rastertest.Photo(320, 240, raster.RGB8)
	rastertest.WritePNG(t, path, photo)
	_, result := compressed(t, photo, codec.DefaultQuality)
	d, cmd := newDesktop(t, screen), program(t, path)
	cmd.Env = append(cmd.Env, "FYNE_SCALE=2")
	d.Launch(cmd, "waves.png")
	d.Settle()
	size := d.Window().Bounds().Size()
	assert.Less(t, size.Y, screen.Y)
	d.Press("Return", "e", "2")
	d.Settle()
	assert.Equal(t, size, d.Window().Bounds().Size())

	d.Press("ctrl+c")
	d.Settle()
	d.Press("ctrl+v")
	d.WaitForTitle("Pasted picture")
	d.Press("1", "comma", "comma", "comma", "z")
	d.WaitForPixels("the former result as the original", result)
}
