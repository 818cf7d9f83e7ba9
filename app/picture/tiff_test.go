package picture

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/raster"
)

func TestFaxesOfAnotherEncoder(t *testing.T) {
	want := raster.New(2700, 12, raster.Grey8)
	for i := range want.Pix {
		if x, y := i%want.Width, i/want.Width; x >= y*y*22 && (x+y)%997 >= 3 {
			want.Pix[i] = 0xff
		}
	}
	for _, name := range []string{"fill.tif", "2d.tif", "2d-fill.tif", "g4.tif"} {
		p := decoded(t, testFile(t, name))
		assertPixels(t, want, p.Pixels)
		assert.Empty(t, p.Notes)
	}
}

// bitString packs a text of digits and blanks.
func bitString(digits string) string {
	var packed []byte
	for eight := range slices.Chunk([]byte(strings.ReplaceAll(digits, " ", "")), 8) {
		b, _ := strconv.ParseUint(string(eight), 2, 8)
		packed = append(packed, byte(b<<(8-len(eight))))
	}
	return string(packed)
}

// faxFlavours code two rows: white and black, then black and white.
func faxFlavours() map[string]flavour {
	const first, second, end = "000111 010 ", "00110101 010 000111 ", "000000000001 "
	of := func(compression int, digits string) flavour {
		return flavour{tiffOf(2, 2, fields{tagCompression: {compression}}, nil, bitString(digits)), pixels(2, 1, 255, 0, 0, 255)}
	}
	return map[string]flavour{
		"TIFF modified Huffman":          of(tiffHuffman, first+"0000000"+second),
		"TIFF modified Huffman in words": of(tiffHuffmanWords, first+"0000000"+second),
		"TIFF Group 3":                   of(tiffFax3, end+first+end+second),
		"TIFF Group 3, no first end":     of(tiffFax3, first+end+second),
		"TIFF Group 3, uncompressed":     of(tiffFax3, end+"000000001111 01 0000001 0"+end+second),
		"TIFF Group 4, uncompressed":     of(tiffFax4, "0000001111 01 0000001 0  0000001111 1 00000001 0"),
	}
}

func TestAGarbledRowOfAFaxGivesANote(t *testing.T) {
	const sound, tooLong, end = "000111 010 ", "1011 ", "000000000001 "
	p := decoded(t, tiffOf(2, 3, fields{tagCompression: {tiffFax3}}, nil, bitString(end+sound+end+tooLong+end+"0111")))
	assertPixels(t, pixels(2, 1, 255, 0, 255, 0, 255, 255), p.Pixels)
	assert.Equal(t, []Note{FaxRowsGarbled}, p.Notes)
}

func TestUnspecifiedChannelsAreNamed(t *testing.T) {
	for planar, segments := range map[int][]string{1: {"abc"}, 2: {"a", "b", "c"}} {
		for second, want := range map[int]*raster.Image{0: pixels(1, 1, 'a'), tiffAlpha: pixels(1, 2, 'a', 'c')} {
			layout := fields{tagBits: {8}, tagPhotometric: {tiffGrey}, tagSamples: {3}, tagExtraSamples: {0, second}, tagPlanar: {planar}}
			p := decoded(t, tiffOf(1, 1, layout, nil, segments...))
			assertPixels(t, want, p.Pixels)
			assert.Equal(t, []Note{ChannelsLeftOut}, p.Notes)
		}
	}
}

func TestThePictureOutranksItsPreview(t *testing.T) {
	behindPreview := func(page []byte, asSubImage bool) []byte {
		preview := &ifd.Directory{Order: littleEndian}
		preview.Set(tagSubfileType, ifd.Long, 1)
		preview.Set(tagWidth, ifd.Long, 1)
		preview.Set(tagOrientation, ifd.Short, 2)
		preview.SetBytes(tagMake, ifd.ASCII, []byte("Cam\x00"))
		if asSubImage {
			preview.Set(tagSubImages, ifd.Long, ifd.HeaderBytes)
		}
		file := slices.Concat(page, preview.Marshal()[ifd.HeaderBytes:])
		littleEndian.PutUint32(file[4:], uint32(len(page)))
		if !asSubImage {
			littleEndian.PutUint32(file[len(file)-4:], ifd.HeaderBytes)
		}
		return file
	}
	for _, asSubImage := range []bool{false, true} {
		p := decoded(t, behindPreview(tiffOf(2, 1, nil, nil, "\x80"), asSubImage))
		assertPixels(t, pixels(2, 1, 255, 0), p.Pixels)
		assert.Equal(t, []Detail{{"EXIF", "Make", "Cam"}}, p.Details())
		assert.Empty(t, p.Notes)

		_, err := Decode(t.Context(), behindPreview(tiffOf(2, 1, fields{tagPhotometric: {tiffSensor}}, nil, "\x80"), asSubImage))
		assert.Equal(t, &UnsupportedError{cameraRAW}, err)
	}
}
