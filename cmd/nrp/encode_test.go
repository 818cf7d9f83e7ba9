package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

func TestSettingsReachTheFileFromEitherSideOfTheName(t *testing.T) {
	inFolderWithPhoto(t)
	assert.Empty(t, succeed(t, "encode --quality 40 --effort fast photo.png --block 16 --word 24").stdout)
	assert.Subset(t, jsonOf[map[string]any](t, "info photo.nrp --json"), map[string]any{
		"method": "weighted", "quality": 40.0, "block": 16.0, "word": 24.0, "effort": "fast", "width": 67.0, "height": 45.0,
		"bytes": float64(len(contentOf(t, "photo.nrp"))),
	})
	assert.Regexp(t, `Word length +24\n`, succeed(t, "info photo.nrp").stdout)
	assert.Contains(t, succeed(t, "encode -f photo.png --method lossless --quality 5").stderr, "--quality has no effect")
}

func TestEveryStillMethodComesBack(t *testing.T) {
	inFolderWithPhoto(t)
	for method, exact := range map[string]bool{"weighted": false, "nrp": false, "aop": false, "lossless": true, "polyadic": true} {
		succeed(t, "encode --force photo.png -o packed --method "+method)
		succeed(t, "decode --force packed -o out.ppm")
		assert.True(t, strings.HasPrefix(contentOf(t, "out.ppm"), "P6"))
		got := jsonOf[comparison](t, "compare --json photo.png out.ppm")
		assert.Equal(t, got, jsonOf[comparison](t, "compare --json photo.png packed"))
		if exact {
			assert.Equal(t, comparison{PSNR: nil, SSIM: 1, MaxError: 0, Peak: 255, SSIMULACRA2: 100}, got, method)
		} else {
			assert.Greater(t, *got.PSNR, 30.0, method)
		}
	}
}

func TestPipes(t *testing.T) {
	photo := inFolderWithPhoto(t)
	packed := nrp(t, contentOf(t, "photo.png"), "encode", "--method", "lossless", "-").stdout
	assert.Equal(t, "P6\n67 45\n255\n"+string(photo.Pix), nrp(t, packed, "decode", "-", "--format", "ppm").stdout)
	assert.True(t, strings.HasPrefix(nrp(t, packed, "decode", "-", "-o", "-").stdout, "\x89PNG"))
	assert.Contains(t, nrp(t, packed, "compare", "photo.png", "-").stdout, "identical")
}

func TestDefaultNamesNeverReplaceAFileUnasked(t *testing.T) {
	photo := inFolderWithPhoto(t)
	const stem = "压缩 Тест ä/Prof. Bauer-1"
	rastertest.WritePNG(t, stem+".JPG", photo)
	require.Equal(t, exitOK, nrp(t, "", "encode", stem+".JPG").status)
	assert.FileExists(t, stem+".nrp")

	succeed(t, "encode photo.png")
	expect(t, exitFailure, "decode photo.nrp")
	assert.Equal(t, photo.Pix, rastertest.ReadPNG(t, "photo.png").Pix)
	succeed(t, "decode photo.nrp -o 压缩/")
	assert.FileExists(t, "压缩/photo.png")
}

func TestTargets(t *testing.T) {
	inFolderWithPhoto(t)
	assert.Contains(t, succeed(t, "encode photo.png --size 1.2k").stderr, "quality")
	assert.InDelta(t, 1100, len(contentOf(t, "photo.nrp")), 100)
	succeed(t, "encode photo.png --force --psnr 40")
	assert.InDelta(t, 41, *jsonOf[comparison](t, "compare photo.png photo.nrp --json").PSNR, 1)
	assert.Contains(t, succeed(t, "encode photo.png --force --ssimulacra2 80").stderr, "SSIMULACRA 2: 8")
	assert.InDelta(t, 83, jsonOf[map[string]float64](t, "compare photo.png photo.nrp --json")["ssimulacra2"], 3)
	assert.Regexp(t, `SSIMULACRA 2 100 .* nearest is \d\d\.`, expect(t, exitFailure, "encode photo.png -f --ssimulacra2 100").stderr)
	expect(t, exitUsage, "encode photo.png -f --ssimulacra2 101")
	expect(t, exitUsage, "encode photo.png -f --ssimulacra2 80 --psnr 30")
}

func TestAPSNRTargetImpliesItsTune(t *testing.T) {
	inFolderWithPhoto(t)
	for flags, tune := range map[string]string{"": "look", "--tune psnr": "psnr", "--psnr 34": "psnr", "--psnr 34 --tune look": "look"} {
		succeed(t, "encode photo.png --force "+flags)
		assert.Contains(t, succeed(t, "info photo.nrp --json").stdout, `"tune":"`+tune+`"`, flags)
	}
	assert.Contains(t, succeed(t, "encode photo.png -f --method lossless --tune psnr").stderr, "--tune has no effect")
	expect(t, exitUsage, "encode photo.png -f --tune ssim")
}

func TestABatchGoesOnPastABadFile(t *testing.T) {
	photo := inFolderWithPhoto(t)
	rastertest.WritePNG(t, "photo.jpg", photo)
	require.NoError(t, os.WriteFile("bad.png", []byte("no picture"), 0o666))
	require.NoError(t, os.WriteFile("dot.pgm", []byte("P5 1 1 255 x"), 0o666))
	messages := expect(t, exitFailure, "encode bad.png photo.png photo.jpg dot.pgm -o out").stderr
	assert.Equal(t, contentOf(t, "out/photo.png.nrp"), contentOf(t, "out/photo.jpg.nrp"))
	assert.Regexp(t, "dot.nrp.*larger than the source", messages)
	assert.Contains(t, messages, "bad.png: not a picture")
	assert.Contains(t, messages, "3 of 4 files")
	assert.NotContains(t, messages, "\r", "there is no bar without a terminal")

	assert.Contains(t, expect(t, exitFailure, "encode photo.png photo.jpg -o out").stderr, "already exists")
	succeed(t, "encode photo.png photo.jpg -o out --force")
}

func TestSalvageKeepsTheSoundTiles(t *testing.T) {
	t.Chdir(t.TempDir())
	wide := rastertest.Photo(1500, 16, raster.RGB8)
	rastertest.WritePNG(t, "wide.png", wide)
	succeed(t, "encode --method lossless wide.png")
	file := []byte(contentOf(t, "wide.nrp"))
	file[len(file)*9/10] ^= 1
	require.NoError(t, os.WriteFile("wide.nrp", file, 0o666))

	assert.Regexp(t, "wide.nrp: .*tile.*--salvage", expect(t, exitFailure, "decode wide.nrp -o out.png").stderr)
	assert.NoFileExists(t, "out.png")
	info := expect(t, exitFailure, "info wide.nrp")
	assert.Contains(t, info.stdout, "1500x16")
	assert.Contains(t, info.stderr, "tile 2 of 2")
	assert.Contains(t, succeed(t, "decode --salvage wide.nrp -o out.png").stderr, "tile")
	assert.Equal(t, wide.Row(9)[:3*500], rastertest.ReadPNG(t, "out.png").Row(9)[:3*500])
}
