package codec

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"nrp-studio/codec/internal/container"
)

// Extras is the metadata that a file keeps in optional chunks. Any field may be left unset.
type Extras struct {
	XMP        []byte // a packet, stored as it is
	IPTC       []byte // IIM datasets, stored as they are
	Texts      []Text
	Resolution Resolution
	CodePoints CodePoints
}

// Text is a PNG text or a comment, in UTF-8 without zero bytes.
type Text struct {
	Key, Value              string
	Language, TranslatedKey string
}

// Resolution is the number of pixels to an inch, across and down.
type Resolution struct {
	X, Y     float64
	Relative bool // the unit is unknown, so X and Y give only the shape of a pixel
}

// IsSet reports whether both numbers make sense.
func (r Resolution) IsSet() bool {
	return min(r.X, r.Y) > 0 && max(r.X, r.Y) <= math.MaxUint32
}

// CodePoints name the colour space of full-range samples by the numbers of ITU-T H.273. Unlike a profile, they can say HDR.
type CodePoints struct {
	Primaries, Transfer uint8
}

// IsSet reports whether they name anything.
func (c CodePoints) IsSet() bool { return c != CodePoints{} }

const textFields = 4

func (e *Extras) check() error {
	size := 0
	for _, t := range e.Texts {
		joined := t.Key + t.Language + t.TranslatedKey + t.Value
		if strings.Contains(joined, "\x00") {
			return fmt.Errorf("the text %q holds a zero byte", t.Key)
		}
		size += len(joined) + textFields
	}
	if size = max(size, len(e.XMP), len(e.IPTC)); size > container.MaxMetadata {
		return fmt.Errorf("%w: metadata of %d bytes is beyond %d", ErrTooLarge, size, container.MaxMetadata)
	}
	return nil
}

// chunks returns the bodies of the optional chunks: see "Metadata" in docs/format.md.
func (e *Extras) chunks() map[byte][]byte {
	var texts []byte
	for _, t := range e.Texts {
		for _, field := range [textFields]string{t.Key, t.Language, t.TranslatedKey, t.Value} {
			texts = append(append(texts, field...), 0)
		}
	}
	chunks := map[byte][]byte{container.KindXMP: deflate(e.XMP), container.KindIPTC: deflate(e.IPTC), container.KindTexts: deflate(texts)}
	if e.Resolution.IsSet() {
		chunks[container.KindResolution], _ = binary.Append(nil, binary.BigEndian, e.Resolution) // its size is fixed
	}
	if e.CodePoints.IsSet() {
		chunks[container.KindCodePoints] = []byte{e.CodePoints.Primaries, e.CodePoints.Transfer}
	}
	return chunks
}

// extrasIn skips a body that makes no sense, as the programs do that know none of these chunks.
func extrasIn(chunks map[byte][]byte) Extras {
	e := Extras{XMP: inflate(chunks[container.KindXMP]), IPTC: inflate(chunks[container.KindIPTC])}
	const mostTexts = 1 << 16 // bounds the memory that empty ones take
	fields := strings.SplitN(string(inflate(chunks[container.KindTexts])), "\x00", textFields*mostTexts+1)
	for ; len(fields) > textFields; fields = fields[textFields:] {
		e.Texts = append(e.Texts, Text{Key: fields[0], Language: fields[1], TranslatedKey: fields[2], Value: fields[3]})
	}
	var r Resolution
	body := chunks[container.KindResolution]
	if n, err := binary.Decode(body, binary.BigEndian, &r); err == nil && n == len(body) && r.IsSet() {
		e.Resolution = r
	}
	if body := chunks[container.KindCodePoints]; len(body) == 2 {
		e.CodePoints = CodePoints{body[0], body[1]}
	}
	return e
}

func deflate(data []byte) []byte {
	if len(data) == 0 {
		return nil
	}
	var out bytes.Buffer
	w, _ := flate.NewWriter(&out, flate.DefaultCompression) // neither this level nor a buffer can fail
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func inflate(body []byte) []byte {
	if len(body) == 0 {
		return nil
	}
	data, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(body)), container.MaxMetadata+1))
	if err != nil || len(data) == 0 || len(data) > container.MaxMetadata {
		return nil
	}
	return data
}
