package frames

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"
	"time"
)

// webpCutter cuts an animated WebP into patches.
type webpCutter struct {
	in      io.Reader
	left    int // bytes of the file not yet read, by its header
	size    image.Point
	plays   int
	profile []byte // the whole ICCP chunk
}

// The flags of a VP8X chunk.
const (
	webpAnimated = 0x02
	webpAlpha    = 0x10
	webpProfile  = 0x20
)

func newWebPCutter(in *bufio.Reader) (cutter, error) {
	head, err := appendRead(nil, in, 30)
	if err != nil {
		return nil, err
	}
	if string(head[12:16]) != "VP8X" || head[20]&webpAnimated == 0 {
		return nil, errNotAnimated
	}
	left := int(binary.LittleEndian.Uint32(head[4:])) + 8 - len(head)
	return &webpCutter{in: in, left: left, size: webpPoint(head[24:]).Add(image.Pt(1, 1))}, nil
}

func webpNumber(b []byte) int { return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 }

func webpPoint(b []byte) image.Point { return image.Pt(webpNumber(b), webpNumber(b[3:])) }

func (w *webpCutter) layout() layout { return layout{size: w.size, plays: w.plays} }

func (w *webpCutter) cut() (patch, error) {
	for w.left > 0 {
		chunk, err := appendRead(nil, w.in, 8)
		if err != nil {
			return patch{}, err
		}
		length := int(binary.LittleEndian.Uint32(chunk[4:]))
		if chunk, err = appendRead(chunk, w.in, length+length%2); err != nil {
			return patch{}, err
		}
		w.left -= len(chunk)
		switch kind, data := string(chunk[:4]), chunk[8:]; {
		case kind == "ICCP":
			w.profile = chunk
		case kind == "ANIM" && length >= 6:
			w.plays = int(binary.LittleEndian.Uint16(data[4:]))
		case kind == "ANMF":
			return w.cutFrame(data)
		}
	}
	return patch{}, io.EOF
}

func (w *webpCutter) cutFrame(data []byte) (patch, error) {
	const controlBytes = 16
	if len(data) < controlBytes {
		return patch{}, errors.New("invalid frame in the WebP")
	}
	corner, pixels := webpPoint(data).Mul(2), data[controlBytes:]
	p := patch{
		rect:     image.Rectangle{Min: corner, Max: corner.Add(webpPoint(data[6:])).Add(image.Pt(1, 1))},
		duration: time.Duration(webpNumber(data[12:])) * time.Millisecond,
		after:    disposal(data[15] & 1),
		blend:    data[15]&2 == 0,
	}
	var flags byte
	if !bytes.HasPrefix(pixels, []byte("VP8 ")) {
		flags |= webpAlpha
	}
	if w.profile != nil {
		flags |= webpProfile
	}
	p.still = slices.Concat([]byte("RIFF....WEBPVP8X\x0a\x00\x00\x00"), []byte{flags, 0, 0, 0}, data[6:12], w.profile, pixels)
	binary.LittleEndian.PutUint32(p.still[4:], uint32(len(p.still)-8))
	return p, nil
}
