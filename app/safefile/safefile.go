// Package safefile saves a file whole or not at all. Bytes go to a temporary file beside the target,
// which takes the target's name only when it is complete.
package safefile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Mode says what happens when the target exists.
type Mode int

const (
	// NoClobber fails with fs.ErrExist, even if the target appears while the save is running.
	NoClobber Mode = iota
	// Replace swaps the new file in, with the old one's permissions.
	Replace
)

// ModeFor returns Replace if overwriting is allowed, and NoClobber otherwise.
func ModeFor(overwrite bool) Mode {
	if overwrite {
		return Replace
	}
	return NoClobber
}

// Write saves what fill writes. If fill fails or ctx ends, the target stays as it was.
// The writer is not buffered, and fails once ctx has ended.
func Write(ctx context.Context, path string, mode Mode, fill func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	target, old, err := resolve(path)
	if err != nil {
		return saveError(path, err)
	}
	if old != nil && !old.Mode().IsRegular() {
		return writeDevice(ctx, path, fill)
	}
	if err := mayReplace(target, old, mode); err != nil {
		return saveError(path, err)
	}
	draft, err := newDraft(target, old, originOf(ctx))
	if err != nil {
		return saveError(path, err)
	}
	defer draft.discard()
	if err := fill(&writer{ctx: ctx, path: path, file: draft.file, willSync: old != nil}); err != nil {
		return err
	}
	if old != nil {
		// Without this a power cut could keep the rename and lose the bytes, and with them both files.
		// A new file has nothing to lose, and is spared the wait.
		if err := draft.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return saveError(path, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return saveError(path, draft.publish(target, mode))
}

// WriteBytes saves data.
func WriteBytes(ctx context.Context, path string, mode Mode, data []byte) error {
	return Write(ctx, path, mode, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Same reports whether both paths name one existing file, through links or in another letter case.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// resolve follows symbolic links, dangling ones too. old is nil if nothing lies at their end.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return "", nil, err
	case err == nil && old.IsDir():
		return "", nil, errors.New("is a folder")
	case err == nil && !old.Mode().IsRegular():
		return path, old, nil
	}
	return followLinks(path), old, nil
}

func followLinks(path string) string {
	const maxLinks = 255
	for range maxLinks {
		link, notLink := os.Readlink(path)
		if notLink != nil {
			break
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path) // not Join, whose cleaning misreads ".." after a linked folder
			link = folder + link
		}
		path = link
	}
	return path
}

func mayReplace(target string, old fs.FileInfo, mode Mode) error {
	if old == nil {
		return nil
	}
	if mode == NoClobber {
		return fs.ErrExist
	}
	// A rename would get round the file's own write protection.
	file, err := os.OpenFile(target, os.O_WRONLY|syscall.O_NONBLOCK, 0)
	if errors.Is(err, fs.ErrPermission) {
		return err
	} else if err == nil {
		_ = file.Close()
	}
	return nil
}

// writeDevice writes to a pipe or a device such as /dev/null, which holds nothing to protect.
func writeDevice(ctx context.Context, path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return saveError(path, err)
	}
	err = fill(&writer{ctx: ctx, path: path, file: file})
	return errors.Join(err, saveError(path, file.Close()))
}

// writer notices cancellation inside a large write, and names the target in its errors.
type writer struct {
	ctx  context.Context
	path string
	file *os.File

	willSync bool
}

func (w *writer) Write(data []byte) (written int, err error) {
	const piece = 2 << 20
	for written < len(data) && err == nil {
		if err := w.ctx.Err(); err != nil {
			return written, err
		}
		var n int
		n, err = w.file.Write(data[written:min(written+piece, len(data))])
		written += n
		if w.willSync && n == piece {
			startWriteback(w.file)
		}
	}
	return written, saveError(w.path, err)
}

// saveError puts the user's path in place of the temporary one.
func saveError(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return &fs.PathError{Op: "save", Path: path, Err: err}
}
