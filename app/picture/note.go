package picture

import "slices"

// Note is something that the user should know about a picture that was read or written.
type Note int

// The notes. Their numbers are fixed, so a new one goes last.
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

	FramesHave8Bits
	VideoDamaged

	noteCount
)

// noteTexts serves both programs. The window translates each text through assets/translations/notes.uk.json.
var noteTexts = [noteCount]string{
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
	MethodHas8Bits:     "this method reduces 16 bits a sample to 8; the lossless method keeps them",
	FramesHave8Bits:    "frames are reduced to 8 bits a sample",
	VideoDamaged:       "ffmpeg met damage in the video; some frames may be wrong or missing",
}

// String is the note in English, and the key of its translation. It is empty for a number that is no note.
func (n Note) String() string {
	if n < 0 || n >= noteCount {
		return ""
	}
	return noteTexts[n]
}

// Has reports whether the picture carries a note.
func (p *Picture) Has(note Note) bool { return slices.Contains(p.Notes, note) }

func (p *Picture) note(note Note) {
	if !p.Has(note) {
		p.Notes = append(p.Notes, note)
	}
}
