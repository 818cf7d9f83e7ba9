// Package picture reads and writes picture files. It keeps the stored samples and their colour profile
// unconverted; a Display turns them into sRGB. docs/files.md lists the formats and limits.
package picture

import (
	"errors"
	"slices"

	"nrp-studio/internal/raster"
)

// Picture is an upright still picture with its metadata.
type Picture struct {
	Pixels  *raster.Image
	Profile []byte // ICC; nil means sRGB
	EXIF    []byte // from its TIFF header on, with the orientation reset

	// About the file that it was read from:
	Format Format
	Bytes  int64
	Frames int // frames or pages; Pixels is the first
	Notes  []Note
}

// Note is something that the user should know about a picture that was read or written.
type Note int

// Notes on reading, then on writing.
const (
	FirstFrameOnly Note = iota + 1
	NoEndMarker
	ConvertedFromCMYK
	CMYKWithoutProfile
	ProfileUnusable
	HighDynamicRange

	FlattenedOnWhite
	ReducedTo8Bits
	ReducedToGrey
	ProfileDropped
	EXIFDropped
	MethodHas8Bits
)

var noteTexts = [...]string{
	FirstFrameOnly:     "the file has several frames; only the first is used",
	NoEndMarker:        "the file has no end marker; the picture was read without it",
	ConvertedFromCMYK:  "CMYK was converted to sRGB through the file's profile",
	CMYKWithoutProfile: "CMYK was converted without a profile; colours are approximate",
	ProfileUnusable:    "the colour profile cannot be used; colours are shown as sRGB",
	HighDynamicRange:   "the picture has high dynamic range; its highlights are shown clipped",
	FlattenedOnWhite:   "this format has no transparency; the picture was flattened on white",
	ReducedTo8Bits:     "this format has 8 bits a sample; 16 bits were reduced",
	ReducedToGrey:      "this format has no colour; the picture was made grey",
	ProfileDropped:     "this format cannot carry the colour profile; colours may look different",
	EXIFDropped:        "this format cannot carry the EXIF data",
	MethodHas8Bits:     "16 bits a sample were reduced to 8; the lossless method keeps them",
}

// String is the note in English, and the key of its translation.
func (n Note) String() string { return noteTexts[n] }

// Has reports whether the picture carries a note.
func (p *Picture) Has(note Note) bool { return slices.Contains(p.Notes, note) }

func (p *Picture) note(note Note) {
	if !p.Has(note) {
		p.Notes = append(p.Notes, note)
	}
}

// The causes of a failed read, for errors.Is. An *UnsupportedError, and the errors of package codec, are the others.
var (
	ErrNotPicture = errors.New("not a picture in any known format")
	ErrDamaged    = errors.New("the file is damaged")
	ErrTooLarge   = errors.New("the picture is too large")
)

// UnsupportedError reports a sound file of a kind that cannot be read.
type UnsupportedError struct {
	Kind string // such as "HEIC" or "arithmetic-coded JPEG"
}

func (e *UnsupportedError) Error() string {
	if e.Kind == video {
		return "it is a video, not a still picture; --method background-weighted encodes its frames"
	}
	return e.Kind + " is not supported; convert the file to PNG with another program"
}
