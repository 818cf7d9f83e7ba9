package reference

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
	"nrp-studio/internal/jpeg/jpegtest"
)

func TestGoldenFilesGiveTheirJPEGsBackFromThePage(t *testing.T) {
	skipIfShort(t)
	paths, err := filepath.Glob("../../testdata/golden/*.jpg")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		want, err := os.ReadFile(path)
		require.NoError(t, err)
		data, err := os.ReadFile(strings.TrimSuffix(path, ".jpg") + ".nrp")
		require.NoError(t, err)
		require.True(t, bytes.Equal(want, decoded(t, data).jpeg), path)
	}
}

func TestFreshRepackedFilesDecodeAsInTheLibrary(t *testing.T) {
	skipIfShort(t)
	for i, flags := range []string{
		"-sample 2x1 -quality 100", "-sample 1x2 -progressive", "-sample 3x1 -restart 2B", "-sample 1x1,2x2,2x1 -quality 5",
		"-rgb -progressive -quality 99", "-grayscale", "-sample 4x2 -optimize", "-progressive -restart 1",
	} {
		source := jpegtest.Turned(jpegtest.Cjpeg(t, 3+i%2*512, 41-i, flags), byte(1+i))
		var data bytes.Buffer
		require.NoError(t, codec.EncodeJPEG(t.Context(), &data, source, nil))
		got := decoded(t, data.Bytes())
		want, err := codec.Decode(&data)
		require.NoError(t, err)
		require.True(t, bytes.Equal(source, got.jpeg), flags)
		require.True(t, reflect.DeepEqual(want, got.frames[0].pixels.image(8)), flags)
	}
}
