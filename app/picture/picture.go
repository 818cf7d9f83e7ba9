// Package picture reads and writes picture files. It keeps the stored samples and their colour profile
// unconverted; a Display turns them into sRGB. docs/files.md lists the formats and limits.
package picture

import (
	"errors"

	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Picture is an upright still picture with its metadata.
type Picture struct {
	Pixels  *raster.Image
	Profile []byte // ICC; nil means sRGB
	EXIF    []byte // from its TIFF header on, with the orientation reset
	codec.Extras

	// About the file that it was read from:
	Format Format
	Bytes  int64
	Frames int // frames or pages; Pixels is the first
	Notes  []Note

	repacked     *codec.File // the .nrp file that it was read from, if that holds a JPEG
	jpegFile     []byte
	colourStated bool // the file names its colour space, if only as sRGB, so its EXIF has no say
}

// The causes of a failed read, for errors.Is. An *UnsupportedError, and the errors of package codec, are the others.
var (
	ErrNotPicture = errors.New("not a picture in any known format")
	ErrDamaged    = errors.New("the file is damaged")
	ErrTooLarge   = errors.New("the picture is too large")
)

// UnsupportedError reports a sound file of a kind that cannot be read.
type UnsupportedError struct {
	Kind string // such as "JPEG XL" or "arithmetic-coded JPEG"
}

func (e *UnsupportedError) Error() string {
	if e.Kind == video {
		return "it is a video, not a still picture; nrp encode --method background-weighted encodes its frames"
	}
	return e.Kind + " is not supported; convert the file to PNG with another program"
}
