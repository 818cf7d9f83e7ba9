package app

import (
	"context"
	"image"
	"io/fs"
	"path/filepath"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/safefile"
	"nrp-studio/app/screenshot"
	"nrp-studio/codec"
	"nrp-studio/internal/bulk"
	"nrp-studio/internal/raster"
)

// Pixels is a picture as it is stored and as it is shown.
type Pixels struct {
	Stored *raster.Image    // in the picture's own depth and colour space
	Shown  *pyramid.Pyramid // 8-bit sRGB
}

// NewPixels makes the shown form of stored pixels. It belongs on a worker.
func NewPixels(stored *raster.Image, display *picture.Display) Pixels {
	return Pixels{Stored: stored, Shown: pyramid.New(display.Image(stored))}
}

// Document is an opened picture or .nrp file, or one frame of a sequence. It is never changed once made.
type Document struct {
	Name string
	Path string      // absolute; empty for a picture that is built in
	Size image.Point // after any resizing

	// These are unset for a .nrp file until its original is attached. A frame has Original alone.
	Source     *picture.Picture
	SourcePath string
	Original   *Pixels

	WrongOriginal bool // the attached picture does not look like the one that the file was made from

	Opened *Result // the content of a .nrp file

	full       *picture.Picture // the original as it was read, if Source may be smaller
	display    *picture.Display
	screenshot bool
}

// Open reads a picture or a .nrp file. Of a damaged .nrp file it keeps the sound tiles. Errors name the file.
func Open(ctx context.Context, path string) (*Document, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	data, err := picture.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	d, err := OpenBytes(ctx, filepath.Base(path), data)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	d.Path = path
	if d.Source != nil {
		d.SourcePath = path
	}
	return d, nil
}

// OpenBytes is Open for a file that is in memory.
func OpenBytes(ctx context.Context, name string, data []byte) (*Document, error) {
	d := &Document{Name: name}
	if picture.Sniff(data) == picture.NRP {
		if err := bulk.Check(ctx, name, data); err != nil {
			return nil, err
		}
		opened, err := decode(ctx, data, codec.DecodeOptions{Salvage: true}, nil)
		if err != nil {
			return nil, err
		}
		d.Opened, d.Size = opened, opened.Stored.Bounds().Max
		return d, nil
	}
	source, err := picture.Decode(ctx, data)
	if err != nil {
		return nil, err
	}
	d.setSource(source)
	return d, nil
}

func (d *Document) setSource(source *picture.Picture) {
	d.Source, d.Size, d.display = source, source.Pixels.Bounds().Max, picture.NewDisplay(source.Profile)
	original := NewPixels(source.Pixels, d.display)
	d.Original, d.screenshot = &original, screenshot.Likely(source.Pixels)
}

// AsSource returns a context under which a saved file is no more readable by others than the document's own.
func (d *Document) AsSource(ctx context.Context) context.Context {
	return safefile.From(ctx, false, d.Path, d.SourcePath)
}

// Sibling returns the document's path, or its name if it has none, with ending in place of the extension.
func (d *Document) Sibling(ending string) string {
	name := compress.Stem(d.Name) + ending
	if d.Path == "" {
		return name
	}
	return filepath.Join(filepath.Dir(d.Path), name)
}
