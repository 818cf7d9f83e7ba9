package hevc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"slices"

	"github.com/gen2brain/heic"

	"nrp-studio/app/picture/internal/heif"
)

// The package heic v0.4.5 gives no coded samples as they are. It blurs halved chroma, cuts it to 8 bits, mistakes the stride of
// narrow or deep planes, and frees its result too soon, which overwrites the first 24 bytes. This file wraps each tile in a
// HEIC file that avoids all that.

// samples gives the coded values at a pixel.
type samples func(x, y int) (luma, cb, cr int)

var errUndecodable = errors.New("its HEVC data cannot be decoded")

// Deepest returns the most bits a sample that can be read. It is 8 if the package has found a libheif of the system's,
// which it prefers unless built with the tag nodynamic.
func Deepest() int {
	if usesSystemLibrary() {
		return 8
	}
	return 16
}

func usesSystemLibrary() bool { return heic.Dynamic() == nil }

func decodeTile(tile *heif.Item, c heif.Coding) (samples, error) {
	switch {
	case usesSystemLibrary():
		return decodePlainly(tile, c)
	case c.Depth == 8:
		return decodeAsRGB(tile, c)
	}
	return decodeDeep(tile, c)
}

func decodePlainly(tile *heif.Item, c heif.Coding) (samples, error) {
	switch m := run(rewrap(tile, c.Chroma, c.Width, c.Height)).(type) {
	case *image.Gray:
		return func(x, y int) (int, int, int) { return int(m.GrayAt(x, y).Y), 0, 0 }, nil
	case *image.YCbCr:
		return func(x, y int) (int, int, int) {
			pixel := m.YCbCrAt(x, y)
			return int(pixel.Y), int(pixel.Cb), int(pixel.Cr)
		}, nil
	}
	return nil, errUndecodable
}

// decodeAsRGB claims the identity matrix, so that green is luma, and lays the tile on a canvas below a margin.
func decodeAsRGB(tile *heif.Item, c heif.Coding) (samples, error) {
	const margin, wideFields = 2, 1
	identity := heif.Colour{Primaries: 1, Transfer: 13, Matrix: heif.IdentityMatrix, FullRange: true}.Property()
	coded := rewrap(tile, heif.Chroma444, c.Width, c.Height, identity)
	layout, _ := binary.Append([]byte{0, wideFields, 9: 0}, binary.BigEndian, []int32{int32(c.Width), int32(c.Height + margin), 0, margin})
	m, ok := run(&heif.Item{
		ID: coded.ID + 1, Type: "iovl", Data: layout, References: []heif.Reference{{Type: "dimg", To: []int{coded.ID}}},
		Properties: []heif.Property{heif.SizeProperty(stride(c.Width, 4)/4, c.Height+margin), identity},
	}, coded).(*image.NRGBA)
	if !ok {
		return nil, errUndecodable
	}
	return func(x, y int) (int, int, int) {
		pixel := m.Pix[(y+margin)*m.Stride+4*x:][:3]
		return int(pixel[1]), int(pixel[2]), int(pixel[0])
	}, nil
}

// decodeDeep asks for 4:4:4, which keeps all bits. A canvas would not, so the first row comes from a second run, upside down.
func decodeDeep(tile *heif.Item, c heif.Coding) (samples, error) {
	rowBytes := stride(c.Width, 2)
	halfTurn := heif.Property{Type: "irot", Body: []byte{2}, Essential: true}
	planes := planesOf(run(rewrap(tile, heif.Chroma444, rowBytes, c.Height)))
	turned := planesOf(run(rewrap(tile, heif.Chroma444, rowBytes, c.Height, halfTurn)))
	if planes == nil || turned == nil {
		return nil, errUndecodable
	}
	for x := range c.Width {
		copy(planes[0][2*x:], turned[0][(c.Height-1)*rowBytes+2*(c.Width-1-x):][:2])
	}
	at := func(plane, x, y int) int { return int(binary.LittleEndian.Uint16(planes[plane][y*rowBytes+2*x:])) }
	across, down := c.Chroma.Steps()
	return func(x, y int) (int, int, int) {
		// libheif has interpolated chroma, with weights of 3 and 1, and wrongly along the borders. This undoes it, to within 2.
		nearX, farX := innerPair(x, across, c.Width)
		nearY, farY := innerPair(y, down, c.Height)
		coded := func(plane int) int {
			return (9*at(plane, nearX, nearY) - 3*(at(plane, farX, nearY)+at(plane, nearX, farY)) + at(plane, farX, farY) + 2) >> 2
		}
		return at(0, x, y), coded(1), coded(2)
	}, nil
}

// innerPair returns two places off the border that lie between a pixel's chroma sample and the next.
func innerPair(pixel, step, count int) (near, far int) {
	switch first := pixel &^ 1; {
	case step == 1, count < 4:
		return pixel, pixel
	case first+2 < count:
		return first + 1, first + 2
	default:
		return first, first - 1
	}
}

func planesOf(decoded image.Image) [][]byte {
	if m, ok := decoded.(*image.YCbCr); ok {
		return [][]byte{m.Y, m.Cb, m.Cr}
	}
	return nil
}

// stride is the length of a row in libheif's memory.
func stride(width, pixelBytes int) int { return (max((width+1)&^1, 64)*pixelBytes + 15) &^ 15 }

// rewrap returns a tile that declares the chroma format and the size that the package is to assume.
func rewrap(tile *heif.Item, chroma heif.Chroma, width, height int, more ...heif.Property) *heif.Item {
	const chromaField = 16
	config := bytes.Clone(tile.Property("hvcC", ""))
	config[chromaField] = config[chromaField]&^3 | byte(chroma)
	own := []heif.Property{{Type: "hvcC", Body: config, Essential: true}, heif.SizeProperty(width, height)}
	return &heif.Item{ID: 1, Type: tile.Type, Data: tile.Data, Properties: slices.Concat(own, more)}
}

// run decodes the first of the items, or returns nil. The package's errors tell no cause.
func run(items ...*heif.Item) image.Image {
	file := heif.File{Brands: []byte("heic\x00\x00\x00\x00mif1heic"), Items: items, Primary: items[0]}
	m, _ := heic.Decode(bytes.NewReader(file.Marshal()))
	return m
}
