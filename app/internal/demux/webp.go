package demux

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"time"
)

// RIFFHeaderBytes is where the chunks of a WebP file start.
const RIFFHeaderBytes = 12

func (f *File) parseWebP() error {
	const headBytes, controlBytes = 8, 16
	claimed := headBytes + int64(binary.LittleEndian.Uint32(f.take(RIFFHeaderBytes)[4:]))
	for f.more() {
		from, head := f.at, f.peek(headBytes)
		kind, size := string(head[:4]), int64(binary.LittleEndian.Uint32(head[4:]))
		switch {
		case kind == "ANMF" && size < controlBytes:
			f.err = errors.New("invalid frame in the WebP")
		case kind == "ANMF":
			f.Count++
			f.skip(headBytes)
			control := f.take(controlBytes)
			f.skip(size - controlBytes)
			f.add(Subframe{
				Rect:     image.Rectangle{Max: webpSize(control[6:])}.Add(webpPoint(control).Mul(2)),
				Duration: time.Duration(uint24(control[12:])) * time.Millisecond,
				Disposal: Disposal(control[15] & 1), Blend: control[15]&2 == 0,
			}, from+headBytes+controlBytes)
			f.at += size % 2
		case kind == "ALPH" || kind == "VP8 " || kind == "VP8L":
			if f.skip(headBytes + size); len(f.Subframes) == 0 {
				f.add(Subframe{}, from)
			} else if f.err == nil && f.Count == 0 {
				f.Subframes[0].to = f.at
			}
			f.at += size % 2
		default:
			if c := f.webpChunk(); f.err == nil {
				f.Chunks = append(f.Chunks, c)
			}
		}
		if from < claimed && (f.err != nil || f.at >= f.size && f.at < claimed) { // what follows the claimed end is no fault
			f.Fault = cmp.Or(f.err, ErrCutShort)
		}
	}
	if header := f.Chunks.Body("VP8X"); len(header) >= 10 {
		f.Canvas = webpSize(header[4:])
	}
	if animation := f.Chunks.Body("ANIM"); len(animation) >= 6 {
		f.Plays = int(binary.LittleEndian.Uint16(animation[4:]))
	}
	if len(f.Subframes) > 0 {
		canvas, first := image.Rectangle{Max: f.Canvas}, &f.Subframes[0]
		if first.Rect = cmp.Or(first.Rect, canvas); !first.Rect.In(canvas) {
			return errors.New("its frame does not fit its canvas")
		}
	}
	return nil
}

func (s *source) webpChunk() Chunk {
	whole := s.take(8 + int64(binary.LittleEndian.Uint32(s.peek(8)[4:])))
	s.at += int64(len(whole) % 2) // the padding, which the last chunk may lack
	return Chunk{Kind: string(whole[:4]), Body: whole[8:], Whole: whole}
}

// WebPChunks splits a run of chunks.
func WebPChunks(data []byte) Chunks { return chunksIn(data, (*source).webpChunk) }

func uint24(b []byte) int { return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 }

func webpPoint(b []byte) image.Point { return image.Pt(uint24(b), uint24(b[3:])) }

func webpSize(b []byte) image.Point { return webpPoint(b).Add(image.Pt(1, 1)) }
