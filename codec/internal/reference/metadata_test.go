package reference

// docs/format.md: Metadata.

import (
	"bytes"
	"compress/flate"
	"io"
	"math"

	"nrp-studio/codec"
)

// readExtras takes the bodies of the optional chunks.
func readExtras(chunks map[byte]stream) (e codec.Extras) {
	e.XMP, e.IPTC = inflated(chunks['m']), inflated(chunks['i'])
	for fields := bytes.Split(inflated(chunks['t']), []byte{0}); len(fields) > 4; fields = fields[4:] {
		e.Texts = append(e.Texts, codec.Text{
			Key: string(fields[0]), Language: string(fields[1]), TranslatedKey: string(fields[2]), Value: string(fields[3]),
		})
	}
	if in := chunks['r']; len(in) == 17 {
		x, y := math.Float64frombits(in.unsigned(8)), math.Float64frombits(in.unsigned(8))
		if x > 0 && y > 0 && x <= 1<<32-1 && y <= 1<<32-1 {
			e.Resolution = codec.Resolution{X: x, Y: y, Relative: in.byte() != 0}
		}
	}
	if in := chunks['c']; len(in) == 2 {
		e.CodePoints = codec.CodePoints{Primaries: in[0], Transfer: in[1]}
	}
	return e
}

func inflated(body []byte) []byte {
	data, err := io.ReadAll(flate.NewReader(bytes.NewReader(body)))
	if err != nil || len(data) == 0 || len(data) > 1<<25 {
		return nil
	}
	return data
}
