package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

// pipe is the name of standard input and output.
const pipe = "-"

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// inputName is what messages call an input.
func inputName(path string) string {
	if path == pipe {
		return "standard input"
	}
	return path
}

// about puts an input's name before an error that names no file.
func about(path string, err error) error {
	_, named := errors.AsType[*fs.PathError](err)
	if _, wrongCall := errors.AsType[usageError](err); named || wrongCall || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", inputName(path), err)
}

// loadPicture returns a picture that must not be changed. It is never released: the process soon ends.
func loadPicture(ctx context.Context, path string) (*picture.Picture, error) {
	if path == pipe {
		p, err := picture.Read(ctx, os.Stdin)
		return p, about(path, err)
	}
	p, _, err := picture.Borrow(ctx, path)
	return p, err
}

// withNRP opens a .nrp file for as long as use runs. Errors name it.
func withNRP(path string, use func(*codec.File) error) error {
	source := os.Stdin
	if path != pipe {
		var err error
		if source, err = os.Open(path); err != nil {
			return err
		}
		defer func() { _ = source.Close() }()
	}
	r, size, err := randomAccess(source)
	if err != nil {
		return err
	}
	file, err := codec.Open(r, size)
	if err == nil {
		err = use(file)
	} else if format := formatOf(r); format != "" && format != picture.NRP {
		err = fmt.Errorf("%w; it is %s, of which nrp encode makes a .nrp file, and nrp export other formats", err, format)
	}
	return about(path, err)
}

func formatOf(r io.ReaderAt) picture.Format {
	head := make([]byte, picture.SniffLength)
	n, _ := r.ReadAt(head, 0) // a short file is judged by what it has
	return picture.Sniff(head[:n])
}

// randomAccess reads a pipe into memory, and leaves a file where it is.
func randomAccess(source *os.File) (io.ReaderAt, int64, error) {
	if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
		return source, info.Size(), nil
	}
	// Without this check a device that never ends would fill the memory.
	head := make([]byte, picture.SniffLength)
	n, err := io.ReadFull(source, head)
	data := bytes.NewBuffer(head[:n])
	if err == nil && picture.Sniff(head) == picture.NRP {
		_, err = data.ReadFrom(source)
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return bytes.NewReader(data.Bytes()), int64(data.Len()), err
}

// output is where a command's one result goes.
type output struct {
	path  string
	force bool
}

var errIsSource = errors.New("it is the source; to replace it, name it with -o and give --force")

// resolve gives the output its default name if it has none, and refuses early what could not be written.
func (o output) resolve(input, defaultPath string) (output, error) {
	named := o.path != ""
	switch {
	case !named && input == pipe:
		o.path = pipe
	case !named:
		o.path = defaultPath
	}
	if o.path == pipe {
		if isTerminal(os.Stdout) {
			return o, usagef("binary data is not written to a terminal; name a file with -o")
		}
		return o, nil
	}
	if input != pipe && safefile.Same(input, o.path) && (!named || !o.force) {
		return o, &fs.PathError{Op: "save", Path: o.path, Err: errIsSource}
	}
	return o, compress.CheckFree(o.path, safefile.ModeFor(o.force))
}

func (o output) name() string {
	if o.path == pipe {
		return "standard output"
	}
	return o.path
}

func (o output) write(ctx context.Context, fill func(io.Writer) error) error {
	if o.path == pipe {
		return fill(os.Stdout)
	}
	return safefile.Write(ctx, o.path, safefile.ModeFor(o.force), fill)
}

// isFolder reports whether path is a folder, or is spelled as one.
func isFolder(path string) bool {
	if path == "" || path == pipe {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || os.IsPathSeparator(path[len(path)-1])
}
