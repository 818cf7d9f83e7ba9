package picture

import (
	"bytes"
	"image/color"
	"image/jpeg"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

type flavour struct {
	file []byte
	want *raster.Image
}

func wide(m *raster.Image) *raster.Image {
	m.Width, m.Depth = m.Width/2, 16
	return m
}

func flavours(t testing.TB) map[string]flavour {
	var (
		blackWhite = pixels(2, 1, 0, 255)
		redBlue    = pixels(2, 3, 255, 0, 0, 0, 0, 255)
		faintRed   = pixels(1, 4, 255, 0, 0, 51)
	)
	const (
		bmpPalette = "\x00\x00\xff\x00\xff\x00\x00\x00"
		os2Header  = "BM\x00\x00\x00\x00\x00\x00\x00\x00\x1a\x00\x00\x00\x0c\x00\x00\x00\x01\x00\x01\x00\x01\x00\x18\x00"
		bmpMasks32 = "\xff\x00\x00\x00\x00\xff\x00\x00\x00\x00\xff\x00\x00\x00\x00\xff"
	)
	rgb := func(more fields) fields {
		more[tagBits], more[tagSamples], more[tagPhotometric] = []int{8, 8, 8}, []int{3}, []int{tiffRGB}
		return more
	}
	all := map[string]flavour{
		"PNG 1-bit grey":           {pngOf(2, 1, [3]byte{1, 0}, "\x00\x40"), blackWhite},
		"PNG 2-bit grey":           {pngOf(2, 1, [3]byte{2, 0}, "\x00\x60"), pixels(2, 1, 85, 170)},
		"PNG 4-bit grey, keyed":    {pngOf(2, 1, [3]byte{4, 0}, "\x00\x1f", "tRNS", "\x00\x01"), pixels(2, 2, 17, 0, 255, 255)},
		"PNG 16-bit grey, keyed":   {pngOf(1, 1, [3]byte{16, 0}, "\x00\x01\x02", "tRNS", "\x01\x02"), wide(pixels(2, 2, 1, 2, 0, 0))},
		"PNG RGB, keyed":           {pngOf(1, 1, [3]byte{8, 2}, "\x00abc", "tRNS", "\x00a\x00b\x00c"), pixels(1, 4, 'a', 'b', 'c', 0)},
		"PNG palette":              {pngOf(2, 1, [3]byte{1, 3}, "\x00\x40", "PLTE", "\xff\x00\x00\x00\x00\xff"), redBlue},
		"PNG palette, clear":       {pngOf(1, 1, [3]byte{8, 3}, "\x00\x00", "PLTE", "abc", "tRNS", "\x00"), pixels(1, 4, 'a', 'b', 'c', 0)},
		"PNG grey palette":         {pngOf(2, 1, [3]byte{4, 3}, "\x00\x01", "PLTE", "\x00\x00\x00\xff\xff\xffabc"), blackWhite},
		"PNG interlaced":           {pngOf(2, 2, [3]byte{8, 0, 1}, "\x00a\x00b\x00cd"), pixels(2, 1, 'a', 'b', 'c', 'd')},
		"PNG opaque alpha":         {pngOf(1, 1, [3]byte{8, 6}, "\x00abc\xff", "tRNS", "\x00"), pixels(1, 3, 'a', 'b', 'c')},
		"BMP 1-bit":                {bmpOf(2, 1, 1, 0, bmpPalette, "\x40\x00\x00\x00"), redBlue},
		"BMP 4-bit":                {bmpOf(2, 1, 4, 0, bmpPalette, "\x01\x00\x00\x00"), redBlue},
		"BMP RLE4":                 {bmpOf(2, 1, 4, bmpRLE4, bmpPalette, "\x02\x01\x00\x01"), redBlue},
		"BMP RLE8":                 {bmpOf(2, 1, 8, bmpRLE8, bmpPalette, "\x01\x00\x01\x01\x00\x01"), redBlue},
		"BMP 555":                  {bmpOf(2, 1, 16, 0, "", "\x00\x7c\x1f\x00"), redBlue},
		"BMP 565":                  {bmpOf(2, 1, 16, bmpMasks, "\x00\xf8\x00\x00\xe0\x07\x00\x00\x1f\x00\x00\x00", "\x00\xf8\x1f\x00"), redBlue},
		"BMP top-down":             {bmpOf(1, -2, 24, 0, "", "cba\x00fed\x00"), pixels(1, 3, []byte("abcdef")...)},
		"BMP alpha masks":          {bmpOf(1, 1, 32, bmpMasksWithAlpha, bmpMasks32, "\xff\x00\x00\x33"), faintRed},
		"BMP alpha never filled":   {bmpOf(2, 1, 32, bmpMasksWithAlpha, bmpMasks32, "\xff\x00\x00\x00\x00\x00\xff\x00"), redBlue},
		"BMP holding a PNG":        {bmpOf(2, 1, 0, bmpPNG, "", string(pngOf(2, 1, [3]byte{1, 0}, "\x00\x40"))), blackWhite},
		"BMP of OS/2":              {[]byte(os2Header + "cba\x00"), pixels(1, 3, 'a', 'b', 'c')},
		"GIF frame on its screen":  {gifOf(t), pixels(3, 4, slices.Concat(make([]byte, 16), []byte{200, 60, 50, 255}, make([]byte, 4))...)},
		"P1":                       {[]byte("P1 # bits\n2 1\n10"), blackWhite},
		"P2":                       {[]byte("P2\n2 1\n15\n0 15"), blackWhite},
		"P3":                       {[]byte("P3 2 1 255 255 0 0 # red\n0 0 255\n"), redBlue},
		"P4":                       {[]byte("P4 2 2\n\x80\x40"), pixels(2, 1, 0, 255, 255, 0)},
		"P5 of 10 bits":            {[]byte("P5 2 1 1023\n\x00\x01\x03\xff"), wide(pixels(4, 1, 0, 64, 255, 255))},
		"P5 starting with a blank": {[]byte("P5 2 1 255\r\n\n"), pixels(2, 1, '\n', '\n')},
		"P6 from Windows":          {[]byte("P6\r\n1 1\r\n255\r\nabc"), pixels(1, 3, 'a', 'b', 'c')},
		"P7 bitmap":                {[]byte("P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE\nENDHDR\n\x00\x01"), blackWhite},
		"TIFF white is zero":       {tiffOf(2, 1, nil, nil, "\x80"), blackWhite},
		"TIFF Group 4":             {tiffOf(2, 1, fields{tagCompression: {tiffFax4}}, nil, "\x26\xaa\x80\x08\x00\x80"), blackWhite},
		"TIFF planes":              {tiffOf(2, 1, rgb(fields{tagPlanar: {2}}), nil, "\xff\x00", "\x00\x00", "\x00\xff"), redBlue},
		"TIFF PackBits":            {tiffOf(2, 1, rgb(fields{tagCompression: {tiffPackBits}}), nil, "\x00\xff\x80\xfd\x00\x00\xff"), redBlue},
		"TIFF LZW":                 {tiffOf(1, 1, fields{tagBits: {8}, tagCompression: {tiffLZW}}, nil, "\x80\x00\x20\x20"), pixels(1, 1, 255)},
		"TIFF tiles": {
			tiffOf(3, 1, fields{tagBits: {8}, tagPhotometric: {tiffGrey}, tagTileWidth: {2}, tagTileHeight: {2}}, nil, "ab..", "c..."),
			pixels(3, 1, 'a', 'b', 'c'),
		},
		"TIFF 16-bit differences": {
			tiffOf(2, 1, fields{tagBits: {16}, tagPhotometric: {tiffGrey}, tagCompression: {tiffDeflate}, tagPredictor: {2}}, nil,
				string(zipped([]byte{255, 1, 2, 0}))),
			wide(pixels(4, 1, 1, 255, 2, 1)),
		},
		"TIFF palette": {tiffOf(2, 1, fields{tagPhotometric: {tiffPalette}, tagPalette: {65535, 0, 0, 0, 0, 65535}}, nil, "\x40"), redBlue},
		"TIFF premultiplied": {
			tiffOf(1, 1, fields{tagBits: {8}, tagSamples: {4}, tagPhotometric: {tiffRGB}, tagExtraSamples: {1}}, nil, "\x33\x00\x00\x33"), faintRed,
		},
		"TIFF old LZW": {tiffOf(1, 1, fields{tagBits: {8}, tagCompression: {tiffLZW}}, nil, "\x00\x01\x04\x04"), pixels(1, 1, 255)},
	}
	maps.Copy(all, faxFlavours())
	return all
}

func TestFlavours(t *testing.T) {
	for name, f := range flavours(t) {
		t.Run(name, func(t *testing.T) { assertPixels(t, f.want, decoded(t, f.file).Pixels) })
	}
}

func TestTypeComesFromContent(t *testing.T) {
	path, file := filepath.Join(t.TempDir(), "压缩 Тест ä Prof. Bauer-1.JPG"), encoded(t, &Picture{Pixels: quadrants()}, PNG)
	require.NoError(t, os.WriteFile(path, file, 0o600))
	p, err := Load(t.Context(), path)
	require.NoError(t, err)
	assert.Equal(t, PNG, p.Format)
	assert.EqualValues(t, len(file), p.Bytes)
	streamed, err := Read(t.Context(), bytes.NewReader(file))
	require.NoError(t, err)
	assert.Equal(t, p, streamed)
}

func TestJPEGVariants(t *testing.T) {
	var plain bytes.Buffer
	require.NoError(t, jpeg.Encode(&plain, quadrants(), &jpeg.Options{Quality: 95}))
	file := plain.Bytes()
	tables := file[bytes.Index(file, []byte("\xff\xc4")):bytes.Index(file, []byte("\xff\xda"))]
	for name, variant := range map[string][]byte{
		"plain":               file,
		"extended sequential": bytes.Replace(file, []byte("\xff\xc0"), []byte("\xff\xc1"), 1),
		"no Huffman tables":   bytes.Replace(file, tables, nil, 1),
		"padding at the end":  slices.Concat(file, make([]byte, 100)),
		"in a TIFF": tiffOf(67, 45, fields{tagBits: {8}, tagSamples: {3}, tagPhotometric: {tiffYCbCr}, tagCompression: {tiffJPEG}},
			[]ifd.Entry{{Tag: tagJPEGTables, Type: ifd.Undefined, Value: []byte(jpegStart + string(tables) + jpegEnd)}},
			strings.Replace(string(file), string(tables), "", 1)),
	} {
		t.Run(name, func(t *testing.T) {
			p := decoded(t, variant)
			assertCorners(t, p, corners)
			assert.Empty(t, p.Notes)
		})
	}
}

func TestMissingEndMarkerGivesANote(t *testing.T) {
	for format, end := range map[Format]string{JPEG: jpegEnd, PNG: demux.PNGEnd} {
		file := encoded(t, &Picture{Pixels: quadrants()}, format)
		p := decoded(t, file[:len(file)-len(end)])
		assertPixels(t, decoded(t, file).Pixels, p.Pixels)
		assert.Equal(t, []Note{NoEndMarker}, p.Notes)
	}
}

func TestSeveralFramesGiveANote(t *testing.T) {
	pages := tiffOf(2, 1, nil, nil, "\x80")
	directory := pages[ifd.HeaderBytes : len(pages)-1]
	looped := slices.Concat(pages, directory)
	littleEndian.PutUint32(looped[len(pages)-5:], uint32(len(pages)))
	littleEndian.PutUint32(looped[len(looped)-4:], ifd.HeaderBytes)
	for _, file := range [][]byte{gifOf(t), pngOf(1, 1, [3]byte{8}, "\x00a", "acTL", "\x00\x00\x00\x02\x00\x00\x00\x00"), looped} {
		p := decoded(t, file)
		assert.Equal(t, 2, p.Frames, p.Format)
		assert.Equal(t, []Note{FirstFrameOnly}, p.Notes)
	}
}

func TestHalvedChromaIsInterpolated(t *testing.T) {
	var file bytes.Buffer
	ramp := raster.New(16, 16, raster.RGB8)
	for i := range 16 * 16 {
		copy(ramp.Pix[3*i:], []byte{byte(i % 16 * 16), 100, byte(i / 16 * 16)})
	}
	require.NoError(t, jpeg.Encode(&file, ramp, &jpeg.Options{Quality: 100}))
	p := decoded(t, file.Bytes())
	for i := 1; i < 15; i++ {
		assertShows(t, p, i, i, color.NRGBA{byte(16 * i), 100, byte(16 * i), 255}, 3) // repeated chroma is 5 off
	}
}

func TestNRPKeepsSamplesAndMetadata(t *testing.T) {
	source, exif := noise(9, 7, 4, 16), exifWith(bigEndian, 1)
	var file bytes.Buffer
	require.NoError(t, codec.Encode(&file, source, &codec.Options{Method: codec.Lossless, Profile: adobeRGB, EXIF: exif}))
	want := &Picture{Pixels: source, Profile: adobeRGB, EXIF: exif, Format: NRP, Bytes: int64(file.Len()), Frames: 1}
	assert.Equal(t, want, decoded(t, file.Bytes()))
	_, err := Decode(t.Context(), file.Bytes()[:file.Len()/2])
	assert.ErrorIs(t, err, codec.ErrDamaged)
}

func TestBorrowGivesWhatLoadGives(t *testing.T) {
	for _, name := range []string{"mapped.ppm", "read.tif"} {
		path, source := filepath.Join(t.TempDir(), name), &Picture{Pixels: noise(700, 600, 3, 8)}
		require.NoError(t, Save(t.Context(), path, safefile.NoClobber, source))
		p, release, err := Borrow(t.Context(), path)
		require.NoError(t, err)
		require.NoError(t, safefile.WriteBytes(t.Context(), path, safefile.Replace, nil))
		assert.True(t, bytes.Equal(source.Pixels.Pix, p.Pixels.Pix), "replacing the file changed the picture")
		release()
	}
}
