package demux

import (
	"errors"
	"io"
)

// ErrCutShort reports a file that ends too soon.
var ErrCutShort = errors.New("the file is cut short")

// source reads a file through a window. After an error it gives zeros enough for any header, so parsers check seldom.
type source struct {
	file           io.ReaderAt
	window         []byte // never overwritten, so what was taken stays valid
	base, at, size int64  // where the window starts, where reading is, and where the file ends
	err            error
}

func inMemory(data []byte) source { return source{window: data, size: int64(len(data))} }

// take allocates only for bytes that are there, so a false length costs nothing.
func (s *source) take(n int64) []byte {
	const windowBytes, longestHeader = 16 << 10, 16
	from := s.at
	if s.skip(n); s.err == nil && (from < s.base || s.at > s.base+int64(len(s.window))) {
		s.base, s.window = from, make([]byte, min(max(n, windowBytes), s.size-from))
		if read, err := s.file.ReadAt(s.window, from); read < len(s.window) {
			if s.window, s.err = nil, err; errors.Is(err, io.EOF) { // the file has shrunk
				s.err = ErrCutShort
			}
		}
	}
	if s.err != nil {
		return make([]byte, longestHeader)
	}
	return s.window[from-s.base : s.at-s.base : s.at-s.base]
}

func (s *source) peek(n int64) []byte {
	taken := s.take(n)
	s.at -= n
	return taken
}

func (s *source) skip(n int64) {
	if s.at += n; s.at > s.size && s.err == nil {
		s.err = ErrCutShort
	}
}

// chunksIn returns the whole chunks that data starts with.
func chunksIn(data []byte, next func(*source) Chunk) (chunks Chunks) {
	s := inMemory(data)
	for chunk := next(&s); s.err == nil; chunk = next(&s) {
		chunks = append(chunks, chunk)
	}
	return chunks
}
