package codec

import (
	"fmt"
	"image"
	"io"

	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

// Info is what a file says about itself.
type Info struct {
	Options // resolved, with the stored metadata

	Version       int
	Width, Height int
	Channels      int // 1 grey, 2 grey and alpha, 3 RGB, 4 RGB and alpha
	Depth         int // bits a sample: 8 or 16
	TileSize      int
	Frames        int   // 1 for a still picture
	Size          int64 // bytes

	JPEG *JPEGInfo // nil unless that is the method
}

// CodedChannels is the number of channels that inspection tells apart: Channels, but four for a JPEG of inks.
func (i Info) CodedChannels() int {
	if i.JPEG == nil {
		return i.Channels
	}
	return max(i.Channels, len(i.JPEG.Components))
}

// File is an open .nrp file, for decoding with options and for inspection. It is safe for concurrent use.
// Its methods concern the picture, which in a sequence is the first frame.
type File struct {
	container *container.File
	info      Info
	jpeg      *heldJPEG // nil unless that is the method

	frame    int        // the one that is inspected
	previous *heldFrame // the frame before it; nil for a key frame
}

// Open reads the header and the index of the size bytes in r, which must stay readable while the File is used.
func Open(r io.ReaderAt, size int64) (*File, error) { return open(r, size, 0) }

// open reads a file that lies inside depth others.
func open(r io.ReaderAt, size int64, depth int) (*File, error) {
	c, err := container.Open(r, size)
	if err != nil {
		return nil, err
	}
	stored := Options{
		Method: Method(c.Method), Quality: int(c.Quality), BlockSize: int(c.BlockSize), WordLength: int(c.WordLength),
		Effort: Effort(c.Effort), Threshold: int(c.Threshold), Plays: c.Plays, Profile: c.Profile, EXIF: c.EXIF,
		BlockHeight: int(c.BlockHeight), NoQuantise: method.Tools(c.Tools).Has(method.NoQuantisation), Tune: tuneOf(method.Tools(c.Tools)),
	}
	if !stored.Method.known() {
		return nil, fmt.Errorf("%w: it uses method number %d, which this program does not know", ErrUnsupported, c.Method)
	}
	if unknown := method.Tools(c.Tools) &^ stored.Method.row().tools; unknown != 0 {
		return nil, fmt.Errorf("%w: it uses tools %#x of %s, which this program does not know", ErrUnsupported, uint32(unknown), stored.Method)
	}
	resolved, err := stored.Resolve()
	if err != nil {
		return nil, container.Damaged("in the header, %v", err)
	}
	expected := resolved.header(&raster.Image{Format: c.Format})
	if resolved.params() != stored.params() || expected.Format != c.Format ||
		!resolved.tileSideFits(&c.Header) || expected.Sequence != c.Sequence || !c.Frames[0].Key {
		return nil, container.Damaged("the header's settings do not fit the method %s", stored.Method)
	}
	resolved.Extras = extrasIn(c.Optional)
	f := &File{container: c, info: Info{
		Options: resolved, Version: c.Version(), Width: c.Width, Height: c.Height,
		Channels: c.Format.Channels, Depth: c.Format.Depth, TileSize: c.TileSide, Frames: len(c.Frames), Size: size,
	}}
	if resolved.Method == JPEG {
		if err := f.openJPEG(depth); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// OpenUnchecked is Open with the checksums set aside, to study what damage does. A tile that proves invalid is still
// an error, but keeps what its decoder made of it: Decode with Salvage hatches only what that did not reach, and Survey
// returns the blocks that were read beside the error.
func OpenUnchecked(r io.ReaderAt, size int64) (*File, error) {
	return Open(container.Unchecked{ReaderAt: r}, size)
}

// Info returns the file's size and settings.
func (f *File) Info() Info { return f.info }

// IsExact reports whether a still picture's method, or its encoder's choice, kept every sample that is stored.
func (f *File) IsExact() bool { return f.info.Method.IsExact() || f.container.Exact }

// params has the tools that the file was written with, whatever the encoder would choose today.
func (f *File) params() method.Params {
	p := f.info.params()
	p.Tools = method.Tools(f.container.Tools)
	return p
}

// tileName is how an error calls a tile.
func (f *File) tileName(frame, tile int) string {
	corner := f.container.TileRect(tile).Min
	name := fmt.Sprintf("tile %d of %d (at %d,%d)", tile+1, f.container.TileCount(), corner.X, corner.Y)
	if f.container.Sequence {
		return fmt.Sprintf("frame %d, %s", frame+1, name)
	}
	return name
}

// decodeTile checks and decodes a tile of a frame into dst. previous is the whole frame before; a key frame needs none.
func (f *File) decodeTile(dst, previous *raster.Image, frame, tile int, at container.Extent, p method.Params, probe *method.Probe) error {
	if f.jpeg != nil {
		_, err := f.probeJPEG(tile, at, probe) // its pixels lean on the tiles around, and come from paintJPEG
		return err
	}
	if p.Persist = f.container.IsUnchecked(); p.Persist {
		hatch(dst)
	}
	return f.readTile(frame, tile, at, func(data []byte) error {
		if f.container.Frames[frame].Key {
			return coderOf(&f.container.Header).DecodeTile(dst, data, p, probe)
		}
		return f.info.Method.row().frames.DecodeFrame(dst, previous.View(f.container.TileRect(tile)), data, p, probe)
	})
}

// readTile checks a tile's data and hands it to decode. Errors name the tile.
func (f *File) readTile(frame, tile int, at container.Extent, decode func(data []byte) error) error {
	name := f.tileName(frame, tile)
	data, err := f.container.ReadTile(tile, at, name)
	if err != nil {
		return err
	}
	if err := decode(data); err != nil {
		return container.Damaged("%s: %v", name, err)
	}
	return nil
}

func (f *File) bounds() image.Rectangle { return image.Rect(0, 0, f.info.Width, f.info.Height) }
