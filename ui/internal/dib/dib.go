// Package dib converts the device-independent bitmap of Windows' clipboard, which is a BMP file without its first header.
package dib

import (
	"bytes"
	"context"
	"encoding/binary"
	"slices"

	"nrp-studio/app/picture"
)

const fileHeaderBytes, infoHeaderBytes = 14, 40

// From returns the bitmap of a picture file, with straight alpha if it has any.
func From(ctx context.Context, file []byte) ([]byte, error) {
	p, err := picture.Decode(ctx, file)
	if err != nil {
		return nil, err
	}
	var bmp bytes.Buffer
	if err := picture.Encode(ctx, &bmp, p, picture.BMP); err != nil {
		return nil, err
	}
	return bmp.Bytes()[fileHeaderBytes:], nil
}

// File returns the BMP file of a bitmap, or nil if that has no header.
func File(bitmap []byte) []byte {
	if len(bitmap) < infoHeaderBytes {
		return nil
	}
	const bitFields = 3
	order := binary.LittleEndian
	header, bits, compression, colours := order.Uint32(bitmap), order.Uint16(bitmap[14:]), order.Uint32(bitmap[16:]), order.Uint32(bitmap[32:])
	if colours == 0 && bits > 0 && bits <= 8 {
		colours = 1 << bits
	}
	start := uint64(header) + 4*uint64(colours)
	// Three masks follow the oldest header. Windows repeats them after a newer one when it converts a bitmap.
	if rest := bitmap[min(uint64(header), uint64(len(bitmap))):]; compression == bitFields &&
		(header == infoHeaderBytes || len(rest) >= 12 && header > infoHeaderBytes && bytes.HasPrefix(bitmap[infoHeaderBytes:], rest[:12])) {
		start += 12
	}
	sizes, _ := binary.Append(nil, order, []uint32{uint32(fileHeaderBytes + len(bitmap)), 0, uint32(fileHeaderBytes + start)})
	return slices.Concat([]byte("BM"), sizes, bitmap)
}
