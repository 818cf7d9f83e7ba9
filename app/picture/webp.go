package picture

import (
	"context"
	"image"
	"slices"

	"golang.org/x/image/webp"

	"nrp-studio/app/internal/demux"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Flags of the VP8X chunk.
const (
	webpXMP     = 0x04
	webpEXIF    = 0x08
	webpAlpha   = 0x10
	webpProfile = 0x20
)

// webpSize reads and checks the header of a frame's coded picture.
func webpSize(c demux.Chunks) (size image.Point, err error) {
	const sideMask = 1<<14 - 1
	switch lossy, lossless := c.Body("VP8 "), c.Body("VP8L"); {
	case len(lossy) >= 10:
		size = image.Pt(int(littleEndian.Uint16(lossy[6:])&sideMask), int(littleEndian.Uint16(lossy[8:])&sideMask))
		// The first partition names each macroblock's modes at fixed odds, in three bits or more.
		modeBytes := min(int(littleEndian.Uint32(lossy)<<8>>13), len(lossy))
		return size, checkSize(size.X, size.Y, capacity(modeBytes+8, 16*16, 2))
	case len(lossless) >= 5:
		sides := int(littleEndian.Uint32(lossless[1:]) & (1<<28 - 1))
		size = image.Pt(sides&sideMask+1, sides>>14+1)
		return size, checkSize(size.X, size.Y, max(4*freePixels, plainCapacity(len(lossless))))
	}
	return size, errCutShort
}

func decodeWebP(ctx context.Context, c demux.Chunks) (*raster.Image, error) {
	size, err := webpSize(c)
	if err != nil {
		return nil, err
	}
	decoded, err := webp.Decode(stream(ctx, webpOfFrame(c, size, &Picture{})...))
	switch m := decoded.(type) {
	case nil:
		return nil, err
	case *image.YCbCr:
		return vp8ToRGB(m, nil, 0), nil
	case *image.NYCbCrA:
		return narrow(vp8ToRGB(&m.YCbCr, m.A, m.AStride), false, m.Opaque()), nil
	}
	return adopt(decoded, false), nil
}

// webpOfFrame returns the pieces of a file of one frame.
func webpOfFrame(c demux.Chunks, size image.Point, metadata *Picture) [][]byte {
	var (
		pieces [][]byte
		flags  byte
	)
	add := func(kind string, body []byte, flag byte) {
		if len(body) > 0 {
			flags |= flag
			pieces = append(pieces, littleEndian.AppendUint32([]byte(kind), uint32(len(body))), body, make([]byte, len(body)%2))
		}
	}
	add("ICCP", metadata.Profile, webpProfile)
	if lossy := c.Body("VP8 "); len(lossy) >= 10 {
		add("ALPH", c.Body("ALPH"), webpAlpha)
		add("VP8 ", lossy, 0)
	} else {
		add("VP8L", c.Body("VP8L"), c.Body("VP8L")[4]&webpAlpha)
	}
	add("EXIF", metadata.exifWithResolution(codec.Resolution{}), webpEXIF)
	add("XMP ", metadata.XMP, webpXMP)
	if flags != 0 {
		header := append([]byte("VP8X\x0a\x00\x00\x00"), flags, 0, 0, 0)
		header = littleEndian.AppendUint64(header, uint64(size.X-1)|uint64(size.Y-1)<<24)
		pieces = slices.Insert(pieces, 0, header[:len(header)-2])
	}
	total := len("WEBP")
	for _, piece := range pieces {
		total += len(piece)
	}
	return slices.Insert(pieces, 0, append(littleEndian.AppendUint32([]byte("RIFF"), uint32(total)), "WEBP"...))
}

func (p *Picture) readWebPMetadata(chunks demux.Chunks) {
	for _, c := range chunks {
		switch c.Kind {
		case "EXIF":
			p.setEXIF(c.Body)
		case "XMP ", "XMP\x00":
			p.setXMP(c.Body)
		case "PSAI":
			p.setIPTC(c.Body)
		case "VP8X", "ANIM", "ICCP", "\x00\x00\x00\x00":
		default:
			p.note(OtherDataLeftOut)
		}
	}
}

func webpWithMetadata(file []byte, p *Picture) ([]byte, error) {
	chunks := demux.WebPChunks(file[demux.RIFFHeaderBytes:])
	size, err := webpSize(chunks)
	if err != nil {
		return nil, err
	}
	return slices.Concat(webpOfFrame(chunks, size, p)...), nil
}
