package picture

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"math"

	"github.com/jsummers/gobmp"

	"nrp-studio/internal/colour"
)

// bmpHeader is the file header and BITMAPV5HEADER. Older versions end sooner, and leave the rest zero.
type bmpHeader struct {
	Signature       [2]byte
	FileBytes, _    uint32
	PixelOffset     uint32
	HeaderBytes     uint32
	Width, Height   int32
	Planes, Bits    uint16
	Compression     uint32
	PixelBytes      uint32
	Resolution      [2]int32
	PaletteSize, _  uint32
	Masks           [4]uint32
	Space           [4]byte
	Endpoints       [3][3]int32
	Gammas          [3]uint32
	Intent          uint32
	ProfileOffset   uint32 // from the end of the file header
	ProfileBytes, _ uint32
}

// Values of bmpHeader.Compression.
const (
	bmpRLE8 = iota + 1
	bmpRLE4
	bmpMasks
	bmpJPEG
	bmpPNG
	bmpMasksWithAlpha
)

const (
	bmpFileHeaderBytes = 14
	bmpCoreBytes       = 12
	bmpInfoBytes       = 40
	bmpMasksBytes      = 56
	bmpOS2Bytes        = 64
	bmpV5Bytes         = 124
	bmpEmbeddedProfile = "DEBM"
)

func (p *Picture) readBMP(ctx context.Context, data []byte) error {
	h, err := parseBMP(data)
	if err != nil {
		return err
	}
	pixels := data[h.PixelOffset:]
	switch os2 := h.HeaderBytes == bmpOS2Bytes; {
	case os2 && h.Compression == bmpMasks:
		return &UnsupportedError{"OS/2 BMP with Huffman coding"}
	case os2 && h.Compression == bmpJPEG:
		return &UnsupportedError{"OS/2 BMP with 24-bit run lengths"}
	case h.Compression == bmpJPEG && Sniff(pixels) == JPEG:
		return p.readJPEG(ctx, pixels)
	case h.Compression == bmpPNG && Sniff(pixels) == PNG:
		return p.readStill(ctx, pixels)
	case h.Bits == 64:
		return &UnsupportedError{"64-bit BMP"}
	}
	if err := h.checkSize(pixels); err != nil {
		return err
	}
	pieces := [][]byte{data}
	if h.Compression == bmpMasksWithAlpha {
		// The library knows the same layout as a longer header.
		same := *h
		same.Compression, same.HeaderBytes = bmpMasks, max(h.HeaderBytes, bmpMasksBytes)
		const changed = bmpFileHeaderBytes + bmpInfoBytes
		pieces = [][]byte{same.marshal()[:changed], data[min(changed, len(data)):]}
	}
	decoded, err := gobmp.Decode(bufio.NewReader(stream(ctx, pieces...)))
	if feature, ok := errors.AsType[gobmp.UnsupportedError](err); ok {
		return &UnsupportedError{"BMP with " + string(feature)}
	} else if err != nil {
		return err
	}
	m, direct := decoded.(*image.NRGBA)
	if direct && isClear(m) { // its writer declared alpha and never filled it
		p.Pixels = narrow(fourChannels(m.Pix, m.Stride, m.Rect, 8), false, true)
	} else {
		p.Pixels = adopt(decoded, false)
	}
	p.readBMPColour(h, data)
	p.offerResolution(perMetre(float64(h.Resolution[0]), float64(h.Resolution[1])))
	return nil
}

func parseBMP(data []byte) (*bmpHeader, error) {
	var raw [bmpFileHeaderBytes + bmpV5Bytes]byte
	copy(raw[:], data)
	size := littleEndian.Uint32(raw[bmpFileHeaderBytes:])
	clear(raw[bmpFileHeaderBytes+min(max(size, 4), bmpV5Bytes):])
	var h bmpHeader
	if _, err := binary.Decode(raw[:], littleEndian, &h); err != nil {
		return nil, err
	}
	if size == bmpCoreBytes { // it has fields of 16 bits
		h.Width, h.Height, h.Bits = int32(uint16(h.Width)), int32(uint32(h.Width)>>16), uint16(h.Height>>16)
	}
	if int64(h.PixelOffset) > int64(len(data)) {
		return nil, errCutShort
	}
	return &h, nil
}

func (h *bmpHeader) marshal() []byte {
	raw, _ := binary.Append(nil, littleEndian, h) // every field has a fixed size
	return raw
}

func (h *bmpHeader) checkSize(pixels []byte) error {
	width, height := int(h.Width), max(int(h.Height), -int(h.Height))
	if h.Compression != bmpRLE8 && h.Compression != bmpRLE4 {
		return checkSize(width, height, capacity(len(pixels), 1, int(h.Bits)))
	}
	// Two bytes make a run of 255 pixels, and a file may skip pixels.
	if err := checkSize(width, height, max(freePixels, capacity(len(pixels), 128, 8))); err != nil {
		return err
	}
	// The library takes the end of the file for the end of the picture.
	if int64(h.PixelBytes) > int64(len(pixels)) && !bytes.HasSuffix(pixels, []byte{0, 1}) {
		return errCutShort
	}
	return nil
}

func isClear(m *image.NRGBA) bool {
	for i := 3; i < len(m.Pix); i += 4 {
		if m.Pix[i] != 0 {
			return false
		}
	}
	return true
}

func (p *Picture) readBMPColour(h *bmpHeader, data []byte) {
	start := bmpFileHeaderBytes + int64(h.ProfileOffset)
	switch end := start + int64(h.ProfileBytes); {
	case string(h.Space[:]) == bmpEmbeddedProfile && start < end && end <= int64(len(data)):
		p.Profile = data[start:end]
	case string(h.Space[:]) == bmpEmbeddedProfile:
		p.note(ProfileUnusable)
	case h.Space == [4]byte{} && h.Gammas[1] >= 1<<16: // calibrated RGB
		space := colour.SRGB()
		space.Curve = colour.Gamma(float64(h.Gammas[1]) / (1 << 16))
		for i, e := range h.Endpoints {
			sum := float64(e[0]) + float64(e[1]) + float64(e[2])
			space.Primaries[1+i] = [2]float64{float64(e[0]) / sum, float64(e[1]) / sum}
		}
		p.setSpace(space)
	}
}

// writeBMP writes version 5, the one with alpha and a profile.
func writeBMP(_ context.Context, w io.Writer, p *Picture) error {
	const picturesIntent = 4
	m := p.Pixels
	row := make([]byte, (m.Width*m.Channels+3)&^3)
	h := bmpHeader{
		Signature: [2]byte{'B', 'M'}, PixelOffset: bmpFileHeaderBytes + bmpV5Bytes, HeaderBytes: bmpV5Bytes,
		Width: int32(m.Width), Height: int32(m.Height), Planes: 1, Bits: uint16(8 * m.Channels),
		PixelBytes: uint32(len(row) * m.Height), Space: [4]byte([]byte("BGRs")), Intent: picturesIntent,
	}
	if p.Resolution.IsSet() && !p.Resolution.Relative {
		x, y := wholeNumbers(p.Resolution, inchesPerMetre, math.MaxInt32)
		h.Resolution = [2]int32{int32(x), int32(y)}
	}
	if m.HasAlpha() {
		h.Compression, h.Masks = bmpMasks, [4]uint32{0xff << 16, 0xff << 8, 0xff, 0xff << 24}
	}
	if len(p.Profile) > 0 {
		h.Space, h.ProfileOffset, h.ProfileBytes = [4]byte([]byte(bmpEmbeddedProfile)), bmpV5Bytes+h.PixelBytes, uint32(len(p.Profile))
	}
	h.FileBytes = h.PixelOffset + h.PixelBytes + h.ProfileBytes

	out := bufio.NewWriterSize(w, 1<<18) // it keeps the first error for Flush
	_, _ = out.Write(h.marshal())
	for y := m.Height - 1; y >= 0; y-- {
		for i, n := 0, copy(row, m.Row(y)); i < n; i += m.Channels {
			row[i], row[i+2] = row[i+2], row[i]
		}
		_, _ = out.Write(row)
	}
	_, _ = out.Write(p.Profile)
	return out.Flush()
}
