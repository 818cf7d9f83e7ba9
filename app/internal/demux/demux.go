// Package demux takes GIF, PNG and WebP files apart into subframes and chunks of metadata, for stills and animations alike.
// It decodes no pixels, and reads those of a subframe only when asked, so a long animation need not fit in memory.
package demux

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"io"
	"slices"
	"time"
)

// File is the structure of a picture file.
type File struct {
	Format    string      // "GIF", "PNG" or "WebP"
	Canvas    image.Point // zero for a plain WebP, whose coded picture alone has the size
	Subframes []Subframe  // the first is the still picture, and lies within the canvas
	First     int         // the subframe that an animation starts with
	Count     int         // the frames that the file claims; at least 1
	Plays     int         // 0 is for ever
	Chunks    Chunks      // all that is neither pixels nor a frame's control, in the file's order
	Fault     error       // why frames are missing after the last subframe

	HasTrailer bool // more than padding follows the end of a GIF or PNG
	PixelShape byte // of a GIF: 64 times the ratio of a pixel's width to its height, less 15; or 0

	source
	countOnly bool   // stop once it is known whether Count exceeds 1
	gifScreen []byte // the header and the global colour table
}

// Subframe is what one frame changes on the canvas.
type Subframe struct {
	Rect     image.Rectangle
	Duration time.Duration
	Blend    bool // it lies over the canvas and does not replace it
	Disposal Disposal
	Fault    error // the fields above are wrong, which a still picture can ignore

	from, to   int64
	gifControl [4]byte
}

// Disposal is what happens to a subframe once it has been shown.
type Disposal uint8

// The disposals, with the values of animated PNG.
const (
	Keep Disposal = iota
	Clear
	Undo
)

// Chunk is a chunk of PNG or WebP, or an extension of GIF.
type Chunk struct {
	Kind    string // for GIF, an application's name and code, or else the label's byte
	Body    []byte
	Whole   []byte // as it stands in the file
	Damaged bool   // its checksum is wrong
}

// Chunks is a list in which a kind may recur.
type Chunks []Chunk

// Body returns that of the first sound chunk of any of these kinds, or nil.
func (c Chunks) Body(kinds ...string) []byte {
	if i := slices.IndexFunc(c, func(c Chunk) bool { return !c.Damaged && slices.Contains(kinds, c.Kind) }); i >= 0 {
		return c[i].Body
	}
	return nil
}

// Parse takes apart a file in memory, which the result shares. Beside an error, only Format is of use.
func Parse(data []byte) (*File, error) { return parse(&File{source: inMemory(data)}) }

// Open takes apart a file that stays open for Coded.
func Open(file io.ReaderAt, size int64) (*File, error) {
	return parse(&File{source: source{file: file, size: size}})
}

// IsAnimated reports whether a file is a GIF, PNG or WebP of several frames. It reads no further than it must.
func IsAnimated(file io.ReaderAt, size int64) bool {
	f, err := parse(&File{source: source{file: file, size: size}, countOnly: true})
	return err == nil && f.Count > 1
}

func parse(f *File) (_ *File, err error) {
	switch head := string(f.peek(RIFFHeaderBytes)); {
	case head[:4] == "GIF8":
		f.Format = "GIF"
		f.parseGIF()
	case head[:8] == PNGSignature:
		f.Format, err = "PNG", f.parsePNG()
	case head[:4] == "RIFF" && head[8:] == "WEBP":
		f.Format, err = "WebP", f.parseWebP()
	default:
		err = cmp.Or(f.err, errors.New("not a GIF, PNG or WebP file"))
	}
	if f.Count = max(f.Count, 1); f.Fault == nil && len(f.Subframes)-f.First < f.Count {
		f.Fault = ErrCutShort
	}
	return f, err
}

// more reports whether parsing goes on.
func (f *File) more() bool {
	const mostParts = 1 << 20 // bounds the memory that a file of empty chunks takes
	if len(f.Chunks)+len(f.Subframes) > mostParts {
		f.err = errors.New("the file has over a million frames and chunks")
	}
	return f.err == nil && f.at < f.size && (!f.countOnly || f.Count < 2)
}

// findTrailer looks at what follows the end.
func (f *File) findTrailer() {
	const enough = 1 << 10
	if f.err == nil && !f.countOnly {
		f.HasTrailer = len(bytes.Trim(f.peek(min(f.size-f.at, enough)), "\x00\r\n ;")) > 0
	}
}

// add files a subframe whose coded pixels have just been passed, if they are all there.
func (f *File) add(s Subframe, from int64) {
	if s.from, s.to = from, f.at; f.err == nil {
		f.Subframes = append(f.Subframes, s)
	}
}

// Coded returns a subframe's part of the file: a GIF's image without its separator, or a run of chunks.
func (f *File) Coded(s Subframe) ([]byte, error) {
	in := f.source
	in.at, in.err = s.from, nil
	coded := in.take(s.to - s.from)
	return coded, in.err
}
