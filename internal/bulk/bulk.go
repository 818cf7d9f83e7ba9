// Package bulk finds the tiny .nrp files that unpack to a huge picture, before the memory is spent. They are valid,
// so nothing is refused but under a context from Guard.
package bulk

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"nrp-studio/codec"
)

const (
	freeBytes = 1_000_000_000
	// usualRatio is of memory to file size. A photo at one bit a pixel has about 40.
	usualRatio = 100
)

// Error describes a file that needs more memory than its size suggests.
type Error struct {
	Name string
	Info codec.Info
}

func (e *Error) Error() string {
	return fmt.Sprintf("its %d bytes unpack to %dx%d pixels", e.Info.Size, e.Info.Width, e.Info.Height)
}

// Memory estimates the bytes that the window needs to show the file.
func (e *Error) Memory() int64 {
	info := e.Info
	samples := int64(info.Width) * int64(info.Height) * int64(info.Channels)
	perSample := int64(info.Depth/8 + 1) // as stored, and the reductions with the collector's slack
	if info.Depth > 8 || len(info.Profile) > 0 {
		perSample++ // as shown
	}
	if info.JPEG != nil {
		perSample += 3 // coefficients and planes
	}
	if info.Method.IsForFrames() {
		perSample += 6 // the frames that the reader holds, and the one in sight while the next is made
	}
	return samples * perSample
}

type guardKey struct{}

// Guard returns a context under which the checks fail with an *Error.
func Guard(ctx context.Context) context.Context { return context.WithValue(ctx, guardKey{}, true) }

func guarded(ctx context.Context) bool { return ctx.Value(guardKey{}) != nil }

// Check looks at the header of a file in memory. What is no sound .nrp file is left to its reader.
func Check(ctx context.Context, name string, data []byte) error {
	if !guarded(ctx) {
		return nil
	}
	return measure(name, bytes.NewReader(data), int64(len(data))).orNil()
}

// CheckFiles is Check for files on disk. It reports the one that needs most.
func CheckFiles(ctx context.Context, paths ...string) error {
	var worst *Error
	for _, path := range paths {
		if !guarded(ctx) || ctx.Err() != nil {
			return ctx.Err()
		}
		if found := measureFile(path); found != nil && (worst == nil || found.Memory() > worst.Memory()) {
			worst = found
		}
	}
	return worst.orNil()
}

func (e *Error) orNil() error {
	if e == nil {
		return nil
	}
	return e
}

func measureFile(path string) *Error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			defer func() { _ = file.Close() }()
			return measure(filepath.Base(path), file, info.Size())
		}
	}
	return nil
}

func measure(name string, file io.ReaderAt, size int64) *Error {
	if opened, err := codec.Open(file, size); err == nil {
		if e := (&Error{name, opened.Info()}); e.Memory() > max(freeBytes, usualRatio*size) {
			return e
		}
	}
	return nil
}
