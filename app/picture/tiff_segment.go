package picture

import (
	"bytes"
	oldlzw "compress/lzw"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/picture/internal/fax"
)

// Values of tagCompression.
const (
	tiffUncompressed = 1
	tiffHuffman      = 2
	tiffFax3         = 3
	tiffFax4         = 4
	tiffLZW          = 5
	tiffOldJPEG      = 6
	tiffJPEG         = 7
	tiffDeflate      = 8
	tiffHuffmanWords = 32771
	tiffPackBits     = 32773
	tiffOldDeflate   = 32946
)

const tiffDifferences = 2 // a value of tagPredictor

func (t *tiffImage) unsupportedCoding() string {
	switch predictor := t.Int(tagPredictor, 1); {
	case t.compression == tiffJPEG && (t.bits != 8 || t.photometric == tiffCMYK || t.Int(tagSamples, 1) != t.colours()):
		return "JPEG-compressed TIFF other than 8-bit grey or colour"
	case t.photometric == tiffYCbCr && t.compression != tiffOldJPEG && (t.compression != tiffJPEG || t.Int(tagPlanar, 1) != 1):
		return "TIFF in YCbCr"
	case predictor > tiffDifferences, predictor == tiffDifferences && t.bits%8 != 0:
		return fmt.Sprintf("%d-bit TIFF with predictor %d", t.bits, predictor)
	}
	switch t.compression {
	case tiffUncompressed, tiffHuffman, tiffHuffmanWords, tiffFax3, tiffFax4, tiffLZW, tiffJPEG, tiffDeflate, tiffPackBits, tiffOldDeflate:
		return ""
	}
	names := map[int]string{
		tiffOldJPEG: "old-style JPEG", 9: "JBIG", 10: "JBIG", 34661: "JBIG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
	}
	if name, known := names[t.compression]; known {
		return "TIFF with " + name + " compression"
	}
	return fmt.Sprintf("TIFF with compression %d", t.compression)
}

// capacity is the most pixels that so many coded bytes could hold.
func (t *tiffImage) capacity(codedBytes int) int64 {
	pixelBits := t.bits * t.samples * t.planes
	switch t.compression {
	case tiffUncompressed:
		return capacity(codedBytes, 1, pixelBits)
	case tiffPackBits:
		return capacity(codedBytes, 64, pixelBits)
	case tiffLZW:
		return capacity(codedBytes, lzwRatio, pixelBits)
	case tiffJPEG:
		return capacity(codedBytes, 64, 1)
	case tiffHuffman, tiffHuffmanWords, tiffFax3, tiffFax4:
		return capacity(codedBytes, t.segment.X, 1) // a row can take one bit
	}
	return capacity(codedBytes, deflateRatio, pixelBits)
}

// readSegment decodes one strip or tile into its place.
func (t *tiffImage) readSegment(ctx context.Context, index int) error {
	across, perPlane := bands.Count(t.out.Width, t.segment.X), len(t.offsets)/t.planes
	corner := image.Pt(index%perPlane%across*t.segment.X, index%perPlane/across*t.segment.Y)
	dst, plane := t.out.View(image.Rectangle{corner, corner.Add(t.segment)}), index/perPlane
	rows, err := t.unpack(ctx, t.file[t.offsets[index]:][:t.counts[index]])
	if err != nil {
		return err
	}
	predicted := t.Int(tagPredictor, 1) == tiffDifferences && slices.Contains([]int{tiffLZW, tiffDeflate, tiffOldDeflate}, t.compression)
	row, colours := make([]byte, (t.segment.X*t.samples*t.bits+7)/8), t.colours()
	for y := range dst.Height {
		if _, err := io.ReadFull(rows, row); err != nil {
			return err
		}
		if t.bits == 16 && t.Order == littleEndian {
			swapPairs(row)
		}
		if predicted {
			accumulate(row, t.samples, t.bits)
		}
		if t.bits == dst.Depth && t.samples == dst.Channels && t.planes == 1 && t.photometric != tiffWhiteIsZero {
			copy(dst.Row(y), row)
			continue
		}
		for x := range dst.Width {
			for c := range dst.Channels {
				sample := c - plane
				if c == colours {
					sample = t.alphaSample - plane
				}
				if sample < 0 || sample >= t.samples {
					continue
				}
				v := sampleAt(row, x*t.samples+sample, t.bits)
				if c == 0 && t.photometric == tiffWhiteIsZero {
					v = 1<<t.bits - 1 - v
				}
				dst.SetSample(x, y, c, stretch(v, t.bits))
			}
		}
	}
	if received, isFax := rows.(*fax.Reader); isFax && received.Garbled > 0 {
		t.garbled.Store(true)
	}
	return nil
}

func (t *tiffImage) faxCoding() fax.Coding {
	const twoDimensional = 1
	if t.compression == tiffFax3 && t.Int(tagFaxOptions, 0)&twoDimensional != 0 {
		return fax.Group3TwoDimensional
	}
	return map[int]fax.Coding{
		tiffHuffman: fax.ModifiedHuffman, tiffHuffmanWords: fax.ModifiedHuffmanWords, tiffFax3: fax.Group3, tiffFax4: fax.Group4,
	}[t.compression]
}

func (t *tiffImage) unpack(ctx context.Context, coded []byte) (io.Reader, error) {
	if t.Int(tagFillOrder, 1) == 2 && t.compression != tiffJPEG {
		coded = bytes.Clone(coded)
		for i, b := range coded {
			coded[i] = bits.Reverse8(b)
		}
	}
	switch t.compression {
	case tiffLZW:
		if len(coded) > 1 && coded[0] == 0 && coded[1]&1 != 0 { // before TIFF 5.0, codes started with their low bit
			return oldlzw.NewReader(stream(ctx, coded), oldlzw.LSB, 8), nil
		}
		return lzw.NewReader(stream(ctx, coded), lzw.MSB, 8), nil
	case tiffDeflate, tiffOldDeflate:
		return zlib.NewReader(stream(ctx, coded))
	case tiffHuffman, tiffHuffmanWords, tiffFax3, tiffFax4:
		return fax.NewReader(coded, t.faxCoding(), t.segment.X), nil
	case tiffPackBits:
		return &packBitsReader{coded: coded}, nil
	case tiffJPEG:
		return t.unpackJPEG(ctx, coded)
	}
	return stream(ctx, coded), nil
}

func (t *tiffImage) unpackJPEG(ctx context.Context, coded []byte) (io.Reader, error) {
	file := []byte(jpegStart)
	if t.photometric == tiffRGB {
		file = appendUntransformed(file)
	}
	tables := t.Bytes(tagJPEGTables)
	_, m, err := decodeJPEG(ctx, slices.Concat(file, tables[:max(bytes.LastIndex(tables, []byte(jpegEnd)), 0)], coded))
	if err != nil {
		return nil, err
	}
	if m.Width != t.segment.X || m.Channels != t.samples {
		return nil, errors.New("a JPEG strip does not fit the picture")
	}
	return bytes.NewReader(m.Pix), nil
}

// packBitsReader undoes the run lengths of section 9 of TIFF 6.0.
type packBitsReader struct {
	coded, run []byte
	repeated   [128]byte
}

func (r *packBitsReader) Read(dst []byte) (int, error) {
	for len(r.run) == 0 {
		if len(r.coded) < 2 {
			return 0, io.EOF
		}
		switch code := int(int8(r.coded[0])); {
		case code >= 0:
			r.run = r.coded[1:min(2+code, len(r.coded))]
			r.coded = r.coded[1+len(r.run):]
		case code > -128:
			r.run = r.repeated[:1-code]
			for i := range r.run {
				r.run[i] = r.coded[1]
			}
			r.coded = r.coded[2:]
		default:
			r.coded = r.coded[1:]
		}
	}
	n := copy(dst, r.run)
	r.run = r.run[n:]
	return n, nil
}

func swapPairs(row []byte) {
	for i := 0; i+1 < len(row); i += 2 {
		row[i], row[i+1] = row[i+1], row[i]
	}
}

// accumulate adds to each sample of 8 or 16 bits the one to its left.
func accumulate(row []byte, samples, depth int) {
	if depth == 8 {
		for i := samples; i < len(row); i++ {
			row[i] += row[i-samples]
		}
		return
	}
	for i := 2 * samples; i < len(row); i += 2 {
		bigEndian.PutUint16(row[i:], bigEndian.Uint16(row[i:])+bigEndian.Uint16(row[i-2*samples:]))
	}
}

// sampleAt returns one of the samples that are packed in a row, high bit first.
func sampleAt(row []byte, index, depth int) (v int) {
	start, end := index*depth, (index+1)*depth
	for _, b := range row[start/8 : (end+7)/8] {
		v = v<<8 | int(b)
	}
	return v >> (-end & 7) & (1<<depth - 1)
}

// stretch scales a sample to the full range of 8 bits, or of 16 if it has more.
func stretch(v, depth int) uint16 {
	if depth%8 == 0 {
		return uint16(v)
	}
	from, to := 1<<depth-1, 1<<((depth+7)&^7)-1
	return uint16((v*to + from/2) / from)
}
