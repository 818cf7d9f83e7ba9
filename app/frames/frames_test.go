package frames

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames/framestest"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

var canvasRGBA = raster.Format{Channels: 4, Depth: 8}

func readAll(t *testing.T, first int, paths ...string) (all []Frame, info Info, err error) {
	clip, err := NewClip(paths...)
	require.NoError(t, err)
	reader, err := clip.Open(first)
	if err != nil {
		return nil, Info{}, err
	}
	defer reader.Close()
	for {
		frame, err := reader.Next(t.Context())
		if errors.Is(err, io.EOF) {
			return all, reader.Info, nil
		} else if err != nil {
			return all, reader.Info, err
		}
		all = append(all, frame)
	}
}

func mustRead(t *testing.T, paths ...string) ([]Frame, Info) {
	all, info, err := readAll(t, 0, paths...)
	require.NoError(t, err)
	return all, info
}

func mustEncode(t *testing.T, source string) *File {
	clip, err := NewClip(source)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "clip.nrp")
	require.NoError(t, (&Encoding{Clip: clip}).Save(t.Context(), path, safefile.NoClobber))
	file, err := OpenFile(path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, file.Close()) })
	return file
}

func savePicture(t *testing.T, path string, m *raster.Image) {
	require.NoError(t, picture.Save(t.Context(), path, safefile.Replace, &picture.Picture{Pixels: m}))
}

func ffmpeg(t *testing.T, arguments ...string) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("ffmpeg is not installed")
	}
	output, err := exec.Command("ffmpeg", append([]string{"-v", "error"}, arguments...)...).CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestPicturesAreFoundByFolderPatternListAndSibling(t *testing.T) {
	folder := framestest.Folder(t, 12)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "notes.txt"), nil, 0o600))
	clip, err := NewClip(folder)
	require.NoError(t, err)
	require.Len(t, clip.Files, 12)
	require.Equal(t, "f10.png", filepath.Base(clip.Files[9]))
	require.Equal(t, folder+".nrp", clip.OutputPath())

	savePicture(t, filepath.Join(folder, "other1.png"), framestest.Frame(0))
	listed, _ := NewClip(slices.Sorted(slices.Values(clip.Files))...)
	patterned, _ := NewClip(filepath.Join(folder, "f%d.png"))
	around, _ := ClipAround(clip.Files[4])
	for _, other := range []Clip{listed, patterned, around} {
		require.Equal(t, clip.Files, other.Files)
	}
}

func TestUnequalFrameIsRefusedByNameAndNothingIsSaved(t *testing.T) {
	folder := framestest.Folder(t, 3)
	savePicture(t, filepath.Join(folder, "f3.png"), raster.New(5, 4, raster.RGB8))
	clip, _ := NewClip(folder)
	err := (&Encoding{Clip: clip}).Save(t.Context(), clip.OutputPath(), safefile.NoClobber)
	require.ErrorContains(t, err, "f3.png: this frame is 5x4, but the frames before it are 48x32")
	require.NoFileExists(t, clip.OutputPath())
}

func TestLaterColourAndAlphaWidenTheWholeFile(t *testing.T) {
	folder := t.TempDir()
	sources := []*raster.Image{framestest.Frame(0).Convert(raster.Grey8), framestest.Frame(1), framestest.Frame(2).Convert(canvasRGBA)}
	sources[2].Pix[3] = 7
	for n, m := range sources {
		savePicture(t, filepath.Join(folder, fmt.Sprint(n, ".png")), m)
	}
	file := mustEncode(t, folder)
	for n, m := range sources {
		got, _, err := file.Frame(t.Context(), n)
		require.NoError(t, err)
		require.Equal(t, m.Convert(canvasRGBA).Pix, got.Pix)
	}
}

// sampleGIF has a subframe that is undone, one that is cleared and one with a transparent pixel.
func sampleGIF(t testing.TB) []byte {
	palette := color.Palette{color.NRGBA{}, color.NRGBA{R: 255, A: 255}, color.NRGBA{G: 255, A: 255}, color.NRGBA{B: 255, A: 255}}
	subframe := func(left int, indices ...byte) *image.Paletted {
		return &image.Paletted{Pix: indices, Stride: len(indices), Rect: image.Rect(left, 0, left+len(indices), 1), Palette: palette}
	}
	var file bytes.Buffer
	require.NoError(t, gif.EncodeAll(&file, &gif.GIF{
		Image: []*image.Paletted{subframe(0, 1, 1, 1, 1), subframe(0, 2), subframe(1, 3), subframe(2, 0, 2)},
		Delay: []int{10, 25, 0, 7}, LoopCount: 2,
		Disposal: []byte{gif.DisposalNone, gif.DisposalPrevious, gif.DisposalBackground, gif.DisposalNone},
	}))
	return file.Bytes()
}

func TestGIFKeepsPixelsTimingAndPlaysThroughAnAnimatedPNG(t *testing.T) {
	folder := t.TempDir()
	source, exported := filepath.Join(folder, "a.gif"), filepath.Join(folder, "a.png")
	require.NoError(t, os.WriteFile(source, sampleGIF(t), 0o600))
	require.NoError(t, Export{File: mustEncode(t, source)}.Animated(t.Context(), exported))
	require.Equal(t, Animation, KindOf(exported))

	const r, g, b, none = "\xff\x00\x00\xff", "\x00\xff\x00\xff", "\x00\x00\xff\xff", "\x00\x00\x00\x00"
	all, info := mustRead(t, exported)
	require.Equal(t, 3, info.Plays)
	require.Len(t, all, 4)
	for n, want := range []string{r + r + r + r, g + r + r + r, r + b + r + r, r + none + r + g} {
		require.Equal(t, want, string(all[n].Pixels.Convert(canvasRGBA).Pix))
		require.Equal(t, []int64{100, 250, 0, 70}[n], all[n].Duration.Milliseconds())
	}
}

func TestCutAnimationIsAnError(t *testing.T) {
	path, data := filepath.Join(t.TempDir(), "a.gif"), sampleGIF(t)
	require.NoError(t, os.WriteFile(path, data[:len(data)-4], 0o600))
	_, _, err := readAll(t, 0, path)
	require.ErrorContains(t, err, "a.gif: the file is cut short")
}

func TestAnimationsOfAnotherEncoder(t *testing.T) {
	pattern := filepath.Join(framestest.Folder(t, 5), "f%d.png")
	for name, flags := range map[string][]string{
		"a.apng": {"-plays", "2"},
		"a.webp": {"-c:v", "libwebp_anim", "-lossless", "1", "-pix_fmt", "bgra", "-loop", "2"},
	} {
		path := filepath.Join(t.TempDir(), name)
		ffmpeg(t, slices.Concat([]string{"-r", "20", "-i", pattern}, flags, []string{path})...)
		require.Equal(t, Animation, KindOf(path))
		all, info := mustRead(t, path)
		require.Len(t, all, 5)
		require.Equal(t, 2, info.Plays)
		for n, frame := range all {
			require.Equal(t, Frame{framestest.Frame(n), 50 * time.Millisecond}, frame, "%s, frame %d", name, n)
		}
	}
}

func TestVideoKeepsUnevenTimingUnderAnAwkwardName(t *testing.T) {
	pattern, folder := filepath.Join(framestest.Folder(t, 4), "f%d.png"), t.TempDir()
	ffmpeg(t, "-r", "10", "-i", pattern, "-vf", "setpts=N*N", "-vsync", "passthrough", "-c:v", "ffv1", filepath.Join(folder, "a.mkv"))
	t.Chdir(folder)
	for _, name := range []string{"-i.mkv", "concat:a|b %d.mkv", "pipe:0"} {
		if err := os.Link("a.mkv", name); err != nil {
			continue // the system does not allow the name
		}
		require.Equal(t, Video, KindOf(name))
		all, _ := mustRead(t, name)
		require.Len(t, all, 4)
		for n, frame := range all {
			require.Equal(t, Frame{framestest.Frame(n), time.Duration([]int{100, 300, 500, 500}[n]) * time.Millisecond}, frame)
		}
	}
	rest, _, err := readAll(t, 2, "a.mkv")
	require.NoError(t, err)
	require.Len(t, rest, 2)
	require.Equal(t, framestest.Frame(2), rest[0].Pixels)
}

func TestGreyVideoStaysGrey(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.mkv")
	ffmpeg(t, "-i", filepath.Join(framestest.Folder(t, 2), "f%d.png"), "-pix_fmt", "gray16le", "-c:v", "ffv1", path)
	_, info := mustRead(t, path)
	require.Equal(t, raster.Grey8, info.Format)
	require.True(t, info.Reduced)
}

func TestVideoErrorsNameFileAndCause(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.mp4")
	require.NoError(t, os.WriteFile(path, []byte("this is no video"), 0o600))
	if _, err := exec.LookPath("ffmpeg"); err == nil {
		_, _, err = readAll(t, 0, path)
		require.ErrorContains(t, err, "a.mp4: ffmpeg cannot read it")
	}
	t.Setenv("PATH", t.TempDir())
	_, _, err := readAll(t, 0, path)
	require.ErrorIs(t, err, ErrNoFFmpeg)
	require.ErrorContains(t, err, "a.mp4")
}

func TestNumberedExportChecksEveryNameFirst(t *testing.T) {
	export, folder := Export{File: mustEncode(t, framestest.Folder(t, 3))}, t.TempDir()
	pattern, ok := ParsePattern(filepath.Join(folder, "100% f%02d.png"))
	require.True(t, ok)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "100% f03.png"), nil, 0o600))
	require.ErrorIs(t, export.Numbered(t.Context(), pattern), fs.ErrExist)
	require.NoFileExists(t, pattern.Path(0))

	export.Mode = safefile.Replace
	require.NoError(t, export.Numbered(t.Context(), pattern))
	all, _ := mustRead(t, folder)
	require.Equal(t, framestest.Frame(2), all[2].Pixels)
}

func TestPartialFileIsReadableWithoutDamage(t *testing.T) {
	clip, _ := NewClip(framestest.Folder(t, 3))
	encoding := Encoding{Clip: clip, Options: codec.Options{Method: codec.Background}}
	file, err := encoding.Aside(t.Context(), func(part Partial) {
		file, err := part.Open()
		require.NoError(t, err)
		last := len(part.Frames) - 1
		pixels, damage, err := file.Frame(t.Context(), last)
		require.NoError(t, err)
		require.Empty(t, damage)
		require.Equal(t, framestest.Frame(last), pixels)
	})
	require.NoError(t, err)
	require.Equal(t, encoding.Bytes, file.Stored().Size)
	require.NoError(t, file.Close())
}

func TestDurationsBecomeSimpleFractions(t *testing.T) {
	for microseconds, want := range map[int64][2]uint16{0: {0, 1}, 33333: {1, 30}, 70000: {7, 100}, 90e6: {90, 1}, 1e12: {65535, 1}} {
		ticks, perSecond := asFraction(time.Duration(microseconds) * time.Microsecond)
		require.Equal(t, want, [2]uint16{ticks, perSecond})
	}
}

func FuzzAnimation(f *testing.F) {
	f.Add(sampleGIF(f))
	var still, animated bytes.Buffer
	require.NoError(f, picture.Encode(f.Context(), &still, &picture.Picture{Pixels: raster.New(2, 2, raster.RGB8)}, picture.PNG))
	writer := apngWriter{out: &animated, count: 2}
	require.NoError(f, errors.Join(writer.add(still.Bytes(), 0), writer.add(still.Bytes(), 0), writer.finish()))
	f.Add(animated.Bytes())
	f.Add([]byte("RIFF\x52\x00\x00\x00WEBPVP8X\x0a\x00\x00\x00\x12\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
		"ANIM\x06\x00\x00\x00\xff\xff\xff\xff\x00\x00ANMF\x26\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x64\x00\x00\x02" +
		"VP8L\x0d\x00\x00\x00\x2f\x00\x00\x00\x10\x07\x10\x11\x11\x88\x88\xfe\x07\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		a, err := picture.OpenAnimation(bytes.NewReader(data), int64(len(data)))
		var size image.Point
		for n := 0; err == nil && n < 8; n++ {
			var frame *picture.Picture
			if frame, _, err = a.Next(t.Context()); err == nil {
				size = cmp.Or(size, frame.Pixels.Bounds().Size())
				require.Equal(t, size, frame.Pixels.Bounds().Size())
			}
		}
		if err != nil {
			require.NotContains(t, err.Error(), "runtime error")
		}
	})
}

func FuzzVideoLog(f *testing.F) {
	f.Add("[info]   Duration: 00:00:10.00, start: 0\n[info]   Stream #0:0: Video: vp9, yuv420p(tv, bt709), 768x576\n" +
		"[info] Stream mapping:\n[Parsed_showinfo_1 @ 0x1] [info] config in time_base: 1/10, frame_rate: 10/1\n" +
		"[Parsed_showinfo_1 @ 0x1] [info] n:   1 pts:      1 pts_time:0.1 pos: 6 fmt:yuv420p sar:0/1 s:768x576 i:P\n[error] no\n")
	f.Fuzz(func(t *testing.T, text string) {
		require.NotEmpty(t, parseVideoStream(text).filters())
		for frame := range readVideoLog(bytes.NewReader([]byte(text))).frames {
			require.GreaterOrEqual(t, frame.size.X, 0)
		}
	})
}
