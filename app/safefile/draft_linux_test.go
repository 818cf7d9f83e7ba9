package safefile

import (
	"io"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A limit on file size fails a write half-way, as a full disk does.
func TestFullDiskLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	var before syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before))
	err := Write(t.Context(), path, Replace, func(w io.Writer) error {
		require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: before.Max}))
		defer func() { require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &before)) }()
		_, err := w.Write(make([]byte, 2<<20))
		return err
	})
	assert.ErrorIs(t, err, syscall.EFBIG)
	assert.ErrorContains(t, err, path)
	assertOnly(t, path, "old")
}
