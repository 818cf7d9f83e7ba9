package main

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/jpeg/jpegtest"
)

// inFolderWithJPEG adds camera.jpg, which lies on its side and has a video after its end.
func inFolderWithJPEG(t *testing.T) string {
	inFolderWithPhoto(t)
	source := slices.Concat(jpegtest.Turned(jpegtest.Plain(t, 90, 60), 6), []byte("\x00\x00\x00\x18ftypmp42"))
	require.NoError(t, os.WriteFile("camera.jpg", source, 0o600))
	return string(source)
}

func TestAJPEGComesBackByteForByteOrAsItsPixels(t *testing.T) {
	source := inFolderWithJPEG(t)
	require.NotContains(t, succeed(t, "encode --method jpeg camera.jpg -o packed.nrp").stderr, "left out")
	require.Less(t, len(contentOf(t, "packed.nrp")), len(source))
	succeed(t, "decode packed.nrp")
	require.Equal(t, source, contentOf(t, "packed.jpg"))
	succeed(t, "export packed.nrp -o exported.jpg")
	require.Equal(t, source, contentOf(t, "exported.jpg"))
	succeed(t, "export --strip packed.nrp -o stripped.jpg")
	require.NotContains(t, contentOf(t, "stripped.jpg"), "ftyp")
	packed := nrp(t, source, "encode", "--method", "jpeg", "-").stdout
	require.Equal(t, source, nrp(t, packed, "decode", "-").stdout)

	require.Contains(t, succeed(t, "decode packed.nrp -o pixels.png").stderr, "video of the motion photo is left out")
	require.Contains(t, succeed(t, "encode --method lossless camera.jpg").stderr, "--method jpeg")
	succeed(t, "decode camera.nrp")
	require.Equal(t, contentOf(t, "camera.png"), contentOf(t, "pixels.png"))
}

func TestTheMethodJPEGRefusesWhatWouldChangeTheBytes(t *testing.T) {
	inFolderWithJPEG(t)
	for _, flag := range []string{"--quality 80", "--size 1k", "--psnr 30", "--resize 9x9", "--strip", "--strip-gps", "--block 16"} {
		require.Contains(t, expect(t, exitUsage, "encode --method jpeg camera.jpg "+flag).stderr, strings.Fields(flag)[0]+" would change")
	}
	require.Regexp(t, "photo.png: not a JPEG", expect(t, exitFailure, "encode --method jpeg photo.png").stderr)
	require.NoFileExists(t, "photo.nrp")
}

func TestABatchOfJPEGsSkipsOtherFilesAndComesBack(t *testing.T) {
	source := inFolderWithJPEG(t)
	rare := bytes.Replace([]byte(source), []byte("\xff\xc0"), []byte("\xff\xc9"), 1)
	require.NoError(t, os.WriteFile("rare.jpg", rare, 0o600))
	require.NoError(t, os.WriteFile("cut.jpg", []byte(source[:900]), 0o600))
	said := succeed(t, "encode --method jpeg . -o packed").stderr
	for _, line := range []string{"skipped: .*photo.png: not a JPEG", "rare.jpg: .*rare kind.*whole", "cut.jpg: .*cut short.*whole"} {
		require.Regexp(t, line, said)
	}
	require.Regexp(t, "arithmetic-coded.*decode it to .jpg", expect(t, exitFailure, "decode packed/rare.nrp -o rare.png").stderr)

	succeed(t, "encode photo.png -o packed/photo.nrp")
	succeed(t, "decode packed -o back")
	require.FileExists(t, "back/photo.png")
	for _, name := range []string{"camera.jpg", "rare.jpg", "cut.jpg"} {
		require.Equal(t, contentOf(t, name), contentOf(t, "back/"+name))
	}
}

func TestInfoInspectAndExplainKnowAJPEG(t *testing.T) {
	source := inFolderWithJPEG(t)
	succeed(t, "encode --method jpeg camera.jpg")
	info := jsonOf[struct {
		Width int
		JPEG  jpegReport
	}](t, "info --json camera.nrp")
	require.Equal(t, []any{60, 85, "4:2:0", len(source)}, []any{info.Width, info.JPEG.Quality, info.JPEG.Sampling, int(info.JPEG.Bytes)})

	block := jsonOf[blockReport](t, "inspect --json --at 20,20 --channel 1 camera.nrp")
	require.Equal(t, []int{16, 8, 8}, []int{block.Width, len(block.Coefficients), len(block.Coefficients[0])})
	require.Positive(t, min(block.HuffmanBits, block.NRPBits, block.AOPBits))

	ladder := jsonOf[ladderReport](t, "explain --json camera.jpg")
	require.Equal(t, barReport{Name: "jpeg", Bytes: int64(len(contentOf(t, "camera.nrp")))}, ladder.Steps[len(ladder.Steps)-1])
	require.EqualValues(t, len(source), ladder.JPEG.Bytes)
}
