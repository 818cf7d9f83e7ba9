package frames

import (
	"context"
	"errors"
	"image"
	"io"
	"os"
	"slices"
	"sync"

	"nrp-studio/app/internal/system"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// File is an open .nrp sequence. It is safe for concurrent use.
type File struct {
	path    string
	source  io.ReaderAt
	coded   *codec.File
	frames  []codec.FrameInfo
	growing bool // it has no index yet, which is then no damage

	metadata func() picture.Picture // without pixels; its notes are found once, not for every frame

	lock   sync.Mutex
	reader *codec.SequenceReader
}

// OpenFile opens a .nrp sequence.
func OpenFile(path string) (*File, error) {
	source, err := system.Open(path)
	if err != nil {
		return nil, err
	}
	file, err := readFile(share(source), path)
	if err != nil {
		return nil, errors.Join(err, source.Close())
	}
	return file, nil
}

func readFile(source *sharedFile, path string) (*File, error) {
	info, err := source.Stat()
	if err != nil {
		return nil, err
	}
	return ReadFile(source, info.Size(), path)
}

// ReadFile opens the sequence in the first size bytes of source. Errors call it by path.
func ReadFile(source io.ReaderAt, size int64, path string) (*File, error) {
	coded, err := codec.Open(source, size)
	if err != nil {
		return nil, named(path, err)
	}
	file, err := Wrap(coded, path)
	if err == nil {
		file.source = source
	}
	return file, err
}

// Wrap returns a sequence that is already open, for decoding only.
func Wrap(coded *codec.File, path string) (*File, error) {
	reader, err := codec.NewSequenceReader(coded)
	if err != nil {
		return nil, named(path, err)
	}
	metadata := sync.OnceValue(func() picture.Picture { return *picture.Stored(nil, coded.Info().Options) })
	return &File{path: path, coded: coded, frames: coded.Frames(), reader: reader, metadata: metadata}, nil
}

// Hold keeps the file open until one more Close, for work that may outlive its owner, such as a save.
func (f *File) Hold() {
	if shared, ok := f.source.(*sharedFile); ok {
		shared.holders.Add(1)
	}
}

// Close closes the file, unless it is still held.
func (f *File) Close() error {
	if closer, ok := f.source.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// Stored returns what the file says about itself.
func (f *File) Stored() codec.Info { return f.coded.Info() }

// Frames describes every frame. The slice is shared.
func (f *File) Frames() []codec.FrameInfo { return f.frames }

// Info describes the file as a source of frames.
func (f *File) Info() Info {
	s := f.Stored()
	return Info{
		Size: image.Pt(s.Width, s.Height), Format: raster.Format{Channels: s.Channels, Depth: s.Depth},
		Profile: s.Profile, EXIF: s.EXIF, Extras: s.Extras, Count: s.Frames, Plays: s.Plays, notes: f.metadata().Notes,
	}
}

// Frame decodes a frame as far as it is sound. Lost tiles are hatched, and reported.
func (f *File) Frame(ctx context.Context, index int) (*raster.Image, []codec.Damage, error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	pixels, damage, err := f.reader.Decode(ctx, index, &codec.DecodeOptions{Salvage: true})
	if err != nil {
		return nil, nil, named(f.path, err)
	}
	if f.growing {
		damage = slices.DeleteFunc(damage, func(d codec.Damage) bool { return d.Rect.Empty() })
	}
	return raster.From(pixels), damage, nil
}

// Inspect returns the file as it is inspected for one frame.
func (f *File) Inspect(ctx context.Context, index int) (*codec.File, error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	return f.reader.Inspect(ctx, index)
}

// Detail reports the whole way of one block of a frame.
func (f *File) Detail(ctx context.Context, index int, at image.Point, channel int) (*inspect.Detail, error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	return f.reader.Detail(ctx, index, at, channel)
}

// WriteTo copies the file's bytes.
func (f *File) WriteTo(w io.Writer) (int64, error) {
	size := f.Stored().Size
	return io.CopyN(w, io.NewSectionReader(f.source, 0, size), size)
}

// SaveAs copies the file safely.
func (f *File) SaveAs(ctx context.Context, path string, mode safefile.Mode) error {
	return safefile.Write(ctx, path, mode, func(w io.Writer) error {
		_, err := f.WriteTo(w)
		return err
	})
}

// Partial is the part of a file that has been written so far.
type Partial struct {
	Frames []codec.FrameInfo
	file   *sharedFile
}

// Hold keeps the bytes readable until the returned closer is closed, even if the encoding fails.
func (p Partial) Hold() io.Closer {
	p.file.holders.Add(1)
	return p.file
}

// Open returns those frames as a file. It shares its bytes with the finished one, so it is not closed.
func (p Partial) Open() (*File, error) {
	last := p.Frames[len(p.Frames)-1]
	file, err := ReadFile(p.file, last.Offset+last.Bytes, p.file.Name())
	if err == nil {
		file.growing = true
	}
	return file, err
}

// Extends reports whether p is the same file as earlier, or more of it.
func (p Partial) Extends(earlier Partial) bool { return p.file == earlier.file }

// stored is the source for a .nrp sequence.
type stored struct {
	*File
	index int
}

func (s *stored) next(ctx context.Context) (sourceFrame, error) {
	info := s.Info()
	if s.index >= info.Count {
		return sourceFrame{}, io.EOF
	}
	still, err := Export{File: s.File}.Picture(ctx, s.index)
	if err != nil {
		return sourceFrame{}, err
	}
	still.Frames = info.Count
	s.index++
	return sourceFrame{Picture: still, duration: s.frames[s.index-1].Duration, plays: info.Plays}, nil
}

func openStored(path string, first int) (*stored, error) {
	file, err := OpenFile(path)
	return &stored{file, first}, err
}

func isSequence(file *os.File) bool {
	_, err := readFile(share(file), file.Name())
	return err == nil
}
