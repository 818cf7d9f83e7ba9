package compress_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func TestName(t *testing.T) {
	for source, want := range map[string]string{
		"压缩 Тест ä/Prof. Bauer-1.JPG": "压缩 Тест ä/Prof. Bauer-1.nrp",
		"Prof. Bauer":                 "Prof. Bauer.nrp",
		"v1.2/scan":                   "v1.2/scan.nrp",
		"a/.png":                      "a/.png.nrp",
	} {
		assert.Equal(t, want, compress.Name(source))
	}
}

func roundTrip(t *testing.T, p *picture.Picture, s compress.Settings) (*picture.Picture, compress.Report) {
	t.Helper()
	data, report, err := compress.Encode(t.Context(), p, s, nil)
	require.NoError(t, err)
	assert.Len(t, data, int(report.After))
	file, err := codec.Open(bytes.NewReader(data), report.After)
	require.NoError(t, err)
	restored, _, err := compress.Restore(t.Context(), file, nil)
	require.NoError(t, err)
	return restored, report
}

func TestStripDropsEXIFAndKeepsTheProfile(t *testing.T) {
	p := &picture.Picture{Pixels: rastertest.Photo(9, 7, raster.RGB8), Profile: []byte("profile"), EXIF: []byte("exif")}
	kept, _ := roundTrip(t, p, compress.Settings{})
	assert.Equal(t, p.EXIF, kept.EXIF)
	stripped, _ := roundTrip(t, p, compress.Settings{Strip: true})
	assert.Empty(t, stripped.EXIF)
	assert.Equal(t, p.Profile, stripped.Profile)
}

func TestMetadataCountsTowardATargetSize(t *testing.T) {
	p := &picture.Picture{Pixels: rastertest.Photo(64, 48, raster.RGB8), EXIF: make([]byte, 1000)}
	_, report := roundTrip(t, p, compress.Settings{Target: search.Target{Bytes: 1500}})
	assert.LessOrEqual(t, report.After, int64(1500))
	assert.Positive(t, report.Quality)
}

func TestReportTellsOfLosses(t *testing.T) {
	deep := rastertest.Photo(9, 7, raster.Format{Channels: 1, Depth: 16})
	p := &picture.Picture{Pixels: deep, Bytes: 10, Notes: []picture.Note{picture.FirstFrameOnly}}
	_, report := roundTrip(t, p, compress.Settings{})
	assert.Equal(t, []picture.Note{picture.FirstFrameOnly, picture.MethodHas8Bits}, report.Notes)
	assert.True(t, report.Larger())

	restored, report := roundTrip(t, p, compress.Settings{Options: codec.Options{Method: codec.Lossless}})
	assert.Equal(t, p.Notes, report.Notes)
	assert.Equal(t, deep.Pix, restored.Pixels.Pix)
}
