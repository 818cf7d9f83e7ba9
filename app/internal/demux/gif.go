package demux

import (
	"encoding/binary"
	"errors"
	"image"
	"time"
)

const gifControl, gifApplication = "\xf9", "\xff"

func (f *File) parseGIF() {
	const headerBytes = 13
	f.gifScreen = f.take(headerBytes + gifTableBytes(f.peek(headerBytes)[10]))
	f.Canvas, f.PixelShape, f.Plays = gifPoint(f.gifScreen[6:]), f.gifScreen[12], 1
	var control [4]byte
	for f.more() { // many writers leave out the trailer
		switch f.take(1)[0] {
		case 0: // stray padding
		case ';':
			f.findTrailer()
			return
		case ',':
			f.gifImage(control)
			control = [4]byte{}
		case '!':
			switch c := f.gifExtension(); {
			case c.Kind == gifControl && len(c.Body) == len(control):
				control = [4]byte(c.Body)
			case c.Kind == "NETSCAPE2.0" && len(c.Body) == 3:
				if f.Plays = int(binary.LittleEndian.Uint16(c.Body[1:])); f.Plays > 0 {
					f.Plays++ // a GIF counts the repeats
				}
			case f.err == nil:
				f.Chunks = append(f.Chunks, c)
			}
		default:
			f.err = errors.New("unknown block in the GIF")
		}
	}
	f.Fault = f.err
}

func (f *File) gifImage(control [4]byte) {
	const descriptorBytes, codeSizeBytes = 9, 1
	from := f.at
	descriptor := f.take(descriptorBytes)
	s := Subframe{
		Rect:     image.Rectangle{Max: gifPoint(descriptor[4:])}.Add(gifPoint(descriptor)),
		Duration: time.Duration(binary.LittleEndian.Uint16(control[1:])) * 10 * time.Millisecond,
		Disposal: [8]Disposal{2: Clear, 3: Undo}[control[0]>>2&7], Blend: true, gifControl: control,
	}
	if f.Count++; f.Count == 1 { // as in a browser, the screen grows to hold the first frame alone
		f.Canvas = image.Pt(max(f.Canvas.X, s.Rect.Max.X), max(f.Canvas.Y, s.Rect.Max.Y))
	}
	for n := gifTableBytes(descriptor[8]) + codeSizeBytes; n > 0; n = int64(f.take(1)[0]) {
		f.skip(n)
	}
	f.add(s, from)
}

func (s *source) gifExtension() Chunk {
	const nameBytes = 11
	from := s.at - 1
	c := Chunk{Kind: string(s.take(1))}
	for n := s.take(1)[0]; n > 0; n = s.take(1)[0] {
		c.Body = append(c.Body, s.take(int64(n))...)
	}
	if c.Kind == gifApplication && len(c.Body) >= nameBytes {
		c.Kind, c.Body = string(c.Body[:nameBytes]), c.Body[nameBytes:]
	}
	size := s.at - from
	s.at = from
	c.Whole = s.take(size)
	return c
}

func gifTableBytes(flags byte) int64 { return int64(flags>>7) * 6 << (flags & 7) }

func gifPoint(b []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint16(b)), int(binary.LittleEndian.Uint16(b[2:])))
}

// GIFOf returns the pieces of a file whose whole screen is one subframe.
func (f *File) GIFOf(s Subframe, coded []byte) [][]byte {
	control := "!" + gifControl + "\x04" + string(s.gifControl[:]) + "\x00"
	return [][]byte{f.gifScreen[:6], coded[4:8], f.gifScreen[10:], []byte(control + ",\x00\x00\x00\x00"), coded[4:], []byte(";")}
}
