//go:build !linux

package raster

// Allocate returns zeroed memory that is about to be filled.
func Allocate(size int) []byte { return make([]byte, size) }
