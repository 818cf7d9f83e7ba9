package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
	"nrp-studio/internal/version"
)

func TestWrongCallsExitWith2AndWriteNothing(t *testing.T) {
	inFolderWithPhoto(t)
	succeed(t, "encode photo.png -o given")
	for _, line := range []string{
		"", "encoed photo.png", "encode", "encode photo.png --fast", "encode photo.png --method gif",
		"encode photo.png --quality 0", "encode photo.png --quality 101", "encode photo.png --block 7", "encode photo.png --word 20",
		"encode photo.png --effort most", "encode photo.png --size much", "encode photo.png --psnr NaN", "encode photo.png --threshold 256",
		"encode photo.png --size 1k --psnr 30", "encode photo.png --size 1k --quality 30", "encode photo.png -",
		"encode photo.png given -o given", "decode", "decode given given -o given", "decode given -o out.xyz", "info",
		"encode photo.png -o out.webp", "encode photo.png --resize 0x5", "export", "export photo.png -o out.tif", "export photo.png -o out",
		"export photo.png --format webp -o out.jpg", "export photo.png --size 1k --quality 9", "export photo.png --resize auto",
		"export photo.png given -o out.jpg",
		"compare photo.png", "compare - -", "inspect given", "inspect given --at 1", "inspect given --at 1,1 --channel 9",
	} {
		got := expect(t, exitUsage, line)
		assert.Empty(t, got.stdout, line)
		assert.Contains(t, got.stderr, "--help", line)
	}
	left, err := filepath.Glob("*")
	require.NoError(t, err)
	assert.Equal(t, []string{"given", "photo.png"}, left)
}

func TestFailuresExitWith1AndNameFileAndCause(t *testing.T) {
	inFolderWithPhoto(t)
	succeed(t, "encode photo.png -o given.nrp")
	rastertest.WritePNG(t, "small.png", rastertest.Photo(3, 2, raster.RGB8))
	require.NoError(t, os.WriteFile("paper.png", []byte("%PDF-1.7"), 0o666))
	const missing = "(no such file|.* not found|.* cannot find)" // in the words of Unix, Wine and Windows
	for line, want := range map[string]string{
		"encode absent.png":                "absent.png: " + missing,
		"encode paper.png":                 "paper.png: PDF",
		"encode photo.png -o nowhere/x":    "nowhere/x: " + missing,
		"encode photo.png --size 10":       `photo.png: .* the nearest is \d+ bytes`,
		"encode photo.png --psnr 99":       `photo.png: .* the nearest is [\d.]+ dB`,
		"decode photo.png -o out.png":      "photo.png: .*nrp",
		"info photo.png":                   "photo.png: .*it is PNG, .*nrp encode",
		"info -":                           "standard input: ",
		"compare photo.png small.png":      "photo.png is 67x45 and small.png is 3x2",
		"inspect given.nrp --at 67,0":      "given.nrp: .*outside",
		"encode photo.png -o given.nrp":    "given.nrp: file already exists; --force",
		"encode given.nrp --force":         "given.nrp: it is the source",
		"encode photo.png -o ./photo.png ": "photo.png: it is the source",
	} {
		got := expect(t, exitFailure, line)
		assert.Empty(t, got.stdout, line)
		assert.Regexp(t, want, got.stderr, line)
	}
}

func TestVersionHelpAndCompletion(t *testing.T) {
	assert.Equal(t, "nrp "+version.Number+"\n", succeed(t, "--version").stdout)
	assert.Contains(t, succeed(t, "encode --help").stdout, "--quality")
	assert.Contains(t, succeed(t, "completion bash").stdout, "__start_nrp")
	assert.Contains(t, succeed(t, "__complete encode --method l").stdout, "lossless")
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	name, shown := "a\x1b[2J\n\u009b\u202eТест", `a\x1b[2J\n\u009b\u202eТест`
	if runtime.GOOS != "windows" { // whose arguments are UTF-16, and hold no stray bytes
		name, shown = name+"\xff", shown+`\xff`
	}
	got := nrp(t, "", "encode", name+".png")
	assert.Contains(t, got.stderr, shown+".png")
	assert.Equal(t, 1, strings.Count(got.stderr, "\n"))
}

func TestInterruptLeavesTheOldFileAndNoOther(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt")
	}
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("out.nrp", []byte("old"), 0o666))
	cmd := nrpCommand(t, "encode", "--force", "--psnr", "40", "--effort", "best", "-", "-o", "out.nrp")
	stdin, err := cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	// This is more than a pipe holds, so the command is at work once it has been written.
	_, err = stdin.Write(append([]byte("P6 2000 1000 255\n"), rastertest.Photo(2000, 1000, raster.RGB8).Pix...))
	require.NoError(t, err)
	require.NoError(t, stdin.Close())
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))

	var exit *exec.ExitError
	require.ErrorAs(t, cmd.Wait(), &exit)
	assert.Equal(t, "signal: terminated", exit.Error())
	left, err := os.ReadDir(".")
	require.NoError(t, err)
	assert.Len(t, left, 1)
	assert.Equal(t, "old", contentOf(t, "out.nrp"))
}

func TestABatchSaysThatItMakesAFolderAndNamesFilesAsOneInputDoes(t *testing.T) {
	rastertest.WritePNG(t, "other.png", inFolderWithPhoto(t))
	assert.Contains(t, succeed(t, "encode photo.png other.png -o both.nrp").stderr, "both.nrp will be a folder")
	assert.NotContains(t, succeed(t, "decode --format jpg both.nrp -o out").stderr, "will be a folder")
	succeed(t, "decode --format jpg both.nrp/photo.nrp")
	assert.FileExists(t, "out/photo.jpeg")
	assert.FileExists(t, "both.nrp/photo.jpeg")
}

func TestEncodeSaysWhenWeightedIsExact(t *testing.T) {
	inFolderWithPhoto(t)
	assert.NotContains(t, succeed(t, "encode photo.png").stderr, "exact")
	drawing := raster.New(256, 256, raster.RGB8)
	for i := range drawing.Pix {
		drawing.Pix[i] = byte(i / 3 % 7 / 6 * 255)
	}
	rastertest.WritePNG(t, "drawing.png", drawing)
	assert.Contains(t, succeed(t, "encode drawing.png").stderr, "exact")
	assert.Zero(t, jsonOf[comparison](t, "compare --json drawing.png drawing.nrp").MaxError)
}
