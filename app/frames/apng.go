package frames

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"slices"
	"time"
)

const (
	pngSignature    = "\x89PNG\r\n\x1a\n"
	pngHeaderBytes  = 13
	pngControlBytes = 26
)

type pngChunk struct {
	kind string
	data []byte
}

func readPNGChunk(in io.Reader) (pngChunk, error) {
	head, err := appendRead(nil, in, 8)
	if err != nil {
		return pngChunk{}, err
	}
	body, err := appendRead(head[4:], in, int(binary.BigEndian.Uint32(head))+4)
	if err != nil {
		return pngChunk{}, err
	}
	end := len(body) - 4
	if crc32.ChecksumIEEE(body[:end]) != binary.BigEndian.Uint32(body[end:]) {
		return pngChunk{}, fmt.Errorf("wrong checksum in the PNG chunk %q", body[:4])
	}
	return pngChunk{kind: string(body[:4]), data: body[4:end]}, nil
}

func appendPNGChunk(dst []byte, kind string, data []byte) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(len(data)))
	start := len(dst)
	dst = append(append(dst, kind...), data...)
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}

// apngCutter cuts an animated PNG into patches.
type apngCutter struct {
	in      *bufio.Reader
	header  []byte
	shared  []byte // the palette and the colour chunks, which every frame needs
	control []byte // of the next frame; nil at the end
	count   int
	plays   int
}

var errNotAnimated = errors.New("not an animation")

func newAPNGCutter(in *bufio.Reader) (cutter, error) {
	if _, err := in.Discard(len(pngSignature)); err != nil {
		return nil, err
	}
	a := &apngCutter{in: in}
	for {
		if next, _ := in.Peek(8); len(next) == 8 && string(next[4:]) == "IDAT" {
			break
		}
		chunk, err := readPNGChunk(in)
		if err != nil {
			return nil, err
		}
		switch {
		case chunk.kind == "IHDR" && len(chunk.data) == pngHeaderBytes:
			a.header = chunk.data
		case chunk.kind == "acTL" && len(chunk.data) == 8:
			a.count, a.plays = pngNumber(chunk.data), pngNumber(chunk.data[4:])
		case chunk.kind == "fcTL":
			a.control = chunk.data
		case slices.Contains([]string{"PLTE", "tRNS", "iCCP", "sRGB", "gAMA", "cHRM", "cICP"}, chunk.kind):
			a.shared = appendPNGChunk(a.shared, chunk.kind, chunk.data)
		}
	}
	if a.header == nil || a.count == 0 {
		return nil, errNotAnimated
	}
	if a.control == nil { // the picture for viewers that do not animate is no frame
		_, err := a.appendData(nil)
		return a, err
	}
	return a, nil
}

func pngNumber(b []byte) int { return int(binary.BigEndian.Uint32(b) &^ (1 << 31)) }

func pngPoint(b []byte) image.Point { return image.Pt(pngNumber(b), pngNumber(b[4:])) }

func (a *apngCutter) layout() layout {
	return layout{size: pngPoint(a.header), count: a.count, plays: a.plays}
}

func (a *apngCutter) cut() (patch, error) {
	control := a.control
	if control == nil {
		return patch{}, io.EOF
	}
	if len(control) != pngControlBytes || control[24] > byte(undoPatch) {
		return patch{}, errors.New("invalid frame control in the PNG")
	}
	corner := pngPoint(control[12:])
	ticks, perSecond := binary.BigEndian.Uint16(control[20:]), cmp.Or(binary.BigEndian.Uint16(control[22:]), 100)
	p := patch{
		rect:     image.Rectangle{Min: corner, Max: corner.Add(pngPoint(control[4:]))},
		duration: time.Duration(ticks) * time.Second / time.Duration(perSecond),
		after:    disposal(control[24]),
		blend:    control[25] == 1,
	}
	still := appendPNGChunk([]byte(pngSignature), "IHDR", slices.Concat(control[4:12], a.header[8:]))
	still, err := a.appendData(append(still, a.shared...))
	p.still = appendPNGChunk(still, "IEND", nil)
	return p, err
}

// appendData appends the pixel data up to the next frame, whose control it keeps.
func (a *apngCutter) appendData(dst []byte) ([]byte, error) {
	a.control = nil
	for {
		chunk, err := readPNGChunk(a.in)
		if err != nil {
			return nil, err
		}
		switch chunk.kind {
		case "IDAT":
			dst = appendPNGChunk(dst, "IDAT", chunk.data)
		case "fdAT":
			dst = appendPNGChunk(dst, "IDAT", chunk.data[min(4, len(chunk.data)):])
		case "fcTL":
			a.control = chunk.data
			return dst, nil
		case "IEND":
			return dst, nil
		}
	}
}
