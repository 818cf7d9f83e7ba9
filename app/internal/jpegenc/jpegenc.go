// Package jpegenc writes baseline JPEG (ITU-T T.81) with Huffman tables fitted to the picture.
// Package image/jpeg has fixed tables, which cost up to a third more, and cannot keep full chroma.
package jpegenc

import (
	"context"
	"encoding/binary"

	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// Chroma is how many pixels, across and down, share one chroma sample.
type Chroma int

// The kinds of chroma sampling.
const (
	Full Chroma = 1 // 4:4:4
	Half Chroma = 2 // 4:2:0
)

// Encode returns a JFIF file of an 8-bit grey or RGB picture. quality runs from 1 to 100 on libjpeg's scale.
func Encode(ctx context.Context, m *raster.Image, quality int, chroma Chroma) ([]byte, error) {
	f := newFrame(m, quality, chroma)
	if err := f.transform(ctx); err != nil {
		return nil, err
	}
	var s scan
	if err := s.run(ctx, f); err != nil {
		return nil, err
	}
	out := f.headers()
	for i := range 2 * f.kinds {
		out = appendSegment(out, 0xc4, s.tables[i].Fit(byte(i%2<<4|i/2))...)
	}
	start := []byte{byte(m.Channels)}
	for c := range m.Channels {
		start = append(start, byte(c+1), byte(kindOf(c)*0x11))
	}
	s.out = appendSegment(out, 0xda, append(start, 0, 63, 0)...)
	if err := s.run(ctx, f); err != nil {
		return nil, err
	}
	s.flush()
	return append(s.out, 0xff, 0xd9), nil
}

func (f *frame) headers() []byte {
	out := appendSegment([]byte{0xff, 0xd8}, 0xe0, []byte("JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00")...)
	for kind := range f.kinds {
		table := []byte{byte(kind)}
		for _, i := range jpeg.Zigzag {
			table = append(table, f.steps[kind][i])
		}
		out = appendSegment(out, 0xdb, table...)
	}
	header := binary.BigEndian.AppendUint16([]byte{8}, uint16(f.Height))
	header = append(binary.BigEndian.AppendUint16(header, uint16(f.Width)), byte(f.Channels))
	header = append(header, 1, byte(f.chroma*0x11), 0)
	for c := 1; c < f.Channels; c++ {
		header = append(header, byte(c+1), 0x11, 1)
	}
	return appendSegment(out, 0xc0, header...)
}

func appendSegment(out []byte, marker byte, body ...byte) []byte {
	return append(binary.BigEndian.AppendUint16(append(out, 0xff, marker), uint16(len(body)+2)), body...)
}

// kindOf is 0 for luma and 1 for chroma, which have tables of their own.
func kindOf(channel int) int { return min(channel, 1) }
