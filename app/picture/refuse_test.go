package picture

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture/internal/heif"
)

func patched(file []byte, after string, skip int, value string) []byte {
	file = bytes.Clone(file)
	copy(file[bytes.Index(file, []byte(after))+len(after)+skip:], value)
	return file
}

func TestUnreadableKindsAreNamed(t *testing.T) {
	jpeg := encoded(t, &Picture{Pixels: quadrants()}, JPEG)
	for file, kind := range map[string]string{
		"\x00\x00\x00\x10ftypmif3avif\x00\x00\x00\x09mini.": "AVIF with a compact header (mini)",
		"\x00\x00\x00\x18ftypcrx \x00\x00\x00\x01crx isom":  cameraRAW,
		"II*\x00\x10\x00\x00\x00CR\x02\x00":                 cameraRAW,
		"%PDF-1.7":                                          "PDF",
		"\xff\x0a\x00":                                      "JPEG XL",
		"<?xml version='1.0'?><svg/>":                       "SVG",

		string(tiffOf(1, 1, fields{tagDNGVersion: {1}}, nil, "a")):                     cameraRAW,
		string(tiffOf(1, 1, fields{tagSubfileType: {1}, tagSubImages: {8}}, nil, "a")): cameraRAW,
		string(tiffOf(1, 1, fields{tagCompression: {50000}}, nil, "a")):                "TIFF with Zstandard compression",
		string(patched(tiffOf(1, 1, nil, nil, ""), "\x11\x01\x04\x00", 4, "\x00")):     "sparse TIFF",
		string(patched(jpeg, "\xff\xc0", -1, "\xc9")):                                  "arithmetic-coded JPEG",
		string(patched(jpeg, "\xff\xc0", -1, "\xc3")):                                  "lossless JPEG",
		string(patched(jpeg, "\xff\xc0", 2, "\x0c")):                                   "12-bit JPEG",
	} {
		_, err := Decode(t.Context(), []byte(file))
		assert.Equal(t, &UnsupportedError{kind}, err)
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	folder := t.TempDir()
	for content, cause := range map[string]error{"": ErrNotPicture, "BMW owners": ErrNotPicture, "P6 9 9 255\nshort": ErrDamaged} {
		path := filepath.Join(folder, "a.png")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, err := Load(t.Context(), path)
		assert.ErrorIs(t, err, cause)
		assert.ErrorContains(t, err, path)
	}
	_, err := Load(t.Context(), filepath.Join(folder, "missing"))
	assert.ErrorIs(t, err, fs.ErrNotExist)
	_, err = Load(t.Context(), folder)
	assert.ErrorContains(t, err, "is a folder")
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func bareAVIF(size string) []byte {
	item := &heif.Item{ID: 1, Type: "av01", Data: []byte("\x0a\x04\x18\x00\x00\x00")} // a sequence header for one pixel
	item.Properties = []heif.Property{{Type: "ispe", Body: []byte("\x00\x00\x00\x00" + size)}}
	return (&heif.File{Brands: []byte("avif\x00\x00\x00\x00"), Items: []*heif.Item{item}, Primary: item}).Marshal()
}

func TestOverstatedSizesAreRefusedBeforeAllocating(t *testing.T) {
	photo := noise(100, 100, 3, 8)
	jpeg := encoded(t, &Picture{Pixels: photo}, JPEG)
	for cause, files := range map[error][][]byte{
		ErrTooLarge: {
			pngOf(65536, 1, [3]byte{8}, ""), pngOf(1<<31-1, 1<<31-1, [3]byte{8}, ""), patched(jpeg, "\xff\xc0", 3, "\xff\xff\xff\xff"),
			patched(gifOf(t), "GIF89a", 0, "\xff\xff\xff\xff"), bmpOf(20000, -20000, 24, 0, "", ""), tiffOf(1<<31-1, 2, nil, nil, "a"),
			patched(animatedWebP(t), "VP8X", 8, "\xff\xff\xff\xff\xff\xff"), []byte("P6 99999999999999999999 1 255\n"),
			bareAVIF("\x00\x00\xff\xff\x00\x00\xff\xff"),
		},
		ErrDamaged: {
			pngOf(16000, 16000, [3]byte{8, 6}, string(photo.Pix)), patched(jpeg, "\xff\xc0", 3, "\x3f\xff\x3f\xff"),
			patched(gifOf(t), "GIF89a", 0, "\xff\x3f\xff\x3f"), bmpOf(16000, 16000, 24, 0, "", "abcd"),
			bmpOf(16000, 16000, 8, bmpRLE8, "abcd", "\x00\x01"), tiffOf(16000, 16000, nil, nil, "a"),
			tiffOf(16000, 16000, fields{tagBits: {16}, tagCompression: {tiffLZW}}, nil, "abcd"),
			patched(webpOf(t, photo, false), "\x9d\x01\x2a", 0, "\xff\x3f\xff\x3f"),
			patched(webpOf(t, quadrants(), true), "VP8L", 5, "\xff\xff\xff\x0f"),
			patched(animatedWebP(t), "VP8X", 8, "\xff\x3f\x00\xff\x3f\x00"),
			[]byte("P6 16000 16000 255\nabc"), []byte("P1 16000 16000 0"), bareAVIF("\x00\x00\x08\x00\x00\x00\x08\x00"),
		},
	} {
		for _, file := range files {
			var err error
			assert.Less(t, allocated(func() { _, err = Decode(t.Context(), file) }), uint64(1<<20), Sniff(file))
			assert.ErrorIs(t, err, cause, Sniff(file))
		}
	}
}

func TestLargeFileIsRefusedFromItsStart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	for start, cause := range map[string]error{"P5 20000 20000 255\n": ErrTooLarge, "text": ErrNotPicture} {
		require.NoError(t, os.WriteFile(path, []byte(start), 0o600))
		require.NoError(t, os.Truncate(path, 70<<20))
		var err error
		assert.Less(t, allocated(func() { _, err = Load(t.Context(), path) }), uint64(4<<20))
		assert.ErrorIs(t, err, cause)
	}
}

func seeds(t testing.TB) (files [][]byte) {
	source := &Picture{Pixels: noise(9, 9, 4, 8), Profile: adobeRGB, EXIF: exifWith(bigEndian, 6)}
	for _, format := range []Format{PNG, JPEG, TIFF, BMP, PAM} {
		files = append(files, encoded(t, source, format))
	}
	return append(files, webpOf(t, source.Pixels, false), webpOf(t, source.Pixels, true), gifOf(t))
}

func TestTruncatedFileNeverGivesOtherPixels(t *testing.T) {
	for _, file := range seeds(t) {
		whole := decoded(t, file)
		for size := range file {
			if p, err := Decode(t.Context(), file[:size:size]); err == nil {
				require.Equal(t, whole.Pixels, p.Pixels, "%s cut to %d bytes", whole.Format, size)
			} else {
				require.NotContains(t, err.Error(), "runtime error", "%s cut to %d bytes", whole.Format, size)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, file := range append(seeds(f), animatedWebP(f), flatCMYKJPEG(true, [4]int{1, 1, 1, 1})) {
		f.Add(file)
	}
	for _, flavour := range flavours(f) {
		f.Add(flavour.file)
	}
	f.Fuzz(checkAnyInput)
}

func TestAlteredBytesCauseNoPanic(t *testing.T) {
	for _, flavour := range flavours(t) {
		for i, original := range flavour.file {
			for _, flavour.file[i] = range []byte{0, 2, 0xff, original + 1, original} {
				checkAnyInput(t, flavour.file)
			}
		}
	}
}

func checkAnyInput(t *testing.T, file []byte) {
	if format := Sniff(file); format == AVIF || format == HEIC || format == NRP {
		return // fuzzed elsewhere
	}
	p, err := Decode(t.Context(), file)
	if err != nil {
		_, named := errors.AsType[*UnsupportedError](err)
		require.True(t, named || errors.Is(err, ErrDamaged) || errors.Is(err, ErrTooLarge) || errors.Is(err, ErrNotPicture), err)
		require.NotContains(t, err.Error(), "runtime error", "%q", file)
	} else if m := p.Pixels; m.Width*m.Height < 1<<12 {
		NewDisplay(p.Profile).Image(m)
		require.Equal(t, m.Bounds(), decoded(t, encoded(t, p, TIFF)).Pixels.Bounds())
	}
}

func FuzzHEIFStructure(f *testing.F) {
	file, err := WithMetadata(bareAVIF("\x00\x00\x00\x01\x00\x00\x00\x01"), []byte("profile"), exifWith(bigEndian, 1))
	require.NoError(f, err)
	f.Add(file)
	f.Add(testFile(f, "faint.heic"))
	f.Fuzz(func(t *testing.T, file []byte) {
		parsed, err := heif.Parse(file)
		if err == nil && parsed.Primary != nil {
			if m, err := (heifReader{parsed, AVIF, len(file)}).mosaic(parsed.Primary); err == nil {
				require.LessOrEqual(t, m.Size.X*m.Size.Y, maxHEIFPixels)
			}
			p := &Picture{Pixels: quadrants()}
			p.describeHEIF(parsed)
			require.LessOrEqual(t, len(p.EXIF), len(file))
			require.NotEmpty(t, cropHEIF(quadrants(), parsed.Primary).Pix)
			require.NotZero(t, heifOrientation(parsed.Primary.Properties))
		}
	})
}
