//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner copies the group and the owner, as far as this user may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}

// joinGroup gives file the group of other, and reports whether this user may.
func joinGroup(file *os.File, other fs.FileInfo) bool {
	stat, ok := other.Sys().(*syscall.Stat_t)
	return ok && file.Chown(-1, int(stat.Gid)) == nil
}
