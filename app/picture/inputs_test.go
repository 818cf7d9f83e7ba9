package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zlib"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/internal/demux"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/colour"
	"nrp-studio/internal/raster"
)

// This file makes the inputs of the tests.

var (
	red   = color.NRGBA{200, 60, 50, 255}
	green = color.NRGBA{60, 170, 80, 255}
	blue  = color.NRGBA{50, 70, 200, 255}
	white = color.NRGBA{255, 255, 255, 255}

	// corners lists a picture's corners row by row.
	corners = [4]color.NRGBA{red, green, blue, white}

	adobeRGB = colour.Space{
		Primaries: colour.Primaries{{0.3127, 0.3290}, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}, Curve: colour.Gamma(563.0 / 256),
	}.Profile(false)
	linearGrey = colour.Space{Curve: colour.Gamma(1)}.Profile(true)
)

// quadrants returns a 67x45 picture of the four corners.
func quadrants() *raster.Image {
	m := raster.New(67, 45, raster.RGB8)
	for y := range m.Height {
		for x := range m.Width {
			c := corners[2*y/m.Height*2+2*x/m.Width]
			copy(m.Row(y)[3*x:], []byte{c.R, c.G, c.B})
		}
	}
	return m
}

func noise(width, height, channels, depth int) *raster.Image {
	m := raster.New(width, height, raster.Format{Channels: channels, Depth: depth})
	_, _ = rand.NewChaCha8([32]byte{byte(width)}).Read(m.Pix)
	return m
}

func pixels(width, channels int, samples ...byte) *raster.Image {
	m := raster.New(width, len(samples)/channels/width, raster.Format{Channels: channels, Depth: 8})
	copy(m.Pix, samples)
	return m
}

func encoded(t testing.TB, p *Picture, f Format) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, Encode(t.Context(), &file, p, f))
	return file.Bytes()
}

func decoded(t testing.TB, file []byte) *Picture {
	t.Helper()
	before := bytes.Clone(file)
	p, err := Decode(t.Context(), file)
	require.NoError(t, err)
	require.Equal(t, before, file, "the file's bytes changed")
	return p
}

func assertPixels(t *testing.T, want, got *raster.Image) {
	t.Helper()
	assert.Equal(t, want.Clone(), got.Clone())
}

func assertShows(t *testing.T, p *Picture, x, y int, want color.NRGBA, tolerance float64) {
	t.Helper()
	got := NewDisplay(p.Profile).Pixel(p.Pixels, x, y)
	assert.InDeltaSlice(t, []byte{want.R, want.G, want.B, want.A}, []byte{got.R, got.G, got.B, got.A}, tolerance, "%v at %d,%d", got, x, y)
}

func assertCorners(t *testing.T, p *Picture, want [4]color.NRGBA) {
	t.Helper()
	for i, c := range want {
		assertShows(t, p, i%2*(p.Pixels.Width-1), i/2*(p.Pixels.Height-1), c, 6)
	}
}

const tagMake ifd.Tag = 271

func exifWith(order ifd.Order, o orientation) []byte {
	sub := &ifd.Directory{Order: order}
	sub.Set(tagExifWidth, ifd.Long, 67)
	d := &ifd.Directory{Order: order, Entries: []ifd.Entry{
		{Tag: tagMake, Type: 2, Value: []byte("Camera\x00")}, {Tag: ifd.ExifDirectory, Type: ifd.Long, Value: make([]byte, 4), Sub: sub},
	}}
	d.Set(tagOrientation, ifd.Short, int(o))
	return d.Marshal()
}

func zipped(data []byte) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

// pngOf builds a file from filtered rows. layout is the depth, the colour type and the interlace method; chunks are types and bodies.
func pngOf(width, height uint32, layout [3]byte, rows string, chunks ...string) []byte {
	header := append(bigEndian.AppendUint32(bigEndian.AppendUint32(nil, width), height), layout[0], layout[1], 0, 0, layout[2])
	file := demux.AppendPNGChunk([]byte(demux.PNGSignature), "IHDR", header)
	for chunk := range slices.Chunk(chunks, 2) {
		file = demux.AppendPNGChunk(file, chunk[0], []byte(chunk[1]))
	}
	return append(demux.AppendPNGChunk(file, "IDAT", zipped([]byte(rows))), demux.PNGEnd...)
}

// bmpOf builds a file with a header of 40 bytes, followed by a palette or masks.
func bmpOf(width, height int32, bits uint16, compression uint32, table, rows string) []byte {
	const end = bmpFileHeaderBytes + bmpInfoBytes
	h := bmpHeader{
		Signature: [2]byte{'B', 'M'}, PixelOffset: uint32(end + len(table)), HeaderBytes: bmpInfoBytes, Width: width, Height: height,
		Planes: 1, Bits: bits, Compression: compression, PixelBytes: uint32(len(rows)), PaletteSize: uint32(len(table) / 4),
	}
	return append(h.marshal()[:end], table+rows...)
}

type fields map[ifd.Tag][]int

// tiffOf builds a little-endian file of strips, or of tiles if the fields give their size.
func tiffOf(width, height int, values fields, extra []ifd.Entry, segments ...string) []byte {
	d := &ifd.Directory{Order: littleEndian, Entries: extra}
	d.Set(tagWidth, ifd.Long, width)
	d.Set(tagHeight, ifd.Long, height)
	for tag, v := range values {
		d.Set(tag, ifd.Short, v...)
	}
	offsetTag, countTag := tagStripOffsets, tagStripBytes
	if values[tagTileWidth] != nil {
		offsetTag, countTag = tagTileOffsets, tagTileBytes
	}
	offsets, counts := make([]int, len(segments)), make([]int, len(segments))
	d.Set(offsetTag, ifd.Long, offsets...)
	d.Set(countTag, ifd.Long, counts...)
	var data []byte
	for i, segment := range segments {
		offsets[i], counts[i], data = len(d.Marshal())+len(data), len(segment), append(data, segment...)
	}
	d.Set(offsetTag, ifd.Long, offsets...)
	d.Set(countTag, ifd.Long, counts...)
	return append(d.Marshal(), data...)
}

// gifOf builds a 3x2 animation whose first frame covers two pixels, one of them clear.
func gifOf(t testing.TB) []byte {
	frame := image.NewPaletted(image.Rect(1, 1, 3, 2), color.Palette{red, color.NRGBA{}})
	frame.Pix[1] = 1
	var file bytes.Buffer
	animation := &gif.GIF{Image: []*image.Paletted{frame, frame}, Delay: []int{1, 1}, Config: image.Config{Width: 3, Height: 2}}
	require.NoError(t, gif.EncodeAll(&file, animation))
	return file.Bytes()
}

// flatCMYKJPEG builds an 8x8 file whose four channels each hold 128 + 100 * sign.
func flatCMYKJPEG(adobe bool, signs [4]int) []byte {
	file := []byte(jpegStart)
	if adobe {
		file = appendUntransformed(file)
	}
	file = appendJPEGSegment(file, 0xdb, []byte{0}, bytes.Repeat([]byte{200}, 64))
	file = appendJPEGSegment(file, 0xc0, []byte("\x08\x00\x08\x00\x08\x04\x01\x11\x00\x02\x11\x00\x03\x11\x00\x04\x11\x00"))
	// One code each: four bits for a mean of three bits, and one for the end of a block. So a block is one byte.
	file = appendJPEGSegment(file, 0xc4, []byte{0x00, 0, 0, 0, 1}, make([]byte, 12), []byte{3, 0x10, 1}, make([]byte, 16))
	file = appendJPEGSegment(file, 0xda, []byte("\x04\x01\x00\x02\x00\x03\x00\x04\x00\x00\x3f\x00"))
	for _, sign := range signs {
		file = append(file, map[int]byte{1: 4 << 1, -1: 3 << 1}[sign])
	}
	return append(file, jpegEnd...)
}

// tableProfile builds a profile that is one lookup table of two points a side. lab gives a corner's colour in 8 bits.
func tableProfile(space string, inputs int, lab func(corner int) [3]byte) []byte {
	ramp := make([]byte, 256)
	for i := range ramp {
		ramp[i] = byte(i)
	}
	identity := [9]uint32{0: 1 << 16, 4: 1 << 16, 8: 1 << 16}
	table, _ := binary.Append(append([]byte("mft1\x00\x00\x00\x00"), byte(inputs), 3, 2, 0), bigEndian, identity)
	table = append(table, bytes.Repeat(ramp, inputs)...)
	for corner := range 1 << inputs {
		c := lab(corner)
		table = append(table, c[:]...)
	}
	table = append(table, bytes.Repeat(ramp, 3)...)
	profile := bytes.Clone(adobeRGB[:128])
	copy(profile[12:], "prtr"+space+"Lab ")
	profile = bigEndian.AppendUint32(append(profile, "\x00\x00\x00\x01A2B0\x00\x00\x00\x90"...), uint32(len(table)))
	return append(profile, table...)
}
