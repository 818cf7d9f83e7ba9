package main

import (
	"image"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func loaded(t *testing.T, path string) *picture.Picture {
	t.Helper()
	p, err := picture.Load(t.Context(), path)
	require.NoError(t, err)
	return p
}

func TestExportLooksLikeTheResultInTheFormatOfItsName(t *testing.T) {
	inFolderWithPhoto(t)
	succeed(t, "encode photo.png")
	want := jsonOf[comparison](t, "compare --json photo.png photo.nrp").SSIMULACRA2
	formats := map[string]picture.Format{"out.JPEG": picture.JPEG, "out.webp": picture.WebP, "out.avif": picture.AVIF}
	for name, format := range formats {
		if testing.Short() && format != picture.JPEG {
			continue
		}
		messages := succeed(t, "export photo.png -o "+name).stderr
		assert.Equal(t, format == picture.AVIF, strings.Contains(messages, "libaom"), messages)
		assert.Equal(t, format, loaded(t, name).Format)
		assert.InDelta(t, want+4, jsonOf[comparison](t, "compare --json photo.png "+name).SSIMULACRA2, 4, name)
	}
	succeed(t, "export photo.nrp -o exact.png")
	assert.Zero(t, jsonOf[comparison](t, "compare --json photo.nrp exact.png").MaxError)
	assert.Contains(t, expect(t, exitUsage, "encode photo.png -o x.webp").stderr, "nrp export")
}

func TestExportMeetsASizeByFewerPixelsOnlyOnRequest(t *testing.T) {
	t.Chdir(t.TempDir())
	rastertest.WritePNG(t, "photo.jpg", rastertest.Photo(600, 400, raster.RGB8))
	assert.Contains(t, succeed(t, "export photo.jpg --size 4k").stderr, "--resize auto")
	assert.Equal(t, 600, loaded(t, "photo-small.jpg").Pixels.Width)

	assert.NotContains(t, succeed(t, "export photo.jpg --size 4k --resize auto -f").stderr, "poor")
	small := loaded(t, "photo-small.jpg")
	assert.InDelta(t, 3800, small.Bytes, 200)
	assert.Less(t, small.Pixels.Width, 600)

	succeed(t, "export photo.jpg --size 60k --resize auto -f")
	assert.Equal(t, 600, loaded(t, "photo-small.jpg").Pixels.Width)

	succeed(t, "export photo-small.jpg --size 1M -o again.jpg")
	assert.LessOrEqual(t, loaded(t, "again.jpg").Bytes, loaded(t, "photo-small.jpg").Bytes, "room to spare swells nothing")
}

func TestTargetsAreMeasuredAgainstTheResizedOriginal(t *testing.T) {
	inFolderWithPhoto(t)
	for _, line := range []string{"encode -o out.nrp", "export -o out.jpg"} {
		name := strings.Fields(line)[2]
		assert.Contains(t, succeed(t, line+" photo.png --resize 40x40 --ssimulacra2 75").stderr, "40x27")
		assert.Equal(t, image.Pt(40, 27), loaded(t, name).Pixels.Bounds().Max)
		assert.InDelta(t, 80, jsonOf[comparison](t, "compare --json --resize 40x40 photo.png "+name).SSIMULACRA2, 5)
	}
}

func TestEveryBatchKeepsShapeDatesAndPrivacy(t *testing.T) {
	photo := inFolderWithPhoto(t)
	date := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	rastertest.WritePNG(t, "in/deep/100%d.png", photo)
	require.NoError(t, os.Chmod("in/deep/100%d.png", 0o600))
	require.NoError(t, os.Chtimes("in/deep/100%d.png", date, date))
	require.NoError(t, os.WriteFile("in/notes.txt", []byte("notes"), 0o666))
	assert.Regexp(t, "skipped: .*notes.txt: not a picture", succeed(t, "encode in -o packed --keep-dates").stderr)
	succeed(t, "decode packed -o restored --keep-dates")
	succeed(t, "export packed -o sent --keep-dates")
	succeed(t, "export in/deep/100%d.png -o one.jpg --keep-dates")
	for _, name := range []string{"packed/deep/100%d.nrp", "restored/deep/100%d.png", "sent/deep/100%d.jpg", "one.jpg"} {
		info, err := os.Stat(name)
		require.NoError(t, err)
		assert.True(t, info.ModTime().Equal(date), name)
		if runtime.GOOS != "windows" {
			assert.EqualValues(t, 0o600, info.Mode(), name)
		}
	}
	assert.Contains(t, expect(t, exitFailure, "decode in").stderr, "not a .nrp file")
}

func TestAMiddlingQualityGivesWayToFewerPixelsUnlessTheSourceFits(t *testing.T) {
	t.Chdir(t.TempDir())
	rastertest.WritePNG(t, "photo.png", rastertest.Photo(600, 400, raster.RGB8))
	for _, c := range []struct {
		source, quality string
		reduced         bool
	}{{"photo.png", "50", true}, {"photo.png", "70", false}, {"plain.jpg", "50", false}} {
		succeed(t, "export photo.png -f -o plain.jpg --quality "+c.quality)
		size := strconv.FormatInt(loaded(t, "plain.jpg").Bytes+50, 10)
		succeed(t, "export -f -o out.jpg --resize auto --size "+size+" "+c.source)
		assert.Equal(t, c.reduced, loaded(t, "out.jpg").Pixels.Width < 600, c)
	}
}
