package picture

import (
	"context"
	"errors"
	"image"
	"slices"

	"golang.org/x/image/webp"

	"nrp-studio/internal/raster"
)

const (
	riffHeaderBytes = 12
	anmfHeaderBytes = 16

	// Flags of the VP8X chunk.
	webpEXIF    = 0x08
	webpAlpha   = 0x10
	webpProfile = 0x20
)

// webpChunks holds the body of the first chunk of each type.
type webpChunks map[string][]byte

func parseWebP(data []byte) (chunks webpChunks, frames int) {
	chunks = webpChunks{}
	for len(data) >= 8 && int64(littleEndian.Uint32(data[4:])) <= int64(len(data)-8) {
		kind, size := string(data[:4]), int(littleEndian.Uint32(data[4:]))
		switch kind {
		case "ANMF":
			frames++
			fallthrough
		case "VP8X", "VP8 ", "VP8L", "ALPH", "ICCP", "EXIF":
			if chunks[kind] == nil {
				chunks[kind] = data[8:][:size]
			}
		}
		data = data[min(8+size+size%2, len(data)):]
	}
	return chunks, frames
}

func (p *Picture) readWebP(ctx context.Context, data []byte) error {
	chunks, frames := parseWebP(data[riffHeaderBytes:])
	var canvas, at image.Point
	if header := chunks["VP8X"]; len(header) >= 10 {
		canvas = image.Pt(uint24(header[4:])+1, uint24(header[7:])+1)
		if err := checkSize(canvas.X, canvas.Y, plainCapacity(len(data))); err != nil {
			return err
		}
	}
	frame := chunks
	if first := chunks["ANMF"]; len(first) > anmfHeaderBytes {
		at = image.Pt(2*uint24(first), 2*uint24(first[3:]))
		frame, _ = parseWebP(first[anmfHeaderBytes:])
	}
	size, err := frame.size()
	if err != nil {
		return err
	}
	if canvas == (image.Point{}) {
		canvas = size
	}
	if at.X+size.X > canvas.X || at.Y+size.Y > canvas.Y || frames == 0 && size != canvas {
		return errors.New("its frame does not fit its canvas")
	}
	m, err := frame.decode(ctx, size)
	if err != nil {
		return err
	}
	p.Pixels, p.Frames, p.Profile = place(m, at, canvas.X, canvas.Y), max(frames, 1), chunks["ICCP"]
	p.setEXIF(chunks["EXIF"])
	return nil
}

// size reads and checks the header of a frame's coded picture.
func (c webpChunks) size() (size image.Point, err error) {
	const sideMask = 1<<14 - 1
	switch lossy, lossless := c["VP8 "], c["VP8L"]; {
	case len(lossy) >= 10:
		size = image.Pt(int(littleEndian.Uint16(lossy[6:])&sideMask), int(littleEndian.Uint16(lossy[8:])&sideMask))
		// The first partition names each macroblock's modes at fixed odds, in three bits or more.
		modeBytes := min(uint24(lossy)>>5, len(lossy))
		return size, checkSize(size.X, size.Y, capacity(modeBytes+8, 16*16, 2))
	case len(lossless) >= 5:
		sides := int(littleEndian.Uint32(lossless[1:]) & (1<<28 - 1))
		size = image.Pt(sides&sideMask+1, sides>>14+1)
		return size, checkSize(size.X, size.Y, max(4*freePixels, plainCapacity(len(lossless))))
	}
	return size, errCutShort
}

func (c webpChunks) decode(ctx context.Context, size image.Point) (*raster.Image, error) {
	decoded, err := webp.Decode(stream(ctx, c.still(size, nil, nil)...))
	switch m := decoded.(type) {
	case nil:
		return nil, err
	case *image.YCbCr:
		return studioRange.toRGB(m, nil, 0), nil
	case *image.NYCbCrA:
		return narrow(studioRange.toRGB(&m.YCbCr, m.A, m.AStride), false, m.Opaque()), nil
	}
	return adopt(decoded, false), nil
}

// still returns the pieces of a file of one frame.
func (c webpChunks) still(size image.Point, profile, exif []byte) [][]byte {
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
	add("ICCP", profile, webpProfile)
	if lossy := c["VP8 "]; len(lossy) >= 10 {
		add("ALPH", c["ALPH"], webpAlpha)
		add("VP8 ", lossy, 0)
	} else {
		add("VP8L", c["VP8L"], c["VP8L"][4]&webpAlpha)
	}
	add("EXIF", exif, webpEXIF)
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

func webpWithMetadata(file, profile, exif []byte) ([]byte, error) {
	chunks, _ := parseWebP(file[riffHeaderBytes:])
	size, err := chunks.size()
	if err != nil {
		return nil, err
	}
	return slices.Concat(chunks.still(size, profile, exif)...), nil
}

func uint24(b []byte) int { return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 }
