package codec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestGoldenFilesGiveTheirJPEGsBack(t *testing.T) {
	var paths []string
	for _, pattern := range []string{"*.jpg", "special/*.jpg"} {
		found, err := filepath.Glob(filepath.Join(goldenFolder, pattern))
		require.NoError(t, err)
		require.NotEmpty(t, found)
		paths = append(paths, found...)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			require.NoError(t, err)
			stem := strings.TrimSuffix(path, ".jpg")
			hasPixels := !strings.HasSuffix(stem, "arithmetic")
			if _, err := os.Stat(stem + ".nrp"); err != nil && *addGolden {
				if create(t, stem+".nrp", repacked(t, source)); hasPixels {
					create(t, stem+".sha256", []byte(pixelHash(t, repacked(t, source))))
				}
			}
			data, err := os.ReadFile(stem + ".nrp")
			require.NoError(t, err, "see %s/README.md", goldenFolder)
			if requireSameBytesBack(t, source, data); hasPixels {
				want, err := os.ReadFile(stem + ".sha256")
				require.NoError(t, err)
				require.Equal(t, strings.TrimSpace(string(want)), strings.TrimSpace(pixelHash(t, data)))
			}
		})
	}
}
