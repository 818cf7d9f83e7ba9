package raster

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Allocate returns zeroed memory that is about to be filled. It asks for huge pages, since faulting in
// a picture by small ones can take longer than decoding it.
func Allocate(size int) []byte {
	const worthwhile = 4 << 20
	memory := make([]byte, size)
	if size >= worthwhile {
		toPage := -uintptr(unsafe.Pointer(&memory[0])) & uintptr(unix.Getpagesize()-1)
		_ = unix.Madvise(memory[toPage:], unix.MADV_HUGEPAGE) // only advice
	}
	return memory
}
