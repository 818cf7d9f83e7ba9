package picture

import (
	"context"
	"errors"
	"io"
	"slices"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/internal/jpegenc"
)

const (
	exportQuality = 95

	maxJPEGSegment = 0xffff - 2
	maxJPEGEXIF    = maxJPEGSegment - len(exifPrefix)
)

func writeJPEG(ctx context.Context, w io.Writer, p *Picture) error {
	file, err := jpegenc.Encode(ctx, p.Pixels, exportQuality, jpegenc.Full)
	if err == nil {
		file, err = jpegWithMetadata(file, p.Profile, p.EXIF)
	}
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

func jpegWithMetadata(file, profile, exif []byte) ([]byte, error) {
	var segments []byte
	if 0 < len(exif) && len(exif) <= maxJPEGEXIF {
		segments = appendJPEGSegment(segments, markerEXIF, []byte(exifPrefix), exif)
	}
	const pieceBytes = maxJPEGSegment - len(iccPrefix) - 2
	count := bands.Count(len(profile), pieceBytes)
	if count > 0xff {
		return nil, errors.New("the colour profile is too large for JPEG")
	}
	for i, piece := range slices.Collect(slices.Chunk(profile, pieceBytes)) {
		segments = appendJPEGSegment(segments, markerICC, []byte(iccPrefix), []byte{byte(i + 1), byte(count)}, piece)
	}
	at := len(jpegStart)
	if len(file) > at+4 && file[at+1] == markerJFIF { // it has to stay first
		at = min(at+2+int(bigEndian.Uint16(file[at+2:])), len(file))
	}
	return slices.Concat(file[:at], segments, file[at:]), nil
}

func appendJPEGSegment(file []byte, marker byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(bigEndian.AppendUint16(append(file, 0xff, marker), uint16(len(body)+2)), body...)
}
