package picture

import (
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/internal/jpegenc"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
)

const (
	exportQuality = 95

	maxJPEGSegment = 0xffff - 2
	maxJPEGEXIF    = maxJPEGSegment - len(exifPrefix)
	maxJPEGXMP     = maxJPEGSegment - len(xmpPrefix)
)

func writeJPEG(ctx context.Context, w io.Writer, p *Picture) error {
	file, err := jpegenc.Encode(ctx, p.Pixels, exportQuality, jpegenc.Full)
	if err == nil {
		file, err = jpegWithMetadata(file, p)
	}
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

func jpegWithMetadata(file []byte, p *Picture) ([]byte, error) {
	const jfifBytes = 18
	at, stated := len(jpegStart), codec.Resolution{}
	out := []byte(jpegStart)
	if len(file) >= at+jfifBytes && file[at+1] == markerJFIF && has(file, at+4, jfifPrefix) { // it has to stay first
		at = min(at+2+int(bigEndian.Uint16(file[at+2:])), len(file))
		if header := jfifHeader(p.Resolution); header != nil {
			out, stated = appendJPEGSegment(out, markerJFIF, []byte(jfifPrefix), header), jfifResolution(header)
		} else {
			out = append(out, file[len(out):at]...)
		}
	}
	exif := p.exifWithResolution(stated)
	if len(exif) > maxJPEGEXIF {
		exif = p.EXIF
	}
	if 0 < len(exif) && len(exif) <= maxJPEGEXIF {
		out = appendJPEGSegment(out, markerEXIF, []byte(exifPrefix), exif)
	}
	out = appendJPEGXMP(out, p.XMP)
	const pieceBytes = maxJPEGSegment - len(iccPrefix) - 2
	count := bands.Count(len(p.Profile), pieceBytes)
	if count > 0xff {
		return nil, errors.New("the colour profile is too large for JPEG")
	}
	for i, piece := range slices.Collect(slices.Chunk(p.Profile, pieceBytes)) {
		out = appendJPEGSegment(out, markerICC, []byte(iccPrefix), []byte{byte(i + 1), byte(count)}, piece)
	}
	if len(p.IPTC) > 0 {
		for piece := range slices.Chunk(iptc.AsResource(p.IPTC), maxJPEGSegment-len(photoshopPrefix)) {
			out = appendJPEGSegment(out, markerPhotoshop, []byte(photoshopPrefix), piece)
		}
	}
	for _, t := range p.Texts {
		if isJPEGComment(t) {
			out = appendJPEGSegment(out, markerComment, []byte(t.Value))
		}
	}
	return append(out, file[at:]...), nil
}

func isJPEGComment(t codec.Text) bool {
	return (t.Key == commentKey || t.Key == "comment") && len(t.Value) <= maxJPEGSegment
}

// jfifHeader returns the version, the resolution in whole numbers, and no thumbnail; or nil if they cannot hold r.
func jfifHeader(r codec.Resolution) []byte {
	if !r.IsSet() || !r.Relative && max(r.X, r.Y) > math.MaxUint16 {
		return nil
	}
	unit := byte(unitInch - unitNone)
	if r.Relative {
		unit = 0
	}
	x, y := wholeNumbers(r, 1, math.MaxUint16)
	return append(bigEndian.AppendUint32([]byte{1, 1, unit}, x<<16|y), 0, 0)
}

func appendJPEGXMP(file, packet []byte) []byte {
	main, extension := splitXMP(packet)
	if len(main) > 0 {
		file = appendJPEGSegment(file, markerEXIF, []byte(xmpPrefix), main)
	}
	const pieceBytes = maxJPEGSegment - len(xmpExtensionPrefix) - xmpDigestBytes - 8
	head := bigEndian.AppendUint32([]byte(xmpExtensionPrefix+xmpDigest(extension)), uint32(len(extension)))
	for i, piece := range slices.Collect(slices.Chunk(extension, pieceBytes)) {
		file = appendJPEGSegment(file, markerEXIF, head, bigEndian.AppendUint32(nil, uint32(i*pieceBytes)), piece)
	}
	return file
}

func xmpDigest(extension []byte) string { return fmt.Sprintf("%X", md5.Sum(extension)) }

// splitXMP moves the largest properties to an extension until the rest fits a segment. It returns nothing if that fails.
func splitXMP(packet []byte) (main, extension []byte) {
	if len(packet) <= maxJPEGXMP {
		return packet, nil
	}
	for limit := maxJPEGXMP; limit > 0; limit /= 8 {
		small, err := xmp.Parse(packet)
		if err != nil {
			break
		}
		large, _ := xmp.Parse(packet)
		small.Remove(func(x *xmp.Property) bool { return x.Owner == nil && x.Bytes() >= limit })
		large.Remove(func(x *xmp.Property) bool { return x.Owner == nil && x.Bytes() < limit })
		extension = large.Bytes()
		small.Add(xmpNoteSpace, "xmpNote", xmpExtensionName, xmpDigest(extension))
		if main = small.Bytes(); len(main) <= maxJPEGXMP {
			return main, extension
		}
	}
	return nil, nil
}

func appendJPEGSegment(file []byte, marker byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(bigEndian.AppendUint16(append(file, 0xff, marker), uint16(len(body)+2)), body...)
}
