package picture

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

// testFile returns a file that testdata/generate made.
func testFile(t testing.TB, name string) []byte {
	file, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return file
}

func itemsOf(t testing.TB, name string) *heif.File {
	f, err := heif.Parse(testFile(t, name))
	require.NoError(t, err)
	return f
}

func TestHEICKeepsDepthRangeAndAlpha(t *testing.T) {
	for name, depth := range map[string]int{"quadrants.heic": 8, "deep.heic": 16} {
		p := decoded(t, testFile(t, name))
		assert.Equal(t, HEIC, p.Format)
		assert.Equal(t, raster.Format{Channels: 3, Depth: depth}, p.Pixels.Format)
		assert.Empty(t, p.Notes)
		for i := range 64 * 64 {
			assertShows(t, p, i%64, i/64, corners[i/64/32*2+i%64/32], 6)
		}
	}

	faint, want := decoded(t, testFile(t, "faint.heic")), corners
	for i := range want {
		want[i].A = 51
	}
	assert.Equal(t, quadrants().Bounds(), faint.Pixels.Bounds())
	assertCorners(t, faint, want)

	ramp := decoded(t, testFile(t, "grey.heic")).Pixels
	require.Equal(t, raster.Format{Channels: 1, Depth: 16}, ramp.Format)
	for x := range ramp.Width {
		assert.InDelta(t, 400+x, ramp.Sample(x, 0, 0)>>6, 1)
	}
}

func TestAPhonesHEICIsAssembledAndTurnedOnce(t *testing.T) {
	f := itemsOf(t, "quadrants.heic")
	tile := *f.Primary
	f.Items = nil
	for id := range 6 {
		own := tile
		own.ID = id + 1
		f.Items = append(f.Items, &own)
	}
	f.Primary = &heif.Item{
		ID: 7, Type: "grid", Data: []byte{0, 0, 1, 2, 0, 180, 0, 120}, References: []heif.Reference{{Type: "dimg", To: []int{1, 2, 3, 4, 5, 6}}},
		Properties: []heif.Property{
			heif.SizeProperty(180, 120), {Type: "colr", Body: append([]byte("prof"), adobeRGB...)}, {Type: "irot", Body: []byte{3}},
		},
	}
	depth := tile
	depth.ID, depth.References = 8, []heif.Reference{{Type: "auxl", To: []int{7}}}
	role := heif.Property{Type: "auxC", Body: []byte("\x00\x00\x00\x00urn:mpeg:hevc:2015:auxid:2")}
	depth.Properties = append(slices.Clip(tile.Properties), role)
	f.Items = append(f.Items, f.Primary, &depth, &heif.Item{
		ID: 9, Type: "Exif", Data: slices.Concat([]byte("\x00\x00\x00\x06"+exifPrefix), exifWith(bigEndian, 6)),
		References: []heif.Reference{{Type: "cdsc", To: []int{7}}},
	})
	p := decoded(t, f.Marshal())
	assert.Equal(t, adobeRGB, p.Profile)
	assert.Equal(t, upright, p.exifOrientation())
	assert.Contains(t, p.Details(), Detail{"EXIF", "Make", "Camera"})
	assert.Equal(t, []Note{DepthMapLeftOut}, p.Notes)
	require.Equal(t, [2]int{120, 180}, [2]int{p.Pixels.Width, p.Pixels.Height})
	p.Profile = nil
	assertCorners(t, p, [4]color.NRGBA{blue, red, white, green})
	assertShows(t, p, 119-64, 128, red, 6) // the first pixel of the last tile
}

func TestCropsAndTurnsApplyInTheirOrder(t *testing.T) {
	aperture, _ := binary.Append(nil, bigEndian, []int32{20, 1, 10, 1, -20, 1, -20, 1})
	topLeft, leftTurn := heif.Property{Type: "clap", Body: aperture}, heif.Property{Type: "irot", Body: []byte{1}}
	mirror := heif.Property{Type: "imir", Body: []byte{1}}
	for want, properties := range map[[4]color.NRGBA][]heif.Property{
		{red, red, red, red}:         {topLeft, leftTurn},
		{green, green, green, green}: {leftTurn, topLeft},
		{white, green, blue, red}:    {leftTurn, mirror},
		{red, blue, green, white}:    {mirror, leftTurn},
	} {
		f := itemsOf(t, "quadrants.heic")
		f.Primary.Properties = append(f.Primary.Properties, properties...)
		assertCorners(t, decoded(t, f.Marshal()), want)
	}
}

func TestAVIFHasInterpolatedChromaAndStraightAlpha(t *testing.T) {
	ramp, fading := decoded(t, testFile(t, "ramp.avif")), decoded(t, testFile(t, "fading.avif"))
	assert.Equal(t, raster.RGB8, ramp.Pixels.Format)
	for i := 1; i < 15; i++ {
		assertShows(t, ramp, i, i, color.NRGBA{byte(16 * i), 100, byte(16 * i), 255}, 3) // repeated chroma is 5 off
	}
	for i := range 16 {
		assert.Equal(t, color.NRGBA{byte(16 * i), 100, byte(16 * i), byte(i)}, fading.Pixels.At(i, i))
	}
}

func TestSoundHEIFThatCannotBeReadGetsItsCause(t *testing.T) {
	for name, format := range map[string]Format{"ramp.avif": AVIF, "quadrants.heic": HEIC} {
		for cause, change := range map[string]func(*heif.Item){
			"colour matrix 14 (ICtCp)": func(item *heif.Item) {
				item.Properties = slices.Insert(item.Properties, 0, heif.Colour{Matrix: 14}.Property())
			},
			`the essential property "news"`: func(item *heif.Item) {
				item.Properties = append(item.Properties, heif.Property{Type: "news", Essential: true})
			},
			"overlaid pictures": func(item *heif.Item) { item.Type = "iovl" },
			"H.266 coding":      func(item *heif.Item) { item.Type = "vvc1" },
		} {
			f := itemsOf(t, name)
			change(f.Primary)
			_, err := Decode(t.Context(), f.Marshal())
			assert.Equal(t, &UnsupportedError{string(format) + " with " + cause}, err)
		}
	}
}

func TestDamagedHEICIsRefused(t *testing.T) {
	file, emptied := testFile(t, "quadrants.heic"), itemsOf(t, "quadrants.heic")
	emptied.Primary.Data = bytes.Repeat([]byte{1}, 20)
	for _, damaged := range [][]byte{file[:len(file)-9], emptied.Marshal(), patched(file, "ispe", 4, "\x00\x00\x04\x00")} {
		_, err := Decode(t.Context(), damaged)
		assert.ErrorIs(t, err, ErrDamaged)
	}
}

func TestColourComesFromTheCodedDataIfNoPropertyStatesIt(t *testing.T) {
	for _, name := range []string{"faint.heic", "ramp.avif"} {
		f := itemsOf(t, name)
		for _, item := range f.Items {
			item.Properties = slices.DeleteFunc(item.Properties, func(p heif.Property) bool { return p.Type == "colr" })
		}
		assertPixels(t, decoded(t, testFile(t, name)).Pixels, decoded(t, f.Marshal()).Pixels)
	}
}
