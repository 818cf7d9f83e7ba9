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

	HoldsLocation
	UncheckedLeftOut
	MetadataDamaged
	TransparencyDamaged
	MetadataTooLarge
	ProfileOutranked
	RangeWidened
	LightLevelsLeftOut

	GainMapLeftOut
	ClipLeftOut
	PicturesLeftOut
	DepthMapLeftOut
	OtherDataLeftOut
	JPEGGainMapLeftOut
	JPEGClipLeftOut
	JPEGPicturesLeftOut
	JPEGOtherDataLeftOut

	HDRDropped
	ResolutionDropped
	XMPDropped
	IPTCDropped
	TextDropped
	FirstMetadataOnly
	SoundLeftOut
	VideoTagsLeftOut

	RareJPEGStoredWhole
	DamagedJPEGStoredWhole
	JPEGMethodIsSmaller

	ChannelsLeftOut
	FaxRowsGarbled
	PixelsNotSquare
	VideoAlphaLeftOut
	VideoProfileLeftOut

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

	HoldsLocation:       "the file holds a location (GPS data or a place name)",
	UncheckedLeftOut:    "metadata that cannot be searched for a location is left out",
	MetadataDamaged:     "an optional chunk is damaged and was skipped; the pixels are whole",
	TransparencyDamaged: "the optional chunk for transparency is damaged; the picture is opaque",
	MetadataTooLarge:    "metadata beyond 16 MB is left out",
	ProfileOutranked:    "the colour profile is left out, since the file's code points (cICP) outrank it",
	RangeWidened:        "samples in the narrow range of video were stretched to the full range",
	LightLevelsLeftOut:  "the light levels that the HDR picture was mastered for are left out",

	GainMapLeftOut:       "the HDR gain map is left out",
	ClipLeftOut:          "the video of the motion photo is left out",
	PicturesLeftOut:      "the second picture in the file, and any further one, is left out",
	DepthMapLeftOut:      "the depth map or mask is left out",
	OtherDataLeftOut:     "extra data of a camera or program (private chunks, layers or a preview) is left out",
	JPEGGainMapLeftOut:   "the HDR gain map is left out; the jpeg method keeps it",
	JPEGClipLeftOut:      "the video of the motion photo is left out; the jpeg method keeps it",
	JPEGPicturesLeftOut:  "the second picture in the file, and any further one, is left out; the jpeg method keeps it",
	JPEGOtherDataLeftOut: "extra data of a camera or program (private chunks, layers or a preview) is left out; the jpeg method keeps it",

	HDRDropped:        "this format cannot mark high dynamic range (PQ or HLG); highlights will be clipped",
	ResolutionDropped: "this format cannot carry the resolution (dpi or pixel shape)",
	XMPDropped:        "this format cannot carry the XMP data",
	IPTCDropped:       "this format cannot carry the IPTC data",
	TextDropped:       "this format cannot carry the PNG text or comments",
	FirstMetadataOnly: "only the first frame's metadata (EXIF, XMP, IPTC, text) is kept",
	SoundLeftOut:      "the video's sound or subtitles are left out",
	VideoTagsLeftOut:  "the video's tags (such as its title, date or location) are left out",

	RareJPEGStoredWhole:    "this JPEG is of a rare kind (such as arithmetic-coded or 12-bit); it is stored whole, and gets little smaller",
	DamagedJPEGStoredWhole: "this JPEG is cut short or damaged; it is stored whole, and gets little smaller",
	JPEGMethodIsSmaller:    "the source is a JPEG; the jpeg method (--method jpeg) loses nothing either, and makes it smaller",

	ChannelsLeftOut:     "an extra channel of unspecified meaning (such as a mask or a spot colour) is left out",
	FaxRowsGarbled:      "some rows of the fax are garbled; the row above stands in for each",
	PixelsNotSquare:     "the video's pixels are not square; their shape is kept, but they are shown square",
	VideoAlphaLeftOut:   "the video's transparency is left out, since this ffmpeg was built without libvpx",
	VideoProfileLeftOut: "the video's ICC profile is left out; colours may look different",
}

// String is the note in English, and the key of its translation. It is empty for a number that is no note.
func (n Note) String() string {
	if n < 0 || n >= noteCount {
		return ""
	}
	return noteTexts[n]
}

// inJPEG gives the notes that a JPEG file gets in place of the general ones.
var inJPEG = map[Note]Note{
	GainMapLeftOut:   JPEGGainMapLeftOut,
	ClipLeftOut:      JPEGClipLeftOut,
	PicturesLeftOut:  JPEGPicturesLeftOut,
	OtherDataLeftOut: JPEGOtherDataLeftOut,
}

// KeptByJPEG reports whether the note names something that the jpeg method keeps.
func (n Note) KeptByJPEG() bool { return JPEGGainMapLeftOut <= n && n <= JPEGOtherDataLeftOut }

// ForFrames returns the note without its advice to use the jpeg method, which codes no sequence.
func (n Note) ForFrames() Note {
	for general, special := range inJPEG {
		if n == special {
			return general
		}
	}
	return n
}

// Has reports whether the picture carries a note.
func (p *Picture) Has(note Note) bool { return slices.Contains(p.Notes, note) }

func (p *Picture) note(note Note) {
	if !p.Has(note) {
		p.Notes = append(p.Notes, note)
	}
}
