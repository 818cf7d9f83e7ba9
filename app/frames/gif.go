package frames

import (
	"bufio"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"
	"time"
)

// gifCutter cuts an animated GIF into patches.
type gifCutter struct {
	in     *bufio.Reader
	screen []byte // the header and the global colour table
	plays  int
}

const (
	gifHeaderBytes = 13
	gifExtension   = 0x21
	gifImage       = 0x2c
	gifTrailer     = 0x3b
	gifControl     = 0xf9
	gifApplication = 0xff
)

func newGIFCutter(in *bufio.Reader) (cutter, error) {
	screen, err := appendRead(nil, in, gifHeaderBytes)
	if err != nil {
		return nil, err
	}
	screen, err = appendRead(screen, in, gifTableBytes(screen[10]))
	return &gifCutter{in: in, screen: screen, plays: 1}, err
}

func gifTableBytes(flags byte) int {
	if flags&0x80 == 0 {
		return 0
	}
	return 6 << (flags & 7)
}

func gifPoint(b []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint16(b)), int(binary.LittleEndian.Uint16(b[2:])))
}

func (g *gifCutter) layout() layout { return layout{size: gifPoint(g.screen[6:]), plays: g.plays} }

func (g *gifCutter) cut() (patch, error) {
	var control []byte
	for {
		kind, err := g.in.ReadByte()
		switch {
		case err != nil: // many writers leave out the trailer
			return patch{}, err
		case kind == gifTrailer:
			return patch{}, io.EOF
		case kind == gifImage:
			return g.cutImage(control)
		case kind == gifExtension:
			extension, err := g.readExtension()
			if err != nil {
				return patch{}, err
			}
			if extension[1] == gifControl && len(extension) == 8 {
				control = extension
			}
		case kind != 0:
			return patch{}, errors.New("unknown block in the GIF")
		}
	}
}

func (g *gifCutter) readExtension() ([]byte, error) {
	extension, err := appendRead([]byte{gifExtension}, g.in, 1)
	if err != nil {
		return nil, err
	}
	if extension, err = g.appendBlocks(extension); err != nil {
		return nil, err
	}
	if len(extension) == 19 && extension[1] == gifApplication && string(extension[3:14]) == "NETSCAPE2.0" {
		if g.plays = int(binary.LittleEndian.Uint16(extension[16:])); g.plays > 0 {
			g.plays++ // a GIF counts the repeats
		}
	}
	return extension, nil
}

func (g *gifCutter) cutImage(control []byte) (patch, error) {
	descriptor, err := appendRead(nil, g.in, 9)
	if err != nil {
		return patch{}, err
	}
	corner := gifPoint(descriptor)
	p := patch{rect: image.Rectangle{Min: corner, Max: corner.Add(gifPoint(descriptor[4:]))}, blend: true}
	if control != nil {
		p.duration = time.Duration(binary.LittleEndian.Uint16(control[4:])) * 10 * time.Millisecond
		switch control[3] >> 2 & 7 {
		case 2:
			p.after = clearPatch
		case 3:
			p.after = undoPatch
		}
	}
	clear(descriptor[:4])
	p.still = slices.Concat(g.screen, control, []byte{gifImage}, descriptor)
	copy(p.still[6:], descriptor[4:8])
	const codeSizeBytes = 1
	if p.still, err = appendRead(p.still, g.in, gifTableBytes(descriptor[8])+codeSizeBytes); err != nil {
		return patch{}, err
	}
	p.still, err = g.appendBlocks(p.still)
	p.still = append(p.still, gifTrailer)
	return p, err
}

// appendBlocks appends a chain of sub-blocks, with the empty one that ends it.
func (g *gifCutter) appendBlocks(dst []byte) ([]byte, error) {
	for {
		var err error
		if dst, err = appendRead(dst, g.in, 1); err != nil {
			return nil, err
		}
		length := int(dst[len(dst)-1])
		if length == 0 {
			return dst, nil
		}
		if dst, err = appendRead(dst, g.in, length); err != nil {
			return nil, err
		}
	}
}
