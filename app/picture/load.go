package picture

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/internal/demux"
	"nrp-studio/app/internal/worker"
	"nrp-studio/internal/raster"
)

var (
	bigEndian    = binary.BigEndian
	littleEndian = binary.LittleEndian
)

// Load reads a picture file. Its type comes from its content. Errors are *fs.PathError, so they name the file.
func Load(ctx context.Context, path string) (*Picture, error) {
	data, err := ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	p, err := Decode(ctx, data)
	return p, openError(path, err)
}

// Borrow is Load for a picture that is used at once and never changed. It may spare the copying of a PPM file,
// so the pixels are valid only until release is called.
func Borrow(ctx context.Context, path string) (p *Picture, release func(), err error) {
	data, release := mapFile(path)
	if data == nil {
		p, err = Load(ctx, path)
		return p, func() {}, err
	}
	if p, err = Decode(ctx, data); err != nil {
		release()
		return nil, nil, openError(path, err)
	}
	return p, release, nil
}

// Read reads a picture from a stream.
func Read(ctx context.Context, r io.Reader) (*Picture, error) {
	data, err := readStream(r)
	if err != nil {
		return nil, err
	}
	return Decode(ctx, data)
}

// Decode reads a picture from a file's bytes. It does not change them, but the picture may share them.
func Decode(ctx context.Context, data []byte) (*Picture, error) {
	p := &Picture{Format: Sniff(data), Bytes: int64(len(data)), Frames: 1}
	if p.Format == "" {
		return nil, refusal(data)
	}
	err := p.read(ctx, data)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, p.Format.explain(err)
	}
	if p.Frames > 1 {
		p.note(FirstFrameOnly)
	}
	p.settle()
	return p, nil
}

// settle ends the reading of a picture.
func (p *Picture) settle() {
	if len(p.Profile) == 0 {
		p.Profile = nil
	} else if !NewDisplay(p.Profile).suits(p.Pixels.Format) {
		p.note(ProfileUnusable)
	}
	p.Profile = bytes.Clone(p.Profile) // or it would keep the whole file in memory
	p.reviewMetadata()
}

func (p *Picture) read(ctx context.Context, data []byte) (err error) {
	defer catchPanic(&err)
	return map[Format]func(context.Context, []byte) error{
		PNG: p.readStill, JPEG: p.readJPEG, GIF: p.readStill, BMP: p.readBMP, TIFF: p.readTIFF,
		WebP: p.readStill, AVIF: p.readHEIF, HEIC: p.readHEIF, PNM: p.readPNM, NRP: p.readNRP,
	}[p.Format](ctx, data)
}

func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the decoder failed: %v", cause)
	}
}

var errCutShort = errors.New("it is cut short")

// explain sorts a reader's error into one of the package's causes.
func (f Format) explain(err error) error {
	_, workerFailed := errors.AsType[worker.ProcessError](err)
	if _, unsupported := errors.AsType[*UnsupportedError](err); unsupported || workerFailed || errors.Is(err, ErrTooLarge) || f == NRP {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) || errors.Is(err, demux.ErrCutShort) {
		err = errCutShort
	}
	return fmt.Errorf("%w (%s): %w", ErrDamaged, f, err)
}

// ReadFile returns the bytes of a picture file. It refuses any other file from its start, without reading the rest.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := readOpenFile(ctx, file)
	return data, openError(path, err)
}

func readOpenFile(ctx context.Context, file *os.File) ([]byte, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("is a folder")
	case !info.Mode().IsRegular():
		return readStream(file)
	}
	if err := checkStart(ctx, file, info.Size()); err != nil {
		return nil, err
	}
	// Most of the time goes to page faults, which the processors can take side by side.
	const piece = 2 << 20
	data := raster.Allocate(int(info.Size()))
	return data, bands.Run(ctx, len(data), piece, func(from, to int) error {
		_, err := file.ReadAt(data[from:to], int64(from))
		return err
	})
}

// checkStart refuses what can be refused before a large file is in memory.
func checkStart(ctx context.Context, file io.ReaderAt, size int64) error {
	const large, headers = 64 << 20, 1 << 20
	head := make([]byte, min(size, SniffLength))
	if size > large {
		head = make([]byte, headers)
	}
	if _, err := file.ReadAt(head, 0); err != nil {
		return err
	}
	switch format := Sniff(head); {
	case format == "":
		return refusal(head)
	case size > maxFileBytes:
		return errFileTooLarge
	case size > large && format != NRP:
		if _, err := Decode(ctx, head); errors.Is(err, ErrTooLarge) {
			return err
		}
	}
	return nil
}

func readStream(r io.Reader) ([]byte, error) {
	head, err := io.ReadAll(io.LimitReader(r, SniffLength))
	if err != nil {
		return nil, err
	}
	if Sniff(head) == "" {
		return nil, refusal(head)
	}
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(head), r), maxFileBytes+1))
	if int64(len(data)) > maxFileBytes {
		return nil, errFileTooLarge
	}
	return data, err
}

func openError(path string, err error) error {
	if _, named := errors.AsType[*fs.PathError](err); named || err == nil {
		return err
	}
	return &fs.PathError{Op: "open", Path: path, Err: err}
}

// stream joins pieces of a file for a library's decoder, which it stops when ctx ends.
func stream(ctx context.Context, pieces ...[]byte) io.Reader {
	return &pieceReader{ctx, pieces}
}

type pieceReader struct {
	ctx    context.Context
	pieces [][]byte
}

func (r *pieceReader) Read(dst []byte) (int, error) {
	for len(r.pieces) > 0 && len(r.pieces[0]) == 0 {
		r.pieces = r.pieces[1:]
	}
	if len(r.pieces) == 0 {
		return 0, io.EOF
	}
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n := copy(dst, r.pieces[0])
	r.pieces[0] = r.pieces[0][n:]
	return n, nil
}
