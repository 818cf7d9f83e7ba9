package frames

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Progress hears how many frames are done. total is an estimate, or 0 if there is none.
type Progress func(done, total int)

// Encoding is a clip on its way into a .nrp file.
type Encoding struct {
	Clip     Clip
	Options  codec.Options // the clip gives the metadata and the number of plays
	Strip    bool          // leave out all metadata but the colour space and the resolution
	StripGPS bool          // leave out the location
	Progress Progress

	// These describe what has been written.
	Bytes  int64
	Info   Info
	Frames []codec.FrameInfo
}

// errWidened stops a pass whose file began with too few channels, as when only later frames have transparency.
var errWidened = errors.New("a frame needs more channels")

// Save writes the file safely.
func (e *Encoding) Save(ctx context.Context, path string, mode safefile.Mode) error {
	return untilWideEnough(func() error {
		return safefile.Write(ctx, path, mode, func(w io.Writer) error { return e.pass(ctx, w) })
	})
}

// Aside writes a temporary file, which is gone once it is closed.
// While it grows, each frame is reported with what can be read so far.
func (e *Encoding) Aside(ctx context.Context, grown func(Partial)) (*File, error) {
	var file *File
	report := e.Progress
	defer func() { e.Progress = report }()
	err := untilWideEnough(func() error {
		scratch, err := newScratchFile()
		if err != nil {
			return err
		}
		e.Progress = func(done, total int) {
			if report != nil {
				report(done, total)
			}
			if grown != nil {
				grown(Partial{Frames: e.Frames, file: scratch})
			}
		}
		if err = e.pass(ctx, scratch); err == nil {
			file, err = readFile(scratch, e.Clip.Path)
		}
		if err != nil {
			_ = scratch.Close() // it holds nothing of use
		}
		return err
	})
	return file, err
}

func untilWideEnough(pass func() error) error {
	for {
		if err := pass(); !errors.Is(err, errWidened) {
			return err
		}
	}
}

// pass reads each frame while the one before is encoded.
func (e *Encoding) pass(ctx context.Context, w io.Writer) error {
	reader, err := e.Clip.Open(0)
	if err != nil {
		return err
	}
	defer reader.Close()
	reader.Info.Format, e.Frames, e.Bytes = e.Info.Format, nil, 0
	frame, err := reader.first(ctx)
	if err != nil {
		return err
	}
	keep := picture.KeepOf(e.Strip, e.StripGPS)
	e.Info = reader.Info.keeping(keep)
	writer, err := codec.NewSequenceWriter(counted{w, &e.Bytes}, e.optionsWithMetadata())
	if err != nil {
		return err
	}
	for format := e.Info.Format; frame.Pixels != nil; {
		var next Frame
		var reading errgroup.Group
		reading.Go(func() (err error) {
			if next, err = reader.Next(ctx); errors.Is(err, io.EOF) {
				return nil
			}
			return err
		})
		written, err := writer.WriteFrame(ctx, frame.Pixels, frame.Duration)
		if readErr := reading.Wait(); err != nil || readErr != nil {
			return cmp.Or(err, readErr)
		}
		if frame, e.Info = next, reader.Info; e.Info.Format != format {
			return errWidened
		}
		e.Frames = append(e.Frames, written)
		if e.Progress != nil {
			e.Progress(len(e.Frames), e.Info.Count)
		}
	}
	e.Info = e.Info.keeping(keep)
	e.Info.Count = len(e.Frames)
	return writer.Close()
}

type counted struct {
	io.Writer
	bytes *int64
}

func (c counted) Write(data []byte) (int, error) {
	*c.bytes += int64(len(data))
	return c.Writer.Write(data)
}

func (e *Encoding) optionsWithMetadata() *codec.Options {
	options := e.Options
	options.Profile, options.EXIF, options.Extras, options.Plays = e.Info.Profile, e.Info.EXIF, e.Info.Extras, e.Info.Plays
	return &options
}

func (r *Reader) first(ctx context.Context) (Frame, error) {
	frame, err := r.Next(ctx)
	if errors.Is(err, io.EOF) {
		err = fmt.Errorf("%s: it holds no frames", r.clip.Path)
	}
	return frame, err
}

// Peek describes a clip by its first frame.
func (c Clip) Peek(ctx context.Context) (Info, error) {
	reader, err := c.Open(0)
	if err != nil {
		return Info{}, err
	}
	defer reader.Close()
	_, err = reader.first(ctx)
	return reader.Info, err
}

// InOneFormat gives two frames of a clip the channels that hold both.
func InOneFormat(a, b *raster.Image) (*raster.Image, *raster.Image) {
	format := widerOf(a.Format, b.Format)
	return a.Convert(format), b.Convert(format)
}
