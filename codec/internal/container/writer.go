package container

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"
)

// Writer streams a file, frame by frame.
type Writer struct {
	out    *bufio.Writer
	header *Header
	offset int64
	index  []byte
}

// NewWriter starts a file. Errors of w come from Frame and Close.
func NewWriter(w io.Writer, h *Header) (*Writer, error) {
	size := max(len(h.Profile), len(h.EXIF))
	for _, body := range h.Optional {
		size = max(size, len(body))
	}
	if size > MaxMetadata {
		return nil, fmt.Errorf("%w: metadata of %d bytes is beyond %d", ErrTooLarge, size, MaxMetadata)
	}
	file := &Writer{out: bufio.NewWriterSize(w, 1<<16), header: h}
	file.write(append([]byte(Signature), byte(h.Version())))
	file.chunk(kindHeader, h.body())
	if len(h.Profile) > 0 {
		file.chunk(kindProfile, h.Profile)
	}
	if len(h.EXIF) > 0 {
		file.chunk(kindEXIF, h.EXIF)
	}
	for piece := range slices.Chunk(h.JPEG, MaxMetadata) {
		file.chunk(kindJPEG, piece)
	}
	for _, kind := range slices.Sorted(maps.Keys(h.Optional)) {
		if body := h.Optional[kind]; len(body) > 0 {
			file.chunk(kind, body)
		}
	}
	return file, nil
}

func (w *Writer) write(data []byte) {
	_, _ = w.out.Write(data) // Flush repeats the error
	w.offset += int64(len(data))
}

func (w *Writer) checked(data []byte, sum uint32) {
	w.write(data)
	w.write(binary.BigEndian.AppendUint32(nil, sum))
}

func (w *Writer) chunk(kind byte, body []byte) {
	data := append(appendNumbers([]byte{kind}, int64(len(body))), body...)
	w.checked(data, checksum(data))
}

// Offset is the number of bytes written so far.
func (w *Writer) Offset() int64 { return w.offset }

// Frame writes the tiles of one frame and returns the bytes that it took. A still has one frame, a key frame.
func (w *Writer) Frame(key bool, duration time.Duration, tiles [][]byte) (int64, error) {
	if len(w.index) > MaxMetadata-2*binary.MaxVarintLen64 {
		return 0, fmt.Errorf("%w: the frame index is full", ErrTooLarge)
	}
	var body []byte
	timing := 2 * min(max(duration.Microseconds(), 0), maxMicroseconds)
	if key {
		timing++
	}
	if w.header.Sequence {
		body = appendNumbers(body, timing)
	}
	for _, tile := range tiles {
		body = appendNumbers(body, int64(len(tile)))
	}
	start := w.offset
	w.chunk(kindFrame, body)
	for i, tile := range tiles {
		w.checked(tile, w.header.tileChecksum(i, tile))
	}
	w.index = appendNumbers(w.index, timing, w.offset-start)
	return w.offset - start, w.out.Flush()
}

// Close ends a sequence with its index. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.header.Sequence {
		start := w.offset
		w.chunk(kindIndex, w.index)
		w.write(binary.BigEndian.AppendUint64(nil, uint64(start)))
	}
	return w.out.Flush()
}
