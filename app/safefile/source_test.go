//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAResultIsNoMoreReadableThanItsSource(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("source", nil, 0o600))
	require.NoError(t, os.WriteFile("old", nil, 0o600))
	for source, most := range map[fs.FileMode]fs.FileMode{0o600: 0o600, 0o400: 0o600, 0o640: 0o640, 0o755: 0o644} {
		require.NoError(t, os.Chmod("source", source))
		require.NoError(t, os.Chmod("old", 0o644))
		for _, name := range []string{"old", "new"} {
			require.NoError(t, WriteBytes(From(t.Context(), false, "source"), name, Replace, nil))
			info, err := os.Stat(name)
			require.NoError(t, err)
			if name == "new" {
				assert.Equal(t, fs.FileMode(0o600), info.Mode()&^(most&0o077), "the umask may take more")
			} else {
				assert.Equal(t, most, info.Mode())
			}
		}
		require.NoError(t, os.Remove("new"))
	}
}

func TestTheDateIsKeptOnRequest(t *testing.T) {
	t.Chdir(t.TempDir())
	date := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	require.NoError(t, os.WriteFile("source", nil, 0o600))
	require.NoError(t, os.Chtimes("source", date, date))
	for _, keep := range []bool{true, false} {
		require.NoError(t, WriteBytes(From(t.Context(), keep, "source"), "result", Replace, []byte("x")))
		info, err := os.Stat("result")
		require.NoError(t, err)
		assert.Equal(t, keep, info.ModTime().Equal(date))
	}
}
