package compress

import (
	"slices"
	"strings"

	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
)

// exportFormat has three marks on its encoder's scale: under poor, blocks and bands are plain to see, and at good
// they are not. Under fair, fewer pixels at good score higher in the same bytes.
type exportFormat struct {
	peer             peers.Peer
	poor, fair, good int
}

var lossyFormats = map[picture.Format]exportFormat{
	picture.JPEG: {peers.JPEG, 40, 65, 70},
	picture.WebP: {peers.WebP, 30, 45, 65},
	picture.AVIF: {peers.AVIF, 30, 30, 55},
}

// ExportFormats lists the formats of an Export.
func ExportFormats() []picture.Format {
	return []picture.Format{picture.JPEG, picture.WebP, picture.AVIF, picture.PNG}
}

// ExportFormatFor returns the format of an export whose name ends in extension, which has its dot.
func ExportFormatFor(extension string) (picture.Format, bool) {
	if format, err := picture.FormatFor(extension); err == nil {
		return format, slices.Contains(ExportFormats(), format)
	}
	for format, lossy := range lossyFormats {
		if strings.EqualFold(extension, lossy.peer.Extension()) {
			return format, true
		}
	}
	return "", false
}

// ExportName returns the usual path of a file exported from source, which is never that of source.
func ExportName(source, extension string) string {
	if name := Stem(source) + extension; !strings.EqualFold(name, source) {
		return name
	}
	return Stem(source) + "-small" + extension
}

// Extension is the usual ending of the file, with the dot.
func (e Export) Extension() string {
	if lossy, ok := lossyFormats[e.Format]; ok {
		return lossy.peer.Extension()
	}
	return ".png"
}

// Encoder names the format's encoder, with its version and settings. It is empty for PNG. For AVIF it looks for avifenc.
func (e Export) Encoder() string {
	if lossy, ok := lossyFormats[e.Format]; ok {
		return lossy.peer.Encoder()
	}
	return ""
}
