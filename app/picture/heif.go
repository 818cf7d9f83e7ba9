package picture

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/app/picture/internal/hevc"
	"nrp-studio/internal/raster"
)

const (
	maxHEIFPixels   = 1 << 27 // the decoders have 4 GiB of address space
	mostDerivations = 4       // of one picture from another
)

// heifReader puts together the picture of an AVIF or HEIC file. The libraries get only its coded tiles.
type heifReader struct {
	*heif.File
	format    Format
	fileBytes int
}

func (p *Picture) readHEIF(ctx context.Context, data []byte) error {
	f, err := heif.Parse(data)
	if errors.Is(err, heif.ErrCompact) {
		return &UnsupportedError{string(p.Format) + " with a compact header (mini)"}
	} else if err != nil {
		return err
	}
	r := heifReader{f, p.Format, len(data)}
	if f.Primary == nil {
		return r.unsupported("frames but no still picture")
	}
	if p.Pixels, err = r.picture(ctx, f.Primary, mostDerivations); err != nil {
		return err
	}
	p.Frames = max(1, f.Frames)
	p.describeHEIF(f)
	return nil
}

func (r heifReader) unsupported(what string, values ...any) error {
	return &UnsupportedError{string(r.format) + " with " + fmt.Sprintf(what, values...)}
}

// picture returns an item's pixels, cropped and with their alpha, but not yet turned.
func (r heifReader) picture(ctx context.Context, item *heif.Item, derivations int) (*raster.Image, error) {
	m, err := r.colours(ctx, item, derivations)
	if err != nil {
		return nil, err
	}
	mask := r.alphaOf(item)
	if mask == nil || m.HasAlpha() {
		return cropHEIF(m, item), nil
	}
	alpha, err := r.colours(ctx, mask, derivations)
	if err != nil {
		return nil, err
	}
	if alpha.Bounds() == m.Bounds() {
		mask = item
	}
	m = withAlpha(cropHEIF(m, item), cropHEIF(alpha, mask))
	if m.HasAlpha() && item.Targets("prem") != nil {
		unpremultiply(m)
	}
	return m, nil
}

func (r heifReader) colours(ctx context.Context, item *heif.Item, derivations int) (*raster.Image, error) {
	if err := r.checkReadable(item); err != nil {
		return nil, err
	}
	if item.Type == "iden" || item.Type == "tmap" { // another picture as it is, or before its gain map
		sources := r.Sources(item)
		if len(sources) == 0 || derivations == 0 {
			return nil, errors.New("a derived picture has no source")
		}
		m, err := r.picture(ctx, sources[0], derivations-1)
		if err != nil {
			return nil, err
		}
		return turnedCopy(m, heifOrientation(sources[0].Properties)), nil
	}
	m, err := r.mosaic(item)
	switch colour := m.Coding.Colour; {
	case err != nil:
		return nil, err
	case m.Tiles[0].Type == "av01":
		return r.decodeAV1(ctx, item, m)
	case m.Coding.Depth == 0:
		return nil, r.unsupported("channels of unequal depth")
	case m.Coding.Depth > hevc.Deepest():
		return nil, r.unsupported("%d bits a sample", m.Coding.Depth)
	case m.Coding.Chroma != heif.Monochrome && !hevc.Converts(colour.Matrix):
		return nil, r.unsupportedMatrix(colour.Matrix)
	}
	return hevc.Decode(ctx, m)
}

func (r heifReader) unsupportedMatrix(matrix byte) error {
	names := map[byte]string{
		heif.IdentityMatrix: "subsampled RGB", heif.YCgCoMatrix: "YCgCo in narrow range", 10: "BT.2020 of constant luminance",
		11: "SMPTE 2085", 13: "constant luminance", 14: "ICtCp", 15: "IPT-C2", 16: "YCgCo-Re", 17: "YCgCo-Ro",
	}
	if name := names[matrix]; name != "" {
		return r.unsupported("colour matrix %d (%s)", matrix, name)
	}
	return r.unsupported("colour matrix %d", matrix)
}

// checkReadable names what a sound item may have that we cannot read.
func (r heifReader) checkReadable(item *heif.Item) error {
	names := map[string]string{
		"iovl": "overlaid pictures", "sato": "a sample transform", "jpeg": "JPEG coding", "j2k1": "JPEG 2000 coding", "avc1": "H.264 coding",
		"vvc1": "H.266 coding", "unci": "uncompressed samples", "lhv1": "layered HEVC coding",
	}
	switch {
	case item.Unreachable:
		return r.unsupported("its picture encrypted or stored elsewhere")
	case names[item.Type] != "":
		return r.unsupported("%s", names[item.Type])
	case !slices.Contains(strings.Fields("av01 hvc1 grid iden tmap"), item.Type):
		return r.unsupported("a picture of type %q", item.Type)
	}
	known := strings.Fields("av1C hvcC ispe pixi colr pasp clap irot imir auxC a1op a1lx lsel clli mdcv cclv amve reve ndwt rloc")
	for _, property := range item.Properties {
		if property.Essential && !slices.Contains(known, property.Type) {
			return r.unsupported("the essential property %q", property.Type)
		}
	}
	return nil
}

// mosaic finds the tiles of a grid, or takes a coded picture for its one tile, and checks their sizes before anything is allocated.
func (r heifReader) mosaic(item *heif.Item) (m heif.Mosaic, err error) {
	m.Tiles, m.Columns = []*heif.Item{item}, 1
	m.Size.X, m.Size.Y = item.Size()
	rows := 1
	if item.Type == "grid" {
		if m.Columns, rows, m.Size = item.Grid(); len(r.Sources(item)) != m.Columns*rows {
			return m, errors.New("its grid lacks tiles")
		}
		m.Tiles = r.Sources(item)
	}
	for i, tile := range m.Tiles {
		if err := r.checkReadable(tile); err != nil {
			return m, err
		}
		coding, ok := tile.Coding()
		switch {
		case tile.Type != "av01" && tile.Type != "hvc1":
			return m, r.unsupported("a grid of derived pictures")
		case !ok:
			return m, errors.New("a coded picture has no header")
		case i > 0 && (coding != m.Coding || tile.Type != m.Tiles[0].Type):
			return m, r.unsupported("tiles that are coded differently")
		}
		m.Coding = coding
	}
	for _, stating := range []*heif.Item{m.Tiles[0], item} {
		if colour, stated := stating.Colour(); stated {
			m.Coding.Colour = colour
		}
	}
	coded := image.Pt(m.Columns*m.Coding.Width, rows*m.Coding.Height)
	if item.Type == "hvc1" && (m.Size == image.Point{} || item.Property("clap", "") != nil) {
		m.Size = coded // to which old writers refer the aperture
	}
	return m, r.checkSizes(m, coded)
}

func (r heifReader) checkSizes(m heif.Mosaic, coded image.Point) error {
	for _, size := range []image.Point{m.Size, coded} {
		if err := checkSize(size.X, size.Y, plainCapacity(r.fileBytes)); err != nil {
			return err
		}
	}
	stored := 0
	for _, tile := range m.Tiles {
		stored += len(tile.Data)
	}
	// libavif enlarges a picture to its declared size, as layered files need.
	const mostEnlargement = 8
	if m.Tiles[0].Type == "av01" {
		coded = coded.Mul(mostEnlargement)
	}
	switch {
	case stored > r.fileBytes+m.Size.X*m.Size.Y:
		return errors.New("its tiles overlap")
	case m.Size.X > coded.X || m.Size.Y > coded.Y:
		return fmt.Errorf("its tiles cannot fill %dx%d pixels", m.Size.X, m.Size.Y)
	case m.Size.X*m.Size.Y > maxHEIFPixels:
		return &UnsupportedError{string(r.format) + " of more than 134 megapixels"}
	}
	return nil
}

// alphaOf returns the item that holds a picture's alpha, or nil. If a grid's tiles each have their own, it makes a grid of those.
func (r heifReader) alphaOf(item *heif.Item) *heif.Item {
	masks := map[int]*heif.Item{}
	for _, other := range r.Items {
		if isAlpha(other) {
			for _, id := range other.Targets("auxl") {
				masks[id] = other
			}
		}
	}
	if masks[item.ID] != nil || item.Type != "grid" {
		return masks[item.ID]
	}
	var tiles []int
	for _, id := range item.Targets("dimg") {
		if masks[id] == nil {
			return nil
		}
		tiles = append(tiles, masks[id].ID)
	}
	return &heif.Item{Type: "grid", Data: item.Data, References: []heif.Reference{{Type: "dimg", To: tiles}}}
}

func isAlpha(item *heif.Item) bool {
	role := string(item.Property("auxC", ""))
	return strings.Contains(role, "auxiliary:alpha") || strings.Contains(role, "auxid:1")
}

// withAlpha joins the first channel of alpha to m, unless it is opaque. It may have another size and depth.
func withAlpha(m, alpha *raster.Image) *raster.Image {
	alpha = alpha.Convert(raster.Format{Channels: 1, Depth: m.Depth})
	if !slices.ContainsFunc(alpha.Pix, func(b byte) bool { return b != 0xff }) {
		return m
	}
	out := m.Convert(raster.Format{Channels: m.Channels + 1, Depth: m.Depth})
	bands.Rows(m.Height, func(y int) {
		for x := range m.Width {
			out.SetSample(x, y, m.Channels, alpha.Sample(x*alpha.Width/m.Width, y*alpha.Height/m.Height, 0))
		}
	})
	return out
}

// cropHEIF applies an item's clean aperture: fractions for the width, the height and the offset of the centre.
func cropHEIF(m *raster.Image, item *heif.Item) *raster.Image {
	place := slices.IndexFunc(item.Properties, func(p heif.Property) bool { return p.Type == "clap" && len(p.Body) == 32 })
	if place < 0 {
		return m
	}
	aperture, turned := item.Properties[place].Body, heifOrientation(item.Properties[:place])
	value := func(i int) float64 {
		return float64(int32(bigEndian.Uint32(aperture[8*i:]))) / float64(max(1, bigEndian.Uint32(aperture[8*i+4:])))
	}
	size := turned.Size(m.Bounds().Size())
	corner := image.Pt(int(math.Round(value(2)+(float64(size.X)-value(0))/2)), int(math.Round(value(3)+(float64(size.Y)-value(1))/2)))
	r := image.Rectangle{corner, corner.Add(image.Pt(int(value(0)), int(value(1))))}
	if r.Empty() || !r.In(image.Rectangle{Max: size}) {
		return m
	}
	return m.View(turned.Inverse().Rect(r, size)).Clone()
}
