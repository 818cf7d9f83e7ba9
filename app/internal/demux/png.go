package demux

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"math"
	"time"
)

// What every PNG file starts and ends with.
const (
	PNGSignature = "\x89PNG\r\n\x1a\n"
	PNGEnd       = "\x00\x00\x00\x00IEND\xae\x42\x60\x82"
)

const pngFraming = 12 // a chunk's length, type and checksum

func (f *File) parsePNG() error {
	f.skip(int64(len(PNGSignature)))
	var next *Subframe // announced, and waiting for its pixels
	for kind := ""; kind != "IEND" && f.more(); {
		from, head := f.at, f.peek(8)
		if kind = string(head[4:8]); kind != "IDAT" && kind != "fdAT" {
			switch c := f.pngChunk(); {
			case f.err != nil:
			case kind == "fcTL":
				next = pngSubframe(c)
			case c.Damaged && (kind == "IHDR" || kind == "PLTE" && f.isIndexed()): // all others are optional
				return c.checksumError()
			default:
				f.Chunks = append(f.Chunks, c)
			}
			continue
		}
		f.skip(pngFraming + int64(binary.BigEndian.Uint32(head)))
		switch last := len(f.Subframes) - 1; {
		case f.countOnly:
			kind = "IEND"
		case next != nil:
			f.add(*next, from)
		case last < 0: // the picture for viewers that do not animate is no frame
			f.add(Subframe{}, from)
			f.First = 1
		case f.err == nil:
			f.Subframes[last].to = f.at
		}
		next = nil
	}
	f.findTrailer()
	header := f.Chunks.Body("IHDR")
	if len(header) != 13 {
		return errors.New("its header is missing or altered")
	}
	if f.Canvas = pngPoint(header); len(f.Subframes) > 0 {
		f.Subframes[0].Rect = image.Rectangle{Max: f.Canvas}
	}
	if animation := f.Chunks.Body("acTL"); len(animation) == 8 {
		f.Count, f.Plays = pngNumber(animation), pngNumber(animation[4:])
	} else {
		f.First = 0
	}
	return nil
}

func (f *File) isIndexed() bool {
	const indexed = 3
	header := f.Chunks.Body("IHDR")
	return len(header) > 9 && header[9] == indexed
}

func pngSubframe(c Chunk) *Subframe {
	control := c.Body
	if c.Damaged || len(control) != 26 || Disposal(control[24]) > Undo {
		return &Subframe{Fault: errors.New("its fcTL chunk is altered")}
	}
	ticks, perSecond := binary.BigEndian.Uint16(control[20:]), cmp.Or(binary.BigEndian.Uint16(control[22:]), 100)
	return &Subframe{
		Rect:     image.Rectangle{Max: pngPoint(control[4:])}.Add(pngPoint(control[12:])),
		Duration: time.Duration(ticks) * time.Second / time.Duration(perSecond),
		Disposal: Disposal(control[24]), Blend: control[25] == 1,
	}
}

func pngNumber(b []byte) int { return int(min(binary.BigEndian.Uint32(b), math.MaxInt32)) }

func pngPoint(b []byte) image.Point { return image.Pt(pngNumber(b), pngNumber(b[4:])) }

func (s *source) pngChunk() Chunk {
	whole := s.take(pngFraming + int64(binary.BigEndian.Uint32(s.peek(4))))
	end := len(whole) - 4
	damaged := crc32.ChecksumIEEE(whole[4:end]) != binary.BigEndian.Uint32(whole[end:])
	return Chunk{Kind: string(whole[4:8]), Body: whole[8:end:end], Whole: whole, Damaged: damaged}
}

func (c Chunk) checksumError() error {
	return fmt.Errorf("the checksum of its %s chunk is wrong", c.Kind)
}

// PNGChunks splits a run of chunks.
func PNGChunks(data []byte) Chunks { return chunksIn(data, (*source).pngChunk) }

// AppendPNGChunk appends a chunk with its length and checksum.
func AppendPNGChunk(file []byte, kind string, body []byte) []byte {
	file = append(append(binary.BigEndian.AppendUint32(file, uint32(len(body))), kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[len(file)-len(body)-len(kind):]))
}

// PNGOf returns the pieces of a file that holds the pixels of one subframe and nothing else.
func (f *File) PNGOf(s Subframe, coded []byte) ([][]byte, error) {
	layout := f.Chunks.Body("IHDR")[8:]
	size := binary.BigEndian.AppendUint64(nil, uint64(s.Rect.Dx())<<32|uint64(s.Rect.Dy()))
	start := AppendPNGChunk([]byte(PNGSignature), "IHDR", append(size, layout...))
	// image/png refuses a palette that is a mere suggestion, and tRNS beside alpha. Other readers skip them.
	const hasAlpha = 4
	if palette := f.Chunks.Body("PLTE"); palette != nil && f.isIndexed() {
		start = AppendPNGChunk(start, "PLTE", palette)
	}
	if key := f.Chunks.Body("tRNS"); key != nil && layout[1]&hasAlpha == 0 {
		start = AppendPNGChunk(start, "tRNS", key)
	}
	pieces := [][]byte{start}
	for _, c := range PNGChunks(coded) {
		switch {
		case c.Damaged && (c.Kind == "IDAT" || c.Kind == "fdAT"):
			return nil, c.checksumError()
		case c.Kind == "IDAT":
			pieces = append(pieces, c.Whole)
		case c.Kind == "fdAT": // the same after a serial number
			pieces = append(pieces, AppendPNGChunk(nil, "IDAT", c.Body[min(4, len(c.Body)):]))
		}
	}
	return append(pieces, []byte(PNGEnd)), nil
}
