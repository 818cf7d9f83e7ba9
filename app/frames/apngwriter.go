package frames

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"time"

	"nrp-studio/app/internal/demux"
)

// apngWriter joins whole PNG files of one size and format into an animated one.
type apngWriter struct {
	out          io.Writer
	count, plays int
	header       []byte
	serial       uint32
}

func (w *apngWriter) add(file []byte, duration time.Duration) error {
	isFirst, hasControl := w.header == nil, false
	var out []byte
	for _, chunk := range demux.PNGChunks(file[len(demux.PNGSignature):]) {
		if chunk.Kind == "IDAT" && !hasControl {
			out, hasControl = w.appendNumbered(out, "fcTL", w.control(duration)), true
		}
		switch {
		case chunk.Kind == "IHDR" && isFirst:
			w.header = chunk.Body
			out = demux.AppendPNGChunk([]byte(demux.PNGSignature), "IHDR", chunk.Body)
			out = demux.AppendPNGChunk(out, "acTL", binary.BigEndian.AppendUint64(nil, uint64(w.count)<<32|uint64(w.plays)))
		case chunk.Kind == "IDAT" && !isFirst:
			out = w.appendNumbered(out, "fdAT", chunk.Body)
		case chunk.Kind != "IEND" && isFirst:
			out = append(out, chunk.Whole...)
		}
	}
	_, err := w.out.Write(out)
	return err
}

func (w *apngWriter) finish() error {
	_, err := io.WriteString(w.out, demux.PNGEnd)
	return err
}

func (w *apngWriter) appendNumbered(dst []byte, kind string, data []byte) []byte {
	w.serial++
	return demux.AppendPNGChunk(dst, kind, append(binary.BigEndian.AppendUint32(nil, w.serial-1), data...))
}

// control describes a frame that replaces the whole canvas.
func (w *apngWriter) control(duration time.Duration) []byte {
	ticks, perSecond := asFraction(duration)
	size, corner := w.header[:8], make([]byte, 8)
	return slices.Concat(size, corner, binary.BigEndian.AppendUint32(nil, uint32(ticks)<<16|uint32(perSecond)), []byte{0, 0})
}

// asFraction returns the simplest fraction of a second, in 16-bit terms, that is within a microsecond of d,
// or else the nearest convergent that fits.
func asFraction(d time.Duration) (ticks, perSecond uint16) {
	top, bottom := int64(min(d, math.MaxUint16*time.Second)), int64(time.Second)
	p, q, lastP, lastQ := int64(1), int64(0), int64(0), int64(1)
	for bottom != 0 {
		whole := top / bottom
		if max(whole*p+lastP, whole*q+lastQ) > math.MaxUint16 {
			break
		}
		p, q, lastP, lastQ = whole*p+lastP, whole*q+lastQ, p, q
		top, bottom = bottom, top%bottom
		if (time.Duration(p)*time.Second/time.Duration(q) - d).Abs() <= time.Microsecond {
			break
		}
	}
	return uint16(p), uint16(q)
}
