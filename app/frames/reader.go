package frames

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"slices"
	"time"

	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// source gives the frames of one kind of clip in order, and then io.EOF.
type source interface {
	io.Closer
	next(ctx context.Context) (sourceFrame, error)
}

// sourceFrame is a frame in its own format, with what its source knows about the whole.
type sourceFrame struct {
	*picture.Picture // Frames is the count of the whole clip
	duration         time.Duration
	path             string // if the frame has a file of its own
	plays            int
	reduced, faulty  bool
}

// Info describes the frames that have been read so far.
type Info struct {
	Size          image.Point
	Format        raster.Format // the fewest channels that hold them all
	Profile, EXIF []byte        // of the first
	Extras        codec.Extras  // of the first
	Count         int           // of the whole clip: an estimate, or 0 if there is none
	Plays         int           // how often the clip plays; 0 is for ever
	Reduced       bool          // the source has more than 8 bits a sample
	Faulty        bool          // ffmpeg met damage in the video, and went on

	notes []picture.Note // of the frames themselves
}

// Notes lists what the user should know about the frames.
func (info Info) Notes() []picture.Note {
	notes := slices.Clone(info.notes)
	if info.Reduced {
		notes = append(notes, picture.FramesHave8Bits)
	}
	if info.Faulty {
		notes = append(notes, picture.VideoDamaged)
	}
	return notes
}

// Reader reads a clip's frames in order.
type Reader struct {
	Info   Info
	clip   Clip
	source source
	skip   int
}

// Open returns a reader whose first frame is the one with this index.
func (c Clip) Open(first int) (*Reader, error) {
	r := &Reader{clip: c}
	var err error
	switch c.Kind {
	case Animation:
		r.source, err = openAnimation(c.Path)
		r.skip = first
	case Video:
		r.source, err = openVideo(c.Path, first)
	case Sequence:
		r.source, err = openStored(c.Path, first)
	default:
		r.source = &pictures{files: c.Files, index: first}
	}
	if err != nil {
		return nil, named(c.Path, err)
	}
	return r, nil
}

// Close releases the clip's file or process.
func (r *Reader) Close() { _ = r.source.Close() } // nothing was written

// Next returns the next frame, or io.EOF. Its format is Info.Format, which grows if the frame needs more channels.
func (r *Reader) Next(ctx context.Context) (Frame, error) {
	frame, err := r.source.next(ctx)
	for ; r.skip > 0 && err == nil; r.skip-- {
		frame, err = r.source.next(ctx)
	}
	switch {
	case ctx.Err() != nil:
		return Frame{}, ctx.Err()
	case errors.Is(err, io.EOF):
		return Frame{}, io.EOF
	case err != nil:
		return Frame{}, named(r.clip.Path, err)
	}
	if err := r.Info.add(frame); err != nil {
		return Frame{}, named(cmp.Or(frame.path, r.clip.Path), err)
	}
	return Frame{Pixels: frame.Pixels.Convert(r.Info.Format), Duration: cmp.Or(r.clip.Duration, frame.duration)}, nil
}

func (info *Info) add(frame sourceFrame) error {
	switch size := frame.Pixels.Bounds().Size(); {
	case info.Size == image.Point{}:
		info.Size, info.Profile, info.EXIF, info.Extras = size, frame.Profile, frame.EXIF, frame.Extras
	case size != info.Size:
		return unequalSize("this frame", size, info.Size)
	case !bytes.Equal(frame.Profile, info.Profile):
		return errors.New("this frame has another colour profile than the frames before it")
	}
	if frame.path != "" && !info.describes(frame.Picture) {
		info.note(picture.FirstMetadataOnly)
	}
	for _, note := range frame.Notes {
		if note != picture.HoldsLocation || info.describes(frame.Picture) {
			info.note(note.ForFrames())
		}
	}
	info.Format = widerOf(frame.Pixels.Format, cmp.Or(info.Format, raster.Grey8))
	info.Count, info.Plays = frame.Frames, frame.plays
	info.Reduced = info.Reduced || frame.reduced || frame.Pixels.Depth > 8
	info.Faulty = info.Faulty || frame.faulty
	return nil
}

// describes reports whether the metadata that is kept, the first frame's, has all that a frame has.
func (info *Info) describes(frame *picture.Picture) bool {
	same := func(own, kept []byte) bool { return len(own) == 0 || bytes.Equal(own, kept) }
	return same(frame.EXIF, info.EXIF) && same(frame.XMP, info.Extras.XMP) && same(frame.IPTC, info.Extras.IPTC) &&
		(len(frame.Texts) == 0 || slices.Equal(frame.Texts, info.Extras.Texts))
}

func (info *Info) note(note picture.Note) {
	ofTheWhole := note == picture.FramesHave8Bits
	if !ofTheWhole && !slices.Contains(info.notes, note) {
		info.notes = append(slices.Clip(info.notes), note) // copies of an Info share the list
	}
}

// keeping returns the description of the frames once their metadata is cut down.
func (info Info) keeping(keep picture.Keep) Info {
	kept := (&picture.Picture{EXIF: info.EXIF, Extras: info.Extras, Notes: info.notes}).Keeping(keep)
	info.EXIF, info.Extras, info.notes = kept.EXIF, kept.Extras, kept.Notes
	return info
}

func unequalSize(frame string, size, want image.Point) error {
	return fmt.Errorf("%s is %dx%d, but the frames before it are %dx%d", frame, size.X, size.Y, want.X, want.Y)
}

// named makes sure that an error names its file, once.
func named(path string, err error) error {
	if _, hasPath := errors.AsType[*fs.PathError](err); hasPath || err == nil {
		return err
	}
	return &fs.PathError{Op: "read", Path: path, Err: err}
}

func widerOf(a, b raster.Format) raster.Format {
	format := raster.Format{Channels: max(a.Colours(), b.Colours()), Depth: 8}
	if a.HasAlpha() || b.HasAlpha() {
		format.Channels++
	}
	return format
}

// pictures is the source for one picture a file.
type pictures struct {
	files []string
	index int
}

func (*pictures) Close() error { return nil }

func (p *pictures) next(ctx context.Context) (sourceFrame, error) {
	if p.index >= len(p.files) {
		return sourceFrame{}, io.EOF
	}
	path := p.files[p.index]
	p.index++
	still, err := picture.Load(ctx, path)
	if err != nil {
		return sourceFrame{}, err
	}
	if still.Frames > 1 && len(p.files) > 1 {
		return sourceFrame{}, named(path, errors.New("it has several frames of its own; give it alone"))
	}
	still.Frames = len(p.files)
	return sourceFrame{Picture: still, duration: DefaultDuration, path: path, plays: 1}, nil
}
