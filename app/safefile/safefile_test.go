package safefile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "压缩 Тест ä.nrp")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

// assertOnly checks a file's content, and that nothing else was left in its folder.
func assertOnly(t *testing.T, path, content string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, content, string(data))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestModes(t *testing.T) {
	path := oldFile(t)
	assert.ErrorIs(t, WriteBytes(t.Context(), path, NoClobber, []byte("new")), fs.ErrExist)
	assertOnly(t, path, "old")
	require.NoError(t, WriteBytes(t.Context(), path, Replace, []byte("new")))
	assertOnly(t, path, "new")

	t.Chdir(t.TempDir())
	require.NoError(t, WriteBytes(t.Context(), "relative", NoClobber, []byte("first")))
	assertOnly(t, "relative", "first")
	assert.True(t, Same("relative", "./relative"))
	assert.False(t, Same("relative", path))
}

func TestNoClobberSparesAFileThatAppearsMeanwhile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	err := Write(t.Context(), path, NoClobber, func(io.Writer) error { return os.WriteFile(path, []byte("theirs"), 0o600) })
	assert.ErrorIs(t, err, fs.ErrExist)
	assertOnly(t, path, "theirs")
}

func TestNoClobberWithoutHardLinks(t *testing.T) {
	name, taken, free := oldFile(t), oldFile(t), filepath.Join(t.TempDir(), "free")
	assert.ErrorIs(t, renameOverClaim(name, taken), fs.ErrExist)
	require.NoError(t, renameOverClaim(name, free))
	assertOnly(t, free, "old")
}

func TestFailedOrCancelledSaveLeavesTheOldFile(t *testing.T) {
	path, failure := oldFile(t), errors.New("failure")
	assert.ErrorIs(t, Write(t.Context(), path, Replace, func(w io.Writer) error {
		_, err := io.WriteString(w, "half")
		return errors.Join(err, failure)
	}), failure)
	assertOnly(t, path, "old")

	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, Write(ctx, path, Replace, func(w io.Writer) error {
		defer cancel()
		_, err := io.WriteString(w, "whole")
		return err
	}), context.Canceled)
	assertOnly(t, path, "old")
}

func TestKilledSaveLeavesTheOldFile(t *testing.T) {
	if path := os.Getenv("SAFEFILE_VICTIM"); path != "" {
		_ = Write(t.Context(), path, Replace, func(w io.Writer) error {
			_, _ = io.WriteString(w, "half")
			os.Exit(3) // runs no deferred clean-up, like a kill
			return nil
		})
	}
	path := oldFile(t)
	victim := exec.Command(os.Args[0], "-test.run=TestKilledSave")
	victim.Env = append(os.Environ(), "SAFEFILE_VICTIM="+path)
	assert.EqualError(t, victim.Run(), "exit status 3")
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(data))
}

func TestErrorsNameTheTarget(t *testing.T) {
	folder := t.TempDir()
	assert.EqualError(t, WriteBytes(t.Context(), folder, Replace, nil), "save "+folder+": is a folder")
	missing := filepath.Join(folder, "missing", "a")
	err := WriteBytes(t.Context(), missing, Replace, nil)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, missing)
}

func TestDeviceIsWrittenInPlace(t *testing.T) {
	require.NoError(t, WriteBytes(t.Context(), os.DevNull, NoClobber, []byte("new")))
	info, err := os.Stat(os.DevNull)
	require.NoError(t, err)
	assert.False(t, info.Mode().IsRegular())
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	path, links := oldFile(t), t.TempDir()
	require.NoError(t, os.Chmod(path, 0o662))
	require.NoError(t, os.Symlink(path, filepath.Join(links, "link")))
	require.NoError(t, WriteBytes(t.Context(), filepath.Join(links, "link"), Replace, []byte("new")))
	assertOnly(t, path, "new")
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o662), info.Mode())

	require.NoError(t, os.Symlink("unborn", filepath.Join(links, "dangling")))
	require.NoError(t, WriteBytes(t.Context(), filepath.Join(links, "dangling"), NoClobber, nil))
	assert.FileExists(t, filepath.Join(links, "unborn"))
}
