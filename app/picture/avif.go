package picture

import (
	"bytes"
	"context"
	"slices"

	"nrp-studio/app/internal/wasmavif"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/internal/raster"
)

// decodeAV1 hands libavif a file of one picture or grid. It gets no alpha, by which it would multiply the colours.
func (r heifReader) decodeAV1(ctx context.Context, item *heif.Item, m heif.Mosaic) (*raster.Image, error) {
	const longestSide = 32768
	c := m.Coding
	format := raster.Format{Channels: 3, Depth: (c.Depth + 7) &^ 7}
	switch matrix := c.Colour.Matrix; {
	case max(m.Size.X, m.Size.Y) > longestSide:
		return nil, r.unsupported("a side of more than %d pixels", longestSide)
	case c.Chroma == heif.Monochrome:
		format.Channels, c.Colour.Matrix = 1, bt601Matrix
	case matrix == heif.IdentityMatrix && c.Chroma != heif.Chroma444, matrix == heif.YCgCoMatrix && !c.Colour.FullRange,
		matrix == 3, matrix > 9 && matrix != 12:
		return nil, r.unsupportedMatrix(matrix)
	}
	file := heif.File{Brands: []byte("avif\x00\x00\x00\x00avifmif1miaf")}
	var ids []int
	for i, tile := range m.Tiles {
		ids = append(ids, i+1)
		file.Items = append(file.Items, &heif.Item{ID: i + 1, Type: tile.Type, Data: tile.Data, Properties: av1Properties(tile)})
	}
	if item.Type == "grid" {
		file.Items = append(file.Items, &heif.Item{
			ID: len(ids) + 1, Type: item.Type, Data: item.Data, References: []heif.Reference{{Type: "dimg", To: ids}},
			Properties: []heif.Property{heif.SizeProperty(m.Size.X, m.Size.Y)},
		})
	}
	file.Primary = file.Items[len(file.Items)-1]
	file.Primary.Properties = append(file.Primary.Properties, c.Colour.Property())
	return wasmavif.Decode(ctx, file.Marshal(), format)
}

// av1Properties returns what decoding needs. They claim more than 8 bits, since libavif would leave 8 to an old libyuv,
// which repeats chroma and rounds the matrices coarsely. The true depth comes from the coded data.
func av1Properties(tile *heif.Item) (needed []heif.Property) {
	const highDepth = 0x40
	for _, p := range tile.Properties {
		if p.Type == "av1C" && len(p.Body) > 2 {
			p.Body = bytes.Clone(p.Body)
			p.Body[2] |= highDepth
		}
		if slices.Contains([]string{"av1C", "ispe", "a1op", "a1lx", "lsel"}, p.Type) {
			needed = append(needed, p)
		}
	}
	return needed
}
