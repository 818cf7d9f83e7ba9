package frames

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"

	"golang.org/x/sync/errgroup"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

// Export writes the frames of a file as pictures.
type Export struct {
	File     *File
	Mode     safefile.Mode
	Progress Progress

	// Damaged, when not nil, hears of each fault of each frame, which is then written as far as it is sound.
	// Otherwise damage is an error.
	Damaged func(codec.Damage)
}

// Picture returns one frame with the file's metadata.
func (e Export) Picture(ctx context.Context, index int) (*picture.Picture, error) {
	pixels, damage, err := e.File.Frame(ctx, index)
	if err != nil {
		return nil, err
	}
	for _, fault := range damage {
		if e.Damaged == nil {
			return nil, named(e.File.path, fault.Err)
		}
		e.Damaged(fault)
	}
	still := e.File.metadata()
	still.Pixels = pixels
	return &still, nil
}

// One saves one frame, in the format that the path's extension names.
func (e Export) One(ctx context.Context, index int, path string) error {
	still, err := e.Picture(ctx, index)
	if err != nil {
		return err
	}
	return picture.Save(ctx, path, e.Mode, still)
}

// Numbered saves a picture for each frame. If it may not replace files, it checks every name first.
func (e Export) Numbered(ctx context.Context, pattern Pattern) error {
	if _, err := picture.FormatFor(pattern.String()); err != nil {
		return err
	}
	for index := range e.File.Frames() {
		if _, err := os.Lstat(pattern.Path(index)); err == nil && e.Mode == safefile.NoClobber {
			return &fs.PathError{Op: "save", Path: pattern.Path(index), Err: fs.ErrExist}
		}
	}
	if err := os.MkdirAll(pattern.folder, 0o777); err != nil {
		return err
	}
	return e.each(ctx, func(index int, still *picture.Picture) error {
		return picture.Save(ctx, pattern.Path(index), e.Mode, still)
	})
}

// Animated saves an animated PNG.
func (e Export) Animated(ctx context.Context, path string) error {
	return safefile.Write(ctx, path, e.Mode, func(w io.Writer) error { return e.WriteAnimated(ctx, w) })
}

// WriteAnimated writes an animated PNG to a stream.
func (e Export) WriteAnimated(ctx context.Context, w io.Writer) error {
	info := e.File.Info()
	writer := &apngWriter{out: w, count: info.Count, plays: info.Plays}
	var file bytes.Buffer
	err := e.each(ctx, func(index int, still *picture.Picture) error {
		file.Reset()
		if err := picture.Encode(ctx, &file, still, picture.PNG); err != nil {
			return err
		}
		return writer.add(file.Bytes(), e.File.Frames()[index].Duration)
	})
	if err != nil {
		return err
	}
	return writer.finish()
}

// WriteEach writes the frames to a stream as whole pictures, one after another.
func (e Export) WriteEach(ctx context.Context, w io.Writer, format picture.Format) error {
	return e.each(ctx, func(_ int, still *picture.Picture) error { return picture.Encode(ctx, w, still, format) })
}

// each writes every frame while the next is decoded.
func (e Export) each(ctx context.Context, write func(index int, still *picture.Picture) error) error {
	count := len(e.File.Frames())
	still, err := e.Picture(ctx, 0)
	for index := 0; index < count && err == nil; index++ {
		var next *picture.Picture
		var decoding errgroup.Group
		if index+1 < count {
			decoding.Go(func() (err error) {
				next, err = e.Picture(ctx, index+1)
				return err
			})
		}
		err = cmp.Or(write(index, still), decoding.Wait())
		if still = next; e.Progress != nil {
			e.Progress(index+1, count)
		}
	}
	return err
}
