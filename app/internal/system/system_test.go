package system

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func namesIn(t *testing.T, folder string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(folder, "*"))
	require.NoError(t, err)
	return paths
}

func TestAnOpenFileIsReplacedAndItsReaderKeepsTheOldBytes(t *testing.T) {
	folder := t.TempDir()
	target, draft := filepath.Join(folder, "target"), filepath.Join(folder, "draft")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.WriteFile(draft, []byte("new"), 0o600))
	reader, err := Open(target)
	require.NoError(t, err)
	require.NoError(t, Replace(draft, target))

	old, err := io.ReadAll(reader)
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	now, err := os.ReadFile(target)
	require.NoError(t, err)
	assert.Equal(t, "old, new", string(old)+", "+string(now))
	assert.Equal(t, []string{target}, namesIn(t, folder))
}

func TestScratchIsGoneThoughNeverClosed(t *testing.T) {
	const asChild = "NRP_TEST_SCRATCH"
	if os.Getenv(asChild) != "" {
		file, err := Scratch("scratch-")
		require.NoError(t, err)
		_, err = file.WriteString("frames")
		require.NoError(t, err)
		os.Exit(3)
	}
	folder := t.TempDir()
	self, err := os.Executable()
	require.NoError(t, err)
	child := Windowless(exec.Command(self, "-test.run="+t.Name()))
	child.Env = append(os.Environ(), asChild+"=1", "TMPDIR="+folder, "TMP="+folder)
	require.EqualError(t, child.Run(), "exit status 3")
	assert.Empty(t, namesIn(t, folder))
}
