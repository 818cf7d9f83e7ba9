package picture

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"nrp-studio/app/internal/demux"
)

// Format is a kind of picture file, by its usual name.
type Format string

// The formats. PNM stands for whichever of PGM, PPM and PAM holds the picture; Sniff reports all three so.
const (
	PNG  Format = "PNG"
	JPEG Format = "JPEG"
	GIF  Format = "GIF"
	BMP  Format = "BMP"
	TIFF Format = "TIFF"
	WebP Format = "WebP"
	AVIF Format = "AVIF"
	HEIC Format = "HEIC"
	PNM  Format = "PNM"
	PGM  Format = "PGM"
	PPM  Format = "PPM"
	PAM  Format = "PAM"
	NRP  Format = "NRP"
)

// Extensions lists the usual endings of the files that can be read, in lower case and without the dot.
func Extensions() []string {
	return strings.Fields("nrp png apng jpg jpeg jpe jfif gif bmp dib tif tiff webp avif heic heif hif pnm pbm pgm ppm pam")
}

// FormatFor returns the format that a file of this name is written in.
func FormatFor(path string) (Format, error) {
	extension := filepath.Ext(path)
	switch name := strings.ToUpper(strings.TrimPrefix(extension, ".")); name {
	case "JPG", "JPE", "JFIF":
		return JPEG, nil
	case "TIF":
		return TIFF, nil
	default:
		if writerFor(Format(name)).write != nil {
			return Format(name), nil
		}
	}
	return "", fmt.Errorf("cannot write pictures as %q; end the name with .png, .jpg, .tif, .bmp, .ppm, .pgm or .pam", extension)
}

// SniffLength is how much of a file's start Sniff needs.
const SniffLength = 512

// Sniff returns the readable format of a file that starts with head, or "".
func Sniff(head []byte) Format {
	switch {
	case has(head, 0, demux.PNGSignature):
		return PNG
	case has(head, 0, "\xff\xd8\xff") && !has(head, 3, "\xf7"):
		return JPEG
	case has(head, 0, "GIF87a", "GIF89a"):
		return GIF
	case has(head, 0, "BM") && has(head, 15, "\x00\x00\x00"):
		return BMP
	case has(head, 0, "II*\x00", "MM\x00*") && !has(head, 8, "CR\x02"):
		return TIFF
	case has(head, 0, "RIFF") && has(head, 8, "WEBP"):
		return WebP
	case hasBrand(head, "avif", "avis"):
		return AVIF
	case hasBrand(head, "heic", "heix", "hevc", "hevx", "heim", "heis", "mif1", "mif2", "mif3", "msf1"):
		return HEIC
	case len(head) > 2 && head[0] == 'P' && '1' <= head[1] && head[1] <= '7' && (isSpace(head[2]) || head[2] == '#'):
		return PNM
	case has(head, 0, nrpSignature):
		return NRP
	}
	return ""
}

// refusal says what a file is that Sniff does not know.
func refusal(head []byte) error {
	if len(head) == 0 {
		return fmt.Errorf("%w: the file is empty", ErrNotPicture)
	}
	if kind := foreignKind(head[:min(len(head), SniffLength)]); kind != "" {
		return &UnsupportedError{kind}
	}
	return ErrNotPicture
}

const (
	cameraRAW = "camera RAW"
	video     = "video as a still picture"
)

// IsVideo reports whether a file that starts with head is in one of the common containers for video.
func IsVideo(head []byte) bool { return Sniff(head) == "" && foreignKind(head) == video }

func isVideoContainer(head []byte) bool {
	isTransportStream := func(first, packet int) bool {
		return has(head, first, "G") && has(head, first+packet, "G") && has(head, first+2*packet, "G")
	}
	return has(head, 4, "ftyp", "moov", "mdat", "wide") || has(head, 0, "RIFF") && has(head, 8, "AVI ") ||
		isTransportStream(0, 188) || isTransportStream(4, 192) ||
		has(head, 0, "\x1a\x45\xdf\xa3", "YUV4MPEG2", "FLV\x01", "OggS", "DKIF", ".RMF", "nut/multimedia", "\x30\x26\xb2\x75",
			"\x06\x0e\x2b\x34", "\x00\x00\x01\xba", "\x00\x00\x01\xb3", "\x00\x00\x00\x01")
}

func foreignKind(head []byte) string {
	switch {
	case hasBrand(head, "crx "), has(head, 8, "CR\x02"), has(head, 6, "HEAPCCDR"),
		has(head, 0, "FUJIFILMCCD-RAW", "IIRO", "IIRS", "MMOR", "IIU\x00", "\x00MRM", "FOVb"):
		return cameraRAW
	case isVideoContainer(head):
		return video
	case has(head, 0, "\xff\x0a"), has(head, 4, "JXL "):
		return "JPEG XL"
	case has(head, 0, "\xff\x4f\xff\x51"), has(head, 4, "jP  "):
		return "JPEG 2000"
	case bytes.Contains(head, []byte("<svg")):
		return "SVG"
	}
	for _, known := range [][2]string{
		{"%PDF", "PDF"}, {"%!PS", "PostScript"}, {"\xc5\xd0\xd3\xc6", "PostScript"}, {"8BPS", "Photoshop PSD"}, {"gimp xcf", "GIMP XCF"},
		{"II+\x00", "BigTIFF"}, {"MM\x00+", "BigTIFF"}, {"II\xbc", "JPEG XR"}, {"\xff\xd8\xff\xf7", "JPEG-LS"}, {"qoif", "QOI"},
		{"\x76\x2f\x31\x01", "OpenEXR"}, {"#?RADIANCE", "Radiance HDR"}, {"#?RGBE", "Radiance HDR"}, {"PF\n", "PFM"}, {"Pf\n", "PFM"},
		{"\x00\x00\x01\x00", "Windows ICO"}, {"icns", "Apple ICNS"}, {"DDS ", "DDS"}, {"AT&TFORM", "DjVu"}, {"SIMPLE  =", "FITS"},
	} {
		if has(head, 0, known[0]) {
			return known[1]
		}
	}
	if has(head, 128, "DICM") {
		return "DICOM"
	}
	return ""
}

// has reports whether one of the texts stands at an offset.
func has(data []byte, offset int, texts ...string) bool {
	for _, text := range texts {
		if len(data) >= offset+len(text) && string(data[offset:offset+len(text)]) == text {
			return true
		}
	}
	return false
}

// hasBrand looks among the brands of an ISO base media file.
func hasBrand(head []byte, brands ...string) bool {
	if !has(head, 4, "ftyp") {
		return false
	}
	for offset := 8; offset < min(int(bigEndian.Uint32(head)), SniffLength); offset += 4 {
		if has(head, offset, brands...) {
			return true
		}
	}
	return false
}
