package picture

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapFile returns the bytes of a large Netpbm file where they lie in the system's cache, or nil if it cannot.
func mapFile(path string) (data []byte, release func()) {
	const worthwhile = 1 << 20
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() < worthwhile {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil
	}
	// Reading a mapped file that was truncated meanwhile is fatal. The lease makes writers wait for us.
	_, leaseErr := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	if info, err := file.Stat(); err == nil && leaseErr == nil && info.Size() <= maxFileBytes {
		data, _ = unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_PRIVATE)
	}
	release = func() {
		_ = unix.Munmap(data)
		_ = file.Close()
	}
	if Sniff(data) != PNM {
		release()
		return nil, nil
	}
	return data, release
}
