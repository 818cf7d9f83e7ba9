package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"nrp-studio/internal/raster"
)

// pnmHeader describes any of the Netpbm formats P1 to P7.
type pnmHeader struct {
	width, height, channels, peak int
	plain, bitmap                 bool // decimal samples; one bit a pixel, where 1 is black
}

func (p *Picture) readPNM(_ context.Context, data []byte) error {
	text := &pnmText{rest: data[2:]}
	h, err := text.header(data[1])
	if err != nil {
		return err
	}
	p.addComment(bytes.TrimSpace(text.comments))
	format := raster.Format{Channels: h.channels, Depth: 8}
	if h.peak > 0xff {
		format.Depth = 16
	}
	pixelBits := format.PixelBytes() * 8
	if h.plain {
		pixelBits = h.channels * 8
	} else if h.bitmap {
		pixelBits = 1
	}
	if err := checkSize(h.width, h.height, capacity(len(text.rest), 1, pixelBits)); err != nil {
		return err
	}
	switch stride := h.width * format.PixelBytes(); {
	case h.plain:
		p.Pixels, err = h.fill(format, func(int, int, int) int { return text.sample(h.bitmap) })
		if text.err != nil {
			return text.err
		}
	case h.bitmap:
		if stride = (h.width + 7) / 8; stride*h.height > len(text.rest) {
			return errCutShort
		}
		p.Pixels, err = h.fill(format, func(x, y, _ int) int { return int(text.rest[y*stride+x/8] >> (7 - x%8) & 1) })
	default:
		// The file's layout is ours, so full-range samples stay where they were read.
		stored := &raster.Image{Format: format, Width: h.width, Height: h.height, Stride: stride, Pix: text.rest[:stride*h.height]}
		if p.Pixels = stored; h.peak != int(peakOf(stored)) {
			p.Pixels, err = h.fill(format, func(x, y, c int) int { return int(stored.Sample(x, y, c)) })
		}
	}
	return err
}

// fill stretches the file's samples, which it asks for in order, to the full range.
func (h pnmHeader) fill(format raster.Format, sample func(x, y, channel int) int) (*raster.Image, error) {
	m := raster.New(h.width, h.height, format)
	for y := range h.height {
		for x := range h.width {
			for c := range h.channels {
				v := sample(x, y, c)
				if v < 0 || v > h.peak {
					return nil, fmt.Errorf("a sample is above the maximum of %d", h.peak)
				}
				if h.bitmap {
					v = 1 - v
				}
				m.SetSample(x, y, c, uint16((uint32(v)*peakOf(m)+uint32(h.peak/2))/uint32(h.peak)))
			}
		}
	}
	return m, nil
}

// pnmText reads words and numbers, and keeps its first error.
type pnmText struct {
	rest, comments []byte
	err            error
}

func (t *pnmText) header(kind byte) (pnmHeader, error) {
	h := pnmHeader{channels: 1, peak: 1, plain: kind <= '3', bitmap: kind == '1' || kind == '4'}
	if kind == '7' {
		t.pamFields(&h)
	} else {
		h.width, h.height = t.number(), t.number()
		if !h.bitmap {
			h.peak = t.number()
		}
		if kind == '3' || kind == '6' {
			h.channels = 3
		}
	}
	t.skipComment()
	switch {
	case t.err != nil:
		return h, t.err
	case len(t.rest) == 0:
		return h, errCutShort
	case h.peak < 1 || h.peak > 0xffff:
		return h, fmt.Errorf("its maximum value is %d", h.peak)
	case h.channels < 1 || h.channels > 4:
		return h, &UnsupportedError{fmt.Sprintf("PAM with %d channels", h.channels)}
	}
	// One blank ends the header. Some Windows programs write two, which shows in the length.
	if has(t.rest, 0, "\r\n") && len(t.rest)-2 == h.width*h.height*h.channels*min(2, h.peak>>8+1) {
		t.rest = t.rest[1:]
	}
	t.rest = t.rest[1:]
	return h, nil
}

func (t *pnmText) pamFields(h *pnmHeader) {
	fields := map[string]*int{"WIDTH": &h.width, "HEIGHT": &h.height, "DEPTH": &h.channels, "MAXVAL": &h.peak}
	for t.err == nil {
		switch word := string(t.word()); {
		case word == "ENDHDR":
			return
		case fields[word] != nil:
			*fields[word] = t.number()
		case strings.HasPrefix(word, "CMYK"):
			t.err = &UnsupportedError{"CMYK PAM"}
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func (t *pnmText) skipComment() {
	if len(t.rest) > 0 && t.rest[0] == '#' {
		end := bytes.IndexAny(t.rest, "\r\n")
		if end < 0 {
			end = len(t.rest)
		}
		t.comments, t.rest = append(append(t.comments, bytes.TrimSpace(t.rest[1:end])...), '\n'), t.rest[end:]
	}
}

func (t *pnmText) skipBlanks() {
	for t.skipComment(); len(t.rest) > 0 && isSpace(t.rest[0]); t.skipComment() {
		t.rest = t.rest[1:]
	}
	if len(t.rest) == 0 && t.err == nil {
		t.err = errCutShort
	}
}

func (t *pnmText) word() []byte {
	t.skipBlanks()
	n := 0
	for n < len(t.rest) && !isSpace(t.rest[n]) && t.rest[n] != '#' {
		n++
	}
	word := t.rest[:n]
	t.rest = t.rest[n:]
	return word
}

// number returns -1 after an error.
func (t *pnmText) number() int {
	var v int64
	for _, c := range t.word() {
		if (c < '0' || c > '9') && t.err == nil {
			t.err = errors.New("it has text in place of a number")
		}
		v = min(v*10+int64(c-'0'), 1<<31-1)
	}
	if t.err != nil {
		return -1
	}
	return int(v)
}

// sample reads a number, or one digit of a bitmap, where blanks between samples are optional.
func (t *pnmText) sample(bitmap bool) int {
	if !bitmap {
		return t.number()
	}
	if t.skipBlanks(); t.err != nil {
		return -1
	}
	digit := t.rest[0] - '0'
	t.rest = t.rest[1:]
	return int(digit)
}

func writePNM(ctx context.Context, w io.Writer, p *Picture) error {
	m := p.Pixels
	if m.HasAlpha() {
		return writePAM(ctx, w, p)
	}
	if _, err := fmt.Fprintf(w, "P%d\n%d %d\n%d\n", 5+m.Channels/3, m.Width, m.Height, peakOf(m)); err != nil {
		return err
	}
	return writeRows(w, m)
}

func writePAM(_ context.Context, w io.Writer, p *Picture) error {
	m := p.Pixels
	kind := [...]string{"GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"}[m.Channels-1]
	const header = "P7\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s\nENDHDR\n"
	if _, err := fmt.Fprintf(w, header, m.Width, m.Height, m.Channels, peakOf(m), kind); err != nil {
		return err
	}
	return writeRows(w, m)
}
