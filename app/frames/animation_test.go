package frames

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames/framestest"
	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture"
)

// quarterTurn is EXIF data with the orientation 6 and the artist "me".
const quarterTurn = "MM\x00*\x00\x00\x00\x08\x00\x02\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00" +
	"\x01\x3b\x00\x02\x00\x00\x00\x03me\x00\x00\x00\x00\x00\x00"

func sampleAPNG(t *testing.T) []byte {
	var file bytes.Buffer
	require.NoError(t, Export{File: mustEncode(t, framestest.Folder(t, 2))}.WriteAnimated(t.Context(), &file))
	return file.Bytes()
}

// sampleWebP has two frames of one pixel, the first at 2*column, on a canvas of 3x1. Its EXIF chunk comes last.
func sampleWebP(column byte, exif string) []byte {
	chunk := func(kind, body string) string {
		return kind + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)))) + body + "\x00"[:len(body)%2]
	}
	frame := func(column byte) string {
		control := []byte{0: column, 12: 100, 15: 2}
		return chunk("ANMF", string(control)+chunk("VP8L", "\x2f\x00\x00\x00\x10\x07\x10\x11\x11\x88\x88\xfe\x07"))
	}
	header := chunk("VP8X", "\x1a\x00\x00\x00\x02\x00\x00\x00\x00\x00")
	return []byte(chunk("RIFF", "WEBP"+header+frame(column)+frame(1)+chunk("EXIF", exif)))
}

func inserted(file []byte, at int, extra []byte) []byte {
	return slices.Concat(file[:at], extra, file[at:])
}

func written(t *testing.T, file []byte) string {
	path := filepath.Join(t.TempDir(), "animation")
	require.NoError(t, os.WriteFile(path, file, 0o600))
	return path
}

// readBothWays requires that a file is the same as a still and as a sequence.
func readBothWays(t *testing.T, path string) (*picture.Picture, []Frame) {
	still, err := picture.Load(t.Context(), path)
	require.NoError(t, err)
	require.Equal(t, Animation, KindOf(path))
	all, info := mustRead(t, path)
	require.Len(t, all, still.Frames)
	require.Equal(t, still.Pixels.Bounds().Size(), info.Size)
	require.Equal(t, still.Pixels.Convert(canvasRGBA).Pix, all[0].Pixels.Convert(canvasRGBA).Pix)
	require.Equal(t, still.EXIF, info.EXIF)
	require.Equal(t, still.Profile, info.Profile)
	return still, all
}

func TestAnimationIsTurnedOnceAndKeepsItsEXIF(t *testing.T) {
	png, exif := sampleAPNG(t), demux.AppendPNGChunk(nil, "eXIf", []byte(quarterTurn))
	for name, c := range map[string]struct {
		file []byte
		size image.Point
	}{
		"PNG":            {inserted(png, bytes.Index(png, []byte("acTL"))-4, exif), image.Pt(32, 48)},
		"PNG, EXIF last": {inserted(png, len(png)-len(demux.PNGEnd), exif), image.Pt(32, 48)},
		"WebP":           {sampleWebP(0, quarterTurn), image.Pt(1, 3)},
	} {
		t.Run(name, func(t *testing.T) {
			source, exported := written(t, c.file), filepath.Join(t.TempDir(), "a.png")
			require.NoError(t, Export{File: mustEncode(t, source)}.Animated(t.Context(), exported))
			still, all := readBothWays(t, source)
			require.Equal(t, c.size, still.Pixels.Bounds().Size())
			require.Contains(t, string(still.EXIF), "me\x00")
			again, allAgain := readBothWays(t, exported)
			require.Equal(t, still.EXIF, again.EXIF)
			require.Equal(t, all[1].Pixels.Convert(canvasRGBA), allAgain[1].Pixels.Convert(canvasRGBA))
		})
	}
}

func TestGIFScreenGrowsToHoldTheFirstFrameAlone(t *testing.T) {
	palette := color.Palette{color.Black, color.White}
	first, second := image.NewPaletted(image.Rect(0, 0, 3, 2), palette), image.NewPaletted(image.Rect(2, 1, 5, 3), palette)
	first.Pix[2], second.Pix[0] = 1, 1
	var file bytes.Buffer
	screen := image.Config{Width: 5, Height: 3}
	require.NoError(t, gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{first, second}, Delay: []int{1, 1}, Config: screen}))
	copy(file.Bytes()[6:], "\x02\x00\x01\x00")
	still, all := readBothWays(t, written(t, file.Bytes()))
	require.Equal(t, []byte{0, 0, 255, 0, 0, 0}, still.Pixels.Pix)
	require.Equal(t, []byte{0, 0, 255, 0, 0, 255}, all[1].Pixels.Pix)
}

func TestAnimatedGIFKeepsItsProfile(t *testing.T) {
	file := sampleGIF(t)
	still, _ := readBothWays(t, written(t, inserted(file, len(file)-1, []byte("!\xff\x0bICCRGBG1012\x03pro\x04file\x00"))))
	require.Equal(t, "profile", string(still.Profile))
}

func TestHarmlessFlawsArePassedOverBothWays(t *testing.T) {
	gifFile, png, text := sampleGIF(t), sampleAPNG(t), demux.AppendPNGChunk(nil, "tEXt", []byte("a\x00b"))
	text[len(text)-1]++
	for name, file := range map[string][]byte{
		"GIF with padding between frames": inserted(gifFile, bytes.LastIndex(gifFile, []byte("!\xf9\x04")), []byte{0}),
		"GIF without its trailer":         gifFile[:len(gifFile)-1],
		"PNG with altered text":           inserted(png, len(png)-len(demux.PNGEnd), text),
		"PNG without its end":             png[:len(png)-len(demux.PNGEnd)],
		"WebP with more after its end":    append(sampleWebP(0, ""), "and some more"...),
	} {
		t.Run(name, func(t *testing.T) { readBothWays(t, written(t, file)) })
	}
}

func TestWebPFrameOutsideItsCanvasIsRefusedBothWays(t *testing.T) {
	path := written(t, sampleWebP(2, ""))
	_, err := picture.Load(t.Context(), path)
	require.ErrorContains(t, err, "its frame does not fit its canvas")
	_, _, err = readAll(t, 0, path)
	require.ErrorContains(t, err, "its frame does not fit its canvas")
}

func TestDamageInALaterFrameSparesTheStill(t *testing.T) {
	for _, kind := range []string{"fcTL", "fdAT"} {
		file := sampleAPNG(t)
		file[bytes.LastIndex(file, []byte(kind))+9]++
		_, err := picture.Decode(t.Context(), file)
		require.NoError(t, err)
		_, _, err = readAll(t, 0, written(t, file))
		require.ErrorIs(t, err, picture.ErrDamaged)
		require.ErrorContains(t, err, "frame 2")
		require.ErrorContains(t, err, kind)
	}
}
