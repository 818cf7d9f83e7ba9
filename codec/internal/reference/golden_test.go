package reference

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// trainedTables are the only files that the pages name as part of the format.
var trainedTables = sync.OnceValue(func() (tables [2][]byte) {
	for i, name := range []string{"trained.bin", "trained2.bin"} {
		var err error
		if tables[i], err = os.ReadFile("../weighted/" + name); err != nil {
			panic(err)
		}
	}
	return tables
})

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("the plain decoder is slow")
	}
}

func decoded(t *testing.T, data []byte) (f file) {
	t.Helper()
	require.NotPanics(t, func() { f = decodeFile(data) })
	return f
}

// interleaved returns the samples row by row, high byte first.
func (p planes) interleaved(depth int) (samples []byte) {
	for i := range p[0].values {
		for _, plane := range p {
			if depth == 16 {
				samples = append(samples, byte(plane.values[i]>>8))
			}
			samples = append(samples, byte(plane.values[i]))
		}
	}
	return samples
}

func TestGoldenFilesDecodeFromThePages(t *testing.T) {
	skipIfShort(t)
	paths, err := filepath.Glob("../../testdata/golden/*.nrp")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			want, err := os.ReadFile(strings.TrimSuffix(path, ".nrp") + ".sha256")
			require.NoError(t, err)

			f := decoded(t, data)
			var samples []byte
			for _, frame := range f.frames {
				samples = append(samples, frame.pixels.interleaved(f.depth)...)
			}
			require.Equal(t, strings.TrimSpace(string(want)), fmt.Sprintf("%x", sha256.Sum256(samples)))
		})
	}
}

func TestTheExampleFileIsOneGreyPixel(t *testing.T) {
	page, err := os.ReadFile("../../../docs/format.md")
	require.NoError(t, err)
	_, example, _ := strings.Cut(string(page), "## An example")
	lines := regexp.MustCompile(`(?m)^   ( [0-9A-F]{2})+`).FindAllString(example, -1)
	data, err := hex.DecodeString(strings.ReplaceAll(strings.Join(lines, ""), " ", ""))
	require.NoError(t, err)
	require.Equal(t, []byte{201}, decoded(t, data).frames[0].pixels.interleaved(8))
	compare(t, data)
}
