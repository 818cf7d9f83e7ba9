package layers

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// leanedOn lists the modules of which we use more than they promise. The compiler would not notice a change:
// a go:linkname to a variable that is gone still links.
var leanedOn = []struct{ module, version, recheck string }{
	{"github.com/gen2brain/avif", "v0.4.4", "app/internal/wasmavif sets its private bool `dynamic`, and tells a failure by the delay"},
	{"github.com/gen2brain/heic", "v0.4.5", "app/picture/internal/hevc works round its strides, chroma and freed memory"},
	{"fyne.io/fyne/v2", "v2.7.1", "ui takes over its stop hook, and packaging/notices names its fonts"},
}

func TestModulesThatWeLeanOnAreThoseThatWereRead(t *testing.T) {
	manifest, err := os.ReadFile("../../go.mod")
	require.NoError(t, err)
	for _, m := range leanedOn {
		_, rest, _ := strings.Cut(string(manifest), m.module+" ")
		assert.True(t, strings.HasPrefix(rest, m.version) && !strings.Contains(rest, m.module+" "),
			"%s is no longer %s, or is replaced. Check this, then note the new version: %s", m.module, m.version, m.recheck)
	}
}

func TestOneFileAloneReachesIntoAnotherPackage(t *testing.T) {
	var found []string
	module := os.DirFS("../..")
	require.NoError(t, fs.WalkDir(module, ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") {
			return err
		}
		source, err := fs.ReadFile(module, file)
		if strings.Contains(string(source), "\n//go:linkname ") {
			found = append(found, file)
		}
		return err
	}))
	assert.Equal(t, []string{"app/internal/wasmavif/builtin.go"}, found)
}
