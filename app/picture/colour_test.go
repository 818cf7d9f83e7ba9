package picture

import (
	"bytes"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

func grey(level byte) color.NRGBA { return color.NRGBA{level, level, level, 255} }

func TestProfilesAreAppliedForDisplayOnly(t *testing.T) {
	lightness := tableProfile("RGB ", 3, func(corner int) [3]byte { return [3]byte{byte(corner >> 2 * 255), 128, 128} }) // L* from red
	for name, c := range map[string]struct {
		profile []byte
		stored  *raster.Image
		want    color.NRGBA
	}{
		"Adobe RGB":        {adobeRGB, pixels(1, 3, 173, 62, 53), red},
		"16 bits":          {adobeRGB, pixels(1, 4, 173, 62, 53, 9).Convert(raster.Format{Channels: 4, Depth: 16}), color.NRGBA{200, 60, 50, 9}},
		"Display P3":       {colour.FromCodePoints(12, 13).Profile(false), pixels(1, 3, 185, 71, 59), red},
		"linear grey":      {linearGrey, pixels(1, 1, 128), grey(188)},
		"grey of an RGB":   {adobeRGB, pixels(1, 2, 16, 7), color.NRGBA{7, 7, 7, 7}},
		"a lookup table":   {lightness, pixels(1, 3, 128, 9, 200), grey(119)},
		"grey for colours": {linearGrey, pixels(1, 3, 200, 60, 50), red},
	} {
		t.Run(name, func(t *testing.T) {
			p := decoded(t, encoded(t, &Picture{Pixels: c.stored, Profile: c.profile}, PNG))
			assert.Equal(t, c.profile, p.Profile)
			assert.Equal(t, c.stored.Sample(0, 0, 0), p.Pixels.Sample(0, 0, 0))
			assertShows(t, p, 0, 0, c.want, 2)
			assertShows(t, &Picture{Pixels: c.stored, Profile: c.profile}, 0, 0, c.want, 2)
		})
	}
}

func TestDisplayImageAgreesWithPixel(t *testing.T) {
	for _, profile := range [][]byte{nil, adobeRGB, linearGrey} {
		display := NewDisplay(profile)
		for i := range 8 {
			m := noise(7, 40, 1+i%4, 8+i/4*8)
			shown := display.Image(m)
			for n := range m.Width * m.Height {
				require.Equal(t, display.Pixel(m, n%7, n/7), NewDisplay(nil).Pixel(shown, n%7, n/7))
			}
		}
	}
	m := quadrants()
	assert.Same(t, m, NewDisplay(nil).Image(m))
}

func TestUnusableProfileIsKeptWithANote(t *testing.T) {
	endless := bytes.Clone(adobeRGB)
	copy(endless[128:], "\xff\xff\xff\xff")
	for _, profile := range [][]byte{[]byte("junk"), adobeRGB[:300], endless, linearGrey} {
		p := decoded(t, encoded(t, &Picture{Pixels: quadrants(), Profile: profile}, JPEG))
		assert.Equal(t, profile, p.Profile)
		assert.Equal(t, []Note{ProfileUnusable}, p.Notes)
		assertCorners(t, p, corners)
	}
}

func TestPNGColourChunks(t *testing.T) {
	const linear, usual = "\x00\x01\x86\xa0", "\x00\x00\xb1\x8f"
	with := func(chunks ...string) *Picture { return decoded(t, pngOf(1, 1, [3]byte{8}, "\x00\x80", chunks...)) }
	assertShows(t, with("gAMA", linear), 0, 0, grey(188), 1)
	assertShows(t, with("cICP", "\x01\x08\x00\x01"), 0, 0, grey(188), 1)
	assert.Nil(t, with("gAMA", usual).Profile)
	assert.Nil(t, with("gAMA", linear, "sRGB", "\x00").Profile)
	assert.Nil(t, with("cICP", "\x01\x0d\x00\x01").Profile)
	assert.Equal(t, []Note{HighDynamicRange}, with("cICP", "\x09\x10\x00\x01").Notes)
}

func TestCMYK(t *testing.T) {
	// An odd press: only its magenta prints, and darkens L* from 100 to 0. Inks of 28 and 228 give L* of 89 and 10.6.
	press := tableProfile("CMYK", 4, func(corner int) [3]byte { return [3]byte{byte(255 - corner>>2&1*255), 128, 128} })
	for name, file := range map[string][]byte{
		"Adobe JPEG": flatCMYKJPEG(true, [4]int{1, -1, -1, 1}),
		"plain JPEG": flatCMYKJPEG(false, [4]int{-1, 1, 1, -1}),
	} {
		t.Run(name, func(t *testing.T) {
			p := decoded(t, file)
			assertShows(t, p, 0, 0, color.NRGBA{202, 24, 24, 255}, 2)
			assert.Equal(t, []Note{CMYKWithoutProfile}, p.Notes)

			file, err := WithMetadata(file, press, nil)
			require.NoError(t, err)
			p = decoded(t, file)
			assertShows(t, p, 0, 0, grey(29), 1)
			assert.Nil(t, p.Profile)
			assert.Equal(t, []Note{ConvertedFromCMYK}, p.Notes)
		})
	}
	tiff := tiffOf(1, 1, fields{tagBits: {8}, tagSamples: {5}, tagPhotometric: {tiffCMYK}}, nil, "\x1c\xe4\xe4\x1c\x07")
	assertShows(t, decoded(t, tiff), 0, 0, color.NRGBA{202, 24, 24, 7}, 1)
}

func TestDarkestInksShowBlack(t *testing.T) {
	// Any ink darkens L* from 100 to 20, which is level 48 without compensation.
	press := tableProfile("CMYK", 4, func(corner int) [3]byte { return [3]byte{byte(255 - min(corner, 1)*204), 128, 128} })
	profile := []ifd.Entry{{Tag: tagProfile, Type: ifd.Undefined, Value: press}}
	const inks = "\xff\xff\xff\xff\x00\x00\x00\x00"
	p := decoded(t, tiffOf(2, 1, fields{tagBits: {8}, tagSamples: {4}, tagPhotometric: {tiffCMYK}}, profile, inks))
	assertShows(t, p, 0, 0, grey(0), 1)
	assertShows(t, p, 1, 0, white, 0)
}

func TestTintedGreyTableShowsWhiteAsWhite(t *testing.T) {
	warm := tableProfile("GRAY", 1, func(corner int) [3]byte {
		return [2][3]byte{{0, 128, 128}, {255, 132, 138}}[corner]
	})
	p := &Picture{Pixels: pixels(2, 1, 255, 128), Profile: warm}
	for _, p := range []*Picture{p, p.InColour()} {
		assertShows(t, p, 0, 0, white, 0)
		assertShows(t, p, 1, 0, grey(119), 1)
	}
}

func TestRankOfPNGColourChunks(t *testing.T) {
	const p3, srgb = "\x0c\x0d\x00\x01", "\x01\x0d\x00\x01"
	profile, adobePoints := "name\x00\x00"+string(zipped(adobeRGB)), ""
	for _, v := range []uint32{31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000} {
		adobePoints += string(bigEndian.AppendUint32(nil, v))
	}
	for name, c := range map[string]struct {
		stored string
		chunks []string
		notes  []Note
	}{
		"cICP over iCCP":        {"\xb9\x47\x3b", []string{"iCCP", profile, "cICP", p3}, []Note{ProfileOutranked}},
		"sRGB's cICP over iCCP": {"\xc8\x3c\x32", []string{"cICP", srgb, "iCCP", profile}, []Note{ProfileOutranked}},
		"iCCP over vague cICP":  {"\xad\x3e\x35", []string{"cICP", "\x02\x02\x00\x01", "iCCP", profile}, nil},
		"iCCP over sRGB":        {"\xad\x3e\x35", []string{"sRGB", "\x00", "iCCP", profile}, nil},
		"sRGB over cHRM":        {"\xc8\x3c\x32", []string{"cHRM", adobePoints, "sRGB", "\x00"}, nil},
		"cHRM alone":            {"\xae\x3c\x32", []string{"cHRM", adobePoints}, nil},
		"cHRM after a bad iCCP": {"\xae\x3c\x32", []string{"iCCP", "x\x00\x00x", "cHRM", adobePoints}, []Note{ProfileUnusable}},
		"narrow range":          {"\xbc\x44\x3b", []string{"cICP", "\x01\x0d\x00\x00"}, []Note{RangeWidened}},
	} {
		t.Run(name, func(t *testing.T) {
			p := decoded(t, pngOf(1, 1, [3]byte{8, 2}, "\x00"+c.stored, c.chunks...))
			assertShows(t, p, 0, 0, red, 2)
			assert.Equal(t, c.notes, p.Notes)
			again := decoded(t, encoded(t, p, PNG))
			assertShows(t, again, 0, 0, red, 2)
			assert.Empty(t, again.Notes)
		})
	}
}

func TestNarrowRangeLeavesAlphaAlone(t *testing.T) {
	p := decoded(t, pngOf(2, 1, [3]byte{16, 4}, "\x00\x10\x00\x12\x34\xeb\x00\x00\x07", "cICP", "\x01\x0d\x00\x00"))
	assert.Equal(t, "\x00\x00\x12\x34\xff\xff\x00\x07", string(p.Pixels.Pix))
}

func TestEXIFAloneMarksAdobeRGB(t *testing.T) {
	marked := func(space int, index string) *Picture {
		interop, exif, d := directory(), directory(), directory()
		interop.SetBytes(1, ifd.ASCII, []byte(index))
		exif.Set(40961, ifd.Short, space)
		return &Picture{Pixels: pixels(1, 3, 173, 62, 53), EXIF: nest(d, ifd.ExifDirectory, nest(exif, ifd.InteropDirectory, interop)).Marshal()}
	}
	for _, format := range []Format{JPEG, PNG, TIFF, WebP} {
		for _, source := range []*Picture{marked(0xffff, "R03\x00"), marked(2, "")} {
			assertShows(t, decoded(t, exported(t, source, format)).Keeping(NoMetadata), 0, 0, red, 3)
		}
		assert.Nil(t, decoded(t, exported(t, marked(1, "R03\x00"), format)).Profile)
		assert.Nil(t, decoded(t, exported(t, marked(0xffff, "R98\x00"), format)).Profile)
	}
}

func BenchmarkDisplay(b *testing.B) {
	m, display := noise(3072, 2048, 3, 8), NewDisplay(adobeRGB)
	for b.Loop() {
		display.Image(m)
	}
}
