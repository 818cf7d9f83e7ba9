package lossless

import (
	"math/bits"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// margin is how far neighbours reach past either end of a row.
const margin = 4

const (
	stretchBits = 8
	maxStretch  = 1<<stretchBits - 1
)

// lanes holds a number for each channel.
type lanes [maxChannels]int32

// line is what later pixels need to know of a row. Each slice has a margin at both ends.
type line struct {
	colours []colour
	values  []lanes // green, red - green, blue - green, alpha
	errors  []lanes // how far the filter missed, in sixteenths
	ways    []way
	novelty []uint8 // how seldom the colours near here were among their guesses
}

// way says how a pixel was coded.
type way uint8

const (
	byRun way = iota
	byFirstGuess
	byLaterGuess
	byValue
)

func newLine(width int) line {
	n := width + 2*margin
	return line{make([]colour, n), make([]lanes, n), make([]lanes, n), make([]way, n), make([]uint8, n)}
}

// repeat sets the places from start up to end to place x of src.
func (l *line) repeat(start, end int, src *line, x int) {
	fill(l.colours[start:end], src.colours[x])
	fill(l.values[start:end], src.values[x])
	fill(l.errors[start:end], src.errors[x])
	fill(l.ways[start:end], src.ways[x])
	fill(l.novelty[start:end], src.novelty[x])
}

func fill[T any](s []T, value T) {
	const seed = 8 // beyond this, copying is quicker than storing
	for i := range s[:min(len(s), seed)] {
		s[i] = value
	}
	for done := seed; done < len(s); done *= 2 {
		copy(s[done:], s[:done])
	}
}

// scanner walks a tile row by row. Its x counts from the start of the margin.
type scanner struct {
	*stream
	row, above, above2, above3 line
	y, end                     int
	channels                   int
	indexed                    bool  // values are palette indices
	limits                     lanes // the largest value of each channel
	greenMask                  lanes // all ones for the channels that are held less green
	filter                     filter
	photo                      photoModel
	graphic                    *graphicModel

	wholeRun [stretchBits + 1][3]counter // by the stretch's bit length, and by how many neighbours are not of a run
	breaks   [2][stretchBits]counter
}

func newScanner(s *stream, h *header, tile *raster.Image) *scanner {
	w := tile.Width
	sc := &scanner{
		stream: s, row: newLine(w), above: newLine(w), above2: newLine(w), above3: newLine(w),
		y: -1, end: margin + w, indexed: len(h.palette) > 0,
	}
	sc.channels = copy(sc.limits[:], h.limits(tile.Format))
	if sc.channels >= 3 {
		sc.greenMask = lanes{0, -1, -1, 0}
	}
	sc.filter.channels = sc.channels
	if h.graphic {
		sc.graphic = newGraphicModel(w * tile.Height)
	}
	return sc
}

// nextRow moves down and returns the new row, which an encoder fills before codeRow and a decoder reads after.
func (s *scanner) nextRow() []colour {
	s.y++
	s.row, s.above, s.above2, s.above3 = s.above3, s.row, s.above, s.above2
	s.above.repeat(s.end, s.end+margin, &s.above, s.end-1)
	s.row.repeat(0, margin, &s.above, margin)
	return s.row.colours[margin:s.end]
}

func (s *scanner) codeRow() {
	for x := margin; x < s.end; {
		if s.observer != nil {
			s.observer.moveTo(x-margin, s.y)
		}
		broken := false
		if stretch := s.flatStretch(x); stretch > 0 {
			length := s.codeRun(x, stretch)
			x += length
			if length == stretch {
				continue
			}
			broken = true
			if s.observer != nil {
				s.observer.moveTo(x-margin, s.y)
			}
		}
		if s.graphic != nil {
			s.codeGraphicPixel(x, broken)
		} else {
			s.codePhotoPixel(x)
		}
		x++
	}
}

// flatStretch counts the pixels from x on that would have only one colour around them, were they that colour too.
func (s *scanner) flatStretch(x int) int {
	row, above, above2 := s.row.colours, s.above.colours, s.above2.colours
	c := row[x-1]
	if (c^above[x])|(c^above[x-1])|(c^above[x+1])|(c^row[x-2])|(c^above[x-2])|(c^above2[x-1]) != 0 {
		return 0
	}
	n, limit := 0, min(s.end-x, maxStretch)
	for n < limit && above[x+n+2] == c && above2[x+n] == c {
		n++
	}
	return n
}

// codeRun codes how many pixels of a flat stretch do have its colour.
func (s *scanner) codeRun(x, stretch int) int {
	c, length := s.row.colours[x-1], 0
	for !s.decoding && length < stretch && s.row.colours[x+length] == c {
		length++
	}
	size := bits.Len(uint(stretch))
	kind := digitOf(s.row.ways[x-1] != byRun) + digitOf(s.above.ways[x] != byRun)
	if s.counted(digitOf(length == stretch), &s.wholeRun[size][kind], inspect.RoleRun) == 1 {
		length = stretch
	} else {
		length = s.codeBreak(length, stretch)
	}
	fill(s.row.colours[x:x+length], c)
	fill(s.row.values[x:x+length], s.row.values[x-1])
	clear(s.row.errors[x : x+length])
	clear(s.row.ways[x : x+length])
	clear(s.row.novelty[x : x+length])
	return length
}

// codeBreak codes a length under stretch, top bit first, without the bits that can only be 0.
func (s *scanner) codeBreak(length, stretch int) int {
	coded := 0
	for i := bits.Len(uint(stretch-1)) - 1; i >= 0; i-- {
		if coded|1<<i < stretch {
			coded |= int(s.counted(uint32(length>>i&1), &s.breaks[digitOf(coded > 0)][i], inspect.RoleRun)) << i
		}
	}
	return coded
}

// startChannel returns what a channel is held less of, and the filter's prediction of it in sixteenths.
func (s *scanner) startChannel(channel int, coded colour) (green, exact int32) {
	if s.observer != nil {
		s.observer.channel = channel
	}
	green = coded.value(0) & s.greenMask[channel]
	return green, min(max(s.filter.predict(channel)+green*one, 0), s.limits[channel]*one)
}

// accept records a channel's value and its distance from the filter's prediction, and returns its part of the colour.
func (s *scanner) accept(x, channel int, value, green, exact int32) colour {
	if uint32(value) > uint32(s.limits[channel]) {
		s.corrupt, value = true, 0
	}
	s.row.values[x][channel] = value - green
	s.filter.errors[channel] = value*one - exact
	s.row.errors[x][channel] = abs(value*one - exact)
	return colour(value) << (16 * channel & 63)
}
