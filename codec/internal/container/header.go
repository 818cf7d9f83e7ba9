// Package container reads and writes the parts of a .nrp file that all methods share: see docs/format.md.
package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"

	"nrp-studio/internal/raster"
)

// Signature opens every file, and the number of its version follows.
const (
	Signature     = "\x89NRP"
	LatestVersion = 2
)

// The limits of a picture or frame.
const (
	MaxSide   = 65535
	MaxPixels = 1 << 28
)

// The three ways in which a file can fail.
var (
	ErrDamaged     = errors.New("damaged .nrp file")
	ErrUnsupported = errors.New("unsupported .nrp file")
	ErrTooLarge    = errors.New("picture too large")
)

// Damaged returns an ErrDamaged with its cause.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

// A chunk's kind is a letter. A reader skips a small one that it does not know.
const (
	kindHeader  = 'H'
	kindProfile = 'P'
	kindEXIF    = 'X'
	kindJPEG    = 'J'
	kindFrame   = 'F'
	kindIndex   = 'I'
)

// The optional chunks. Their bodies are the business of package codec.
const (
	KindCodePoints = 'c'
	KindIPTC       = 'i'
	KindXMP        = 'm'
	KindResolution = 'r'
	KindTexts      = 't'
)

// MaxMetadata is the most bytes in a chunk's body.
const MaxMetadata = 1 << 25

const (
	checksumSize = 4
	trailerSize  = 8
	tileUnit     = 32
)

func checksum(data []byte) uint32 { return crc32.ChecksumIEEE(data) }

// tileChecksum also covers the tile's number from version 2 on, so that swapped tiles are noticed.
func (h *Header) tileChecksum(tile int, data []byte) uint32 {
	if h.Version() == 1 {
		return checksum(data)
	}
	return crc32.Update(checksum(binary.BigEndian.AppendUint32(nil, uint32(tile))), crc32.IEEETable, data)
}

func splitChecksum(withChecksum []byte) (data []byte, sum uint32) {
	end := len(withChecksum) - checksumSize
	return withChecksum[:end], binary.BigEndian.Uint32(withChecksum[end:])
}

// Header is what a file says before its pixels.
type Header struct {
	Method, Effort        uint8
	Quality, Threshold    uint8
	BlockSize, WordLength uint8
	Format                raster.Format
	Width, Height         int
	TileSide              int  // a multiple of 32
	Sequence              bool // any number of frames and an index, rather than one frame
	Plays                 int  // how often a sequence is shown; 0 is for ever
	Profile, EXIF         []byte
	Optional              map[byte][]byte // bodies by their kind; an empty one is not written

	// These need version 2.
	Exact       bool   // the tiles are lossless ones, whatever the method
	Tools       uint32 // what the method's decoder has to switch on
	BlockHeight uint8  // 0 for square blocks
	JPEG        []byte // all of a repacked JPEG but its coefficients

	// Orientation comes from JPEG, which is the business of package codec. Tiles are cut before the picture is turned.
	Orientation raster.Orientation
}

// methodsOfVersion1 is how many methods it has.
const methodsOfVersion1 = 7

// methodJPEG alone has chunks of kindJPEG.
const methodJPEG = 7

// Version is the lowest version that can hold the header, which is the one that it is written in.
func (h *Header) Version() int {
	if h.Exact || h.isExtended() || h.Method >= methodsOfVersion1 {
		return 2
	}
	return 1
}

func (h *Header) isExtended() bool { return h.Tools != 0 || h.BlockHeight != 0 }

// CheckSize refuses an empty picture and one beyond the limits.
func CheckSize(width, height int) error {
	if width < 1 || height < 1 {
		return fmt.Errorf("a picture of %d x %d has no pixels", width, height)
	}
	if width > MaxSide || height > MaxSide || int64(width)*int64(height) > MaxPixels {
		return fmt.Errorf("%w: %d x %d is beyond %d a side or %d pixels", ErrTooLarge, width, height, MaxSide, MaxPixels)
	}
	return nil
}

func (h *Header) storedSize() image.Point { return h.Orientation.Size(image.Pt(h.Width, h.Height)) }

func (h *Header) tileGrid() image.Point {
	return h.storedSize().Add(image.Pt(h.TileSide-1, h.TileSide-1)).Div(h.TileSide)
}

// TileCount is the number of tiles in a frame.
func (h *Header) TileCount() int { return h.tileGrid().X * h.tileGrid().Y }

// StoredRect is the place of a tile before the picture is turned. Tiles are numbered row by row.
func (h *Header) StoredRect(i int) image.Rectangle {
	x, y, size := i%h.tileGrid().X*h.TileSide, i/h.tileGrid().X*h.TileSide, h.storedSize()
	return image.Rect(x, y, min(x+h.TileSide, size.X), min(y+h.TileSide, size.Y))
}

// TileRect is the place of a tile in the upright picture.
func (h *Header) TileRect(i int) image.Rectangle {
	return h.Orientation.Rect(h.StoredRect(i), h.storedSize())
}

// StoredPoint is where a pixel of the upright picture lies before that is turned.
func (h *Header) StoredPoint(p image.Point) image.Point {
	return h.Orientation.Inverse().Rect(image.Rect(p.X, p.Y, p.X+1, p.Y+1), image.Pt(h.Width, h.Height)).Min
}

// TileAt is the number of the tile that holds a pixel of the upright picture.
func (h *Header) TileAt(p image.Point) int { return h.StoredTileAt(h.StoredPoint(p)) }

// StoredTileAt is TileAt for a pixel before the picture is turned.
func (h *Header) StoredTileAt(p image.Point) int {
	return p.Y/h.TileSide*h.tileGrid().X + p.X/h.TileSide
}

const (
	flagWide     = 1 << 2
	flagSequence = 1 << 3
	flagExact    = 1 << 6
	flagExtended = 1 << 7
)

func (h *Header) body() []byte {
	flags := byte(h.Format.Channels-1) | h.Effort<<4
	if h.Format.Depth == 16 {
		flags |= flagWide
	}
	if h.Sequence {
		flags |= flagSequence
	}
	if h.Exact {
		flags |= flagExact
	}
	if h.isExtended() {
		flags |= flagExtended
	}
	body := []byte{h.Method, flags, h.Quality, h.BlockSize, h.WordLength, byte(h.TileSide / tileUnit)}
	body = appendNumbers(body, int64(h.Width), int64(h.Height))
	if h.Sequence {
		body = appendNumbers(body, int64(h.Threshold), int64(h.Plays))
	}
	if h.isExtended() {
		body = appendNumbers(body, int64(h.Tools), int64(h.BlockHeight))
	}
	return body
}

func parseHeader(body []byte) (Header, error) {
	const fixed = 6
	if len(body) < fixed || body[5] == 0 {
		return Header{}, Damaged("the header is invalid")
	}
	flags, rest := body[1], numbers{data: body[fixed:]}
	h := Header{
		Method: body[0], Effort: flags >> 4 & 3, Quality: body[2], BlockSize: body[3], WordLength: body[4],
		TileSide: tileUnit * int(body[5]), Sequence: flags&flagSequence != 0, Exact: flags&flagExact != 0,
		Format: raster.Format{Channels: int(flags&3) + 1, Depth: 8 + 2*int(flags&flagWide)},
		Width:  int(rest.next(maxNumber)), Height: int(rest.next(maxNumber)),
	}
	if h.Sequence {
		h.Threshold, h.Plays = uint8(rest.next(255)), int(rest.next(maxNumber))
	}
	if flags&flagExtended != 0 {
		h.Tools, h.BlockHeight = uint32(rest.next(maxNumber)), uint8(rest.next(255))
	}
	if !rest.done() || h.isExtended() != (flags&flagExtended != 0) || h.Width == 0 || h.Height == 0 {
		return Header{}, Damaged("the header is invalid")
	}
	return h, CheckSize(h.Width, h.Height)
}
