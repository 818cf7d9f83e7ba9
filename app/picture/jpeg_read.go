package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"slices"

	anysampling "github.com/kovidgoyal/imaging/jpeg"

	"nrp-studio/internal/raster"
)

// Markers, from table B.1 of ITU-T T.81.
const (
	markerBaseline    = 0xc0
	markerProgressive = 0xc2
	markerHuffman     = 0xc4
	markerEnd         = 0xd9
	markerScan        = 0xda
	markerJFIF        = 0xe0
	markerEXIF        = 0xe1
	markerICC         = 0xe2
	markerAdobe       = 0xee

	jpegStart = "\xff\xd8"
	jpegEnd   = "\xff\xd9"
	iccPrefix = "ICC_PROFILE\x00"

	// Each scan is a pass over the whole picture. Encoders write about ten.
	maxScans = 256
)

// jpegFile is what the segments of a file say.
type jpegFile struct {
	body        []byte // between the start and end markers
	kind        byte   // the frame's marker
	frame       []byte
	huffman     [][]byte
	profile     [][]byte // numbered pieces
	exif        []byte
	scans       int
	codedBytes  int
	adobe, ends bool
}

func (p *Picture) readJPEG(ctx context.Context, data []byte) error {
	f := parseJPEG(data)
	m, inks, err := f.decode(ctx)
	if err != nil {
		return err
	}
	slices.SortStableFunc(f.profile, func(a, b []byte) int { return int(a[0]) - int(b[0]) })
	for _, piece := range f.profile {
		p.Profile = append(p.Profile, piece[2:]...)
	}
	if p.Pixels = m; inks {
		p.setCMYK(m)
	}
	if !f.ends {
		p.note(NoEndMarker)
	}
	p.setEXIF(f.exif)
	return nil
}

// parseJPEG reads as far as it can; what is wrong beyond that is for the decoder to find.
func parseJPEG(data []byte) *jpegFile {
	f := &jpegFile{body: data[min(len(jpegStart), len(data)):]}
	for rest := f.body; ; {
		skipped := bytes.IndexByte(rest, 0xff)
		if skipped < 0 || skipped+1 == len(rest) {
			f.codedBytes += len(rest)
			return f
		}
		f.codedBytes += skipped + 1
		rest = rest[skipped+1:]
		switch marker := rest[0]; {
		case marker == markerEnd:
			f.body, f.ends = f.body[:len(f.body)-len(rest)-1], true
			return f
		case marker < markerBaseline || marker == 0xff || 0xd0 <= marker && marker <= 0xd8:
			// Stuffing, padding or a restart: none has a body.
		case len(rest) < 3 || int(bigEndian.Uint16(rest[1:])) >= len(rest):
			return f
		default:
			end := 1 + max(2, int(bigEndian.Uint16(rest[1:])))
			f.add(marker, rest[3:end])
			rest = rest[end:]
		}
	}
}

func (f *jpegFile) add(marker byte, body []byte) {
	switch {
	case marker == markerHuffman:
		f.huffman = append(f.huffman, body)
	case marker>>4 == 0xc && marker != 0xcc && f.frame == nil:
		f.kind, f.frame = marker, body
	case marker == markerScan:
		f.scans++
	case marker == markerEXIF && has(body, 0, exifPrefix) && f.exif == nil:
		f.exif = body
	case marker == markerICC && has(body, 0, iccPrefix) && len(body) > len(iccPrefix)+2:
		f.profile = append(f.profile, body[len(iccPrefix):])
	case marker == markerAdobe && has(body, 0, "Adobe"):
		f.adobe = true
	}
}

func (f *jpegFile) check() error {
	if len(f.frame) < 9 {
		return errCutShort
	}
	depth, height, width := f.frame[0], int(bigEndian.Uint16(f.frame[1:])), int(bigEndian.Uint16(f.frame[3:]))
	switch {
	case f.kind&8 != 0:
		return &UnsupportedError{"arithmetic-coded JPEG"}
	case f.kind&4 != 0:
		return &UnsupportedError{"hierarchical JPEG"}
	case f.kind&3 == 3:
		return &UnsupportedError{"lossless JPEG"}
	case depth == 12:
		return &UnsupportedError{"12-bit JPEG"}
	case height == 0 && bytes.Contains(f.body, []byte("\xff\xdc\x00\x04")):
		return &UnsupportedError{"JPEG with its height at the end (DNL)"}
	case f.scans > maxScans:
		return &UnsupportedError{fmt.Sprintf("JPEG with more than %d scans", maxScans)}
	}
	// A block of 64 pixels takes at least a bit for its mean, and unless progressive another for its end.
	pixelsPerBit := 32
	if f.kind == markerProgressive {
		pixelsPerBit = 64
	}
	return checkSize(width, height, capacity(f.codedBytes, pixelsPerBit, 1))
}

// decode returns grey or RGB, or the four inks of CMYK.
func (f *jpegFile) decode(ctx context.Context) (m *raster.Image, inks bool, err error) {
	if err := f.check(); err != nil {
		return nil, false, err
	}
	start := []byte(jpegStart)
	if f.huffman == nil {
		start = appendUsualHuffman(start)
	}
	plainInks := f.frame[5] == 4 && !f.adobe // Adobe's files, which the library expects, store 255 less the ink
	if plainInks {
		start = appendUntransformed(start)
	}
	decoded, err := jpeg.Decode(stream(ctx, start, f.body, []byte(jpegEnd)))
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok && feature == "luma/chroma subsampling ratio" {
		if decoded, err = anysampling.Decode(stream(ctx, start, f.body, []byte(jpegEnd))); err != nil && f.ends {
			return nil, false, &UnsupportedError{"JPEG with this chroma sampling"}
		}
	}
	if err != nil && !f.ends {
		return nil, false, errCutShort
	} else if err != nil {
		return nil, false, err
	}
	switch m := decoded.(type) {
	case *image.YCbCr:
		return fullRange.toRGB(m, nil, 0), false, nil
	case *image.CMYK:
		if plainInks {
			invert(m.Pix)
		}
		return fourChannels(m.Pix, m.Stride, m.Rect, 8), true, nil
	}
	return adopt(decoded, false), false, nil
}

// appendUsualHuffman adds the example tables of T.81, which frames from webcams leave out. Package jpeg writes them.
func appendUsualHuffman(file []byte) []byte {
	var sample bytes.Buffer
	_ = jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // a buffer cannot fail
	return appendJPEGSegment(file, markerHuffman, parseJPEG(sample.Bytes()).huffman...)
}

// appendUntransformed adds the segment which says that the channels are stored as they are, not as YCbCr.
func appendUntransformed(file []byte) []byte {
	return appendJPEGSegment(file, markerAdobe, []byte("Adobe\x00\x64\x00\x00\x00\x00\x00"))
}

func invert(samples []byte) {
	for i, v := range samples {
		samples[i] = ^v
	}
}
