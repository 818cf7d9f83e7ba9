package safefile

import (
	"context"
	"io/fs"
	"os"
	"slices"
	"time"
)

// origin is what a saved file takes over from the files that it was made from.
type origin struct {
	sources  []fs.FileInfo
	keepDate bool
}

type originKey struct{}

// From returns a context under which every saved file is no more readable by others than any of the sources,
// nor than those that ctx has. With keepDate it also gets the first source's time of change.
// What is no regular file, such as a pipe, is ignored.
func From(ctx context.Context, keepDate bool, sources ...string) context.Context {
	o := origin{sources: slices.Clone(originOf(ctx).sources), keepDate: keepDate}
	for _, path := range sources {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			o.sources = append(o.sources, info)
		}
	}
	return context.WithValue(ctx, originKey{}, o)
}

func originOf(ctx context.Context) origin {
	o, _ := ctx.Value(originKey{}).(origin)
	return o
}

const groupBits, otherBits fs.FileMode = 0o070, 0o007

// limit takes from permissions what a source denies to its group or to others.
func (o origin) limit(permissions fs.FileMode) fs.FileMode {
	for _, source := range o.sources {
		permissions &= source.Mode().Perm() | ^(groupBits | otherBits)
	}
	return permissions
}

// guardGroup keeps the rights of a source's group from passing to another group.
func (o origin) guardGroup(file *os.File) {
	for _, source := range o.sources {
		others := source.Mode() & otherBits
		info, err := file.Stat()
		if err == nil && info.Mode()&groupBits&^(others<<3) != 0 && !joinGroup(file, source) {
			_ = file.Chmod(info.Mode().Perm() & (^groupBits | others<<3)) // memory cards have no permissions and refuse
		}
	}
}

func (o origin) setDate(path string) error {
	if !o.keepDate || len(o.sources) == 0 {
		return nil
	}
	return os.Chtimes(path, time.Time{}, o.sources[0].ModTime())
}
