package repack

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"sync"

	"github.com/klauspost/compress/flate"

	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/raster"
)

// MaxFollowing is how many JPEGs after the first may be repacked in one file.
const MaxFollowing = 4

// Wrapping is what a file says of its JPEG outside the tiles.
type Wrapping struct {
	Orientation raster.Orientation
	Whole       bool   // the content is the JPEG itself, not a recipe
	Size        int    // of the JPEG, without Next
	Sum         uint32 // the checksum of those bytes
	Next        []byte // a .nrp file of the JPEG that follows, if any
}

// dictionary is what many files start with.
var dictionary = sync.OnceValue(func() []byte {
	return append(jpeg.UsualHuffmanSegments(), "\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00\xff\xdb\x00\x43\x00"...)
})

// mostContent keeps a small file from unpacking to more than is believed of it.
func mostContent(packed int) int64 { return 1<<20 + 64*int64(packed) }

// Pack returns the wrapping together with its content, deflated.
func (w Wrapping) Pack(content []byte) []byte {
	const large = 1 << 20 // mostly video or scans, on which effort is wasted
	flags, level := byte(w.Orientation), flate.BestCompression
	if w.Whole {
		flags |= flagWhole
	}
	head := binary.BigEndian.AppendUint32(binary.AppendUvarint([]byte{flags}, uint64(w.Size)), w.Sum)
	head = append(binary.AppendUvarint(head, uint64(len(w.Next))), w.Next...)
	if len(content) > large {
		level = flate.DefaultCompression
	}
	packed := deflate(content, level)
	if int64(len(content)) > mostContent(len(packed)) {
		packed = deflate(content, flate.HuffmanOnly)
	}
	return append(head, packed...)
}

const flagWhole = 1 << 4

func deflate(content []byte, level int) []byte {
	var packed bytes.Buffer
	packer, _ := flate.NewWriterDict(&packed, level, dictionary()) // the level is valid, and a buffer cannot fail
	_, _ = packer.Write(content)
	_ = packer.Close()
	return packed.Bytes()
}

var errWrapping = errors.New("its wrapping is invalid")

// Unpack undoes Pack.
func Unpack(data []byte) (w Wrapping, content []byte, err error) {
	r := bytes.NewReader(data)
	flags, _ := r.ReadByte()
	size, sizeErr := binary.ReadUvarint(r)
	sumErr := binary.Read(r, binary.BigEndian, &w.Sum)
	next, nextErr := binary.ReadUvarint(r)
	w.Orientation, w.Whole, w.Size = raster.Orientation(flags&^flagWhole), flags&flagWhole != 0, int(size)
	if errors.Join(sizeErr, sumErr, nextErr) != nil || size > math.MaxInt || next > uint64(r.Len()) ||
		w.Orientation != raster.Upright && !w.Orientation.Turns() {
		return w, nil, errWrapping
	}
	rest := data[len(data)-r.Len():]
	w.Next, r = rest[:next], bytes.NewReader(rest[next:])
	most := mostContent(r.Len())
	content, err = io.ReadAll(io.LimitReader(flate.NewReaderDict(r, dictionary()), most+1))
	if err != nil || int64(len(content)) > most || r.Len() > 0 {
		return w, nil, errWrapping
	}
	return w, content, nil
}
