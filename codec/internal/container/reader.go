package container

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Extent is a stretch of the file, in bytes.
type Extent struct {
	Offset, Length int64
}

// End is the offset after the last byte.
func (e Extent) End() int64 { return e.Offset + e.Length }

// File is an open file. It is safe for concurrent use.
type File struct {
	Header
	Size   int64
	Frames []Frame

	// Flaw is damage outside the frames, which leaves them readable: to metadata, the index or the end.
	Flaw error

	source io.ReaderAt
	front  []chunk // those before the first frame
	index  Extent  // with the trailer
}

// Unchecked is a source whose checksums all count as sound.
type Unchecked struct{ io.ReaderAt }

// IsUnchecked reports whether the file's source is Unchecked.
func (f *File) IsUnchecked() bool {
	_, unchecked := f.source.(Unchecked)
	return unchecked
}

type chunk struct {
	Extent
	kind  byte
	body  []byte
	sound bool
}

// Open reads everything but the frames.
func Open(source io.ReaderAt, size int64) (*File, error) {
	f := &File{source: source, Size: size}
	if err := f.readHeader(); err != nil {
		return nil, err
	}
	first, err := f.readMetadata()
	if err != nil {
		return nil, err
	}
	if err := f.findFrames(first); err != nil {
		return nil, err
	}
	return f, nil
}

// ReadHeader reads no more than the header, from the first bytes of a file.
func ReadHeader(source io.ReaderAt, size int64) (Header, error) {
	f := &File{source: source, Size: size}
	err := f.readHeader()
	return f.Header, err
}

func (f *File) read(e Extent, what string) ([]byte, error) {
	if e.End() > f.Size {
		return nil, Damaged("%s is cut short", what)
	}
	data := make([]byte, e.Length)
	if n, err := f.source.ReadAt(data, e.Offset); n < len(data) {
		if errors.Is(err, io.EOF) {
			return nil, Damaged("%s is cut short", what)
		}
		return nil, err
	}
	return data, nil
}

func (f *File) readChunk(offset int64, what string) (chunk, error) {
	start, err := f.read(Extent{offset, max(min(1+binary.MaxVarintLen32, f.Size-offset), 2)}, what)
	if err != nil {
		return chunk{}, err
	}
	length, size := binary.Uvarint(start[1:])
	if size <= 0 || length > MaxMetadata {
		return chunk{}, Damaged("%s has an invalid length", what)
	}
	c := chunk{Extent: Extent{offset, int64(1+size+checksumSize) + int64(length)}, kind: start[0]}
	data, err := f.read(c.Extent, what)
	if err != nil {
		return chunk{}, err
	}
	data, sum := splitChecksum(data)
	c.body, c.sound = data[1+size:], checksum(data) == sum || f.IsUnchecked()
	return c, nil
}

func (f *File) readHeader() error {
	const opening = int64(len(Signature) + 1)
	start, err := f.read(Extent{0, min(opening, f.Size)}, "the signature")
	switch {
	case err != nil:
		return err
	case !strings.HasPrefix(Signature, string(start[:min(len(start), len(Signature))])):
		return fmt.Errorf("%w: it does not start with the .nrp signature", ErrUnsupported)
	case f.Size < opening:
		return Damaged("the signature is cut short")
	case start[opening-1] == 0:
		return Damaged("there is no format version 0")
	case start[opening-1] > LatestVersion:
		return fmt.Errorf("%w: it has format version %d, and this program reads up to %d", ErrUnsupported, start[opening-1], LatestVersion)
	}
	c, err := f.readChunk(opening, "the header")
	if err != nil {
		return err
	}
	if !c.sound || c.kind != kindHeader {
		return Damaged("the header fails its checksum")
	}
	f.front = []chunk{c}
	f.Header, err = parseHeader(c.body)
	if version := int(start[opening-1]); err == nil && version != f.Version() && f.Method < methodsOfVersion1 {
		return Damaged("the header does not fit format version %d", version)
	} else if err == nil && version != f.Version() {
		return fmt.Errorf("%w: it uses method number %d, which format version %d does not have", ErrUnsupported, f.Method, version)
	}
	return err
}

var metadataNames = map[byte]string{
	kindProfile: "the colour profile", kindEXIF: "the EXIF data", KindCodePoints: "the colour space", KindIPTC: "the IPTC data",
	KindXMP: "the XMP data", KindResolution: "the resolution", KindTexts: "the text", kindJPEG: "the JPEG's wrapping",
}

// readMetadata returns the offset of the first frame.
func (f *File) readMetadata() (int64, error) {
	for offset := f.front[0].End(); ; {
		kind, err := f.read(Extent{offset, 1}, "the tile index")
		if err != nil || kind[0] == kindFrame {
			return offset, err
		}
		what := cmp.Or(metadataNames[kind[0]], fmt.Sprintf("the chunk at byte %d", offset))
		c, err := f.readChunk(offset, what)
		switch {
		case err != nil:
			return 0, err
		case !c.sound && f.Flaw != nil:
			return 0, f.Flaw
		case !c.sound:
			f.Flaw = Damaged("%s fails its checksum", what)
		case c.kind == kindProfile:
			f.Profile = c.body
		case c.kind == kindEXIF:
			f.EXIF = c.body
		case c.kind == kindJPEG && f.Method == methodJPEG:
			f.JPEG = append(f.JPEG, c.body...)
		case c.kind < 'a' || c.kind > 'z':
			return 0, fmt.Errorf("%w: it needs the unknown chunk %q", ErrUnsupported, c.kind)
		case f.Optional == nil:
			f.Optional = map[byte][]byte{c.kind: c.body}
		default:
			f.Optional[c.kind] = c.body
		}
		c.body = nil
		f.front, offset = append(f.front, c), c.End()
	}
}
