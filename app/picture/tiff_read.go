package picture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"
	"sync/atomic"

	"nrp-studio/app/internal/bands"
	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/internal/raster"
)

// Fields of TIFF 6.0 and its supplements.
const (
	tagSubfileType    ifd.Tag = 254
	tagOldSubfileType ifd.Tag = 255
	tagWidth          ifd.Tag = 256
	tagHeight         ifd.Tag = 257
	tagBits           ifd.Tag = 258
	tagCompression    ifd.Tag = 259
	tagPhotometric    ifd.Tag = 262
	tagFillOrder      ifd.Tag = 266
	tagStripOffsets   ifd.Tag = 273
	tagSamples        ifd.Tag = 277
	tagStripRows      ifd.Tag = 278
	tagStripBytes     ifd.Tag = 279
	tagPlanar         ifd.Tag = 284
	tagFaxOptions     ifd.Tag = 292
	tagPredictor      ifd.Tag = 317
	tagPalette        ifd.Tag = 320
	tagTileWidth      ifd.Tag = 322
	tagTileHeight     ifd.Tag = 323
	tagTileOffsets    ifd.Tag = 324
	tagTileBytes      ifd.Tag = 325
	tagSubImages      ifd.Tag = 330
	tagExtraSamples   ifd.Tag = 338
	tagSampleFormat   ifd.Tag = 339
	tagJPEGTables     ifd.Tag = 347
	tagProfile        ifd.Tag = 34675
	tagDNGVersion     ifd.Tag = 50706
)

// Values of tagPhotometric.
const (
	tiffWhiteIsZero  = 0
	tiffGrey         = 1
	tiffRGB          = 2
	tiffPalette      = 3
	tiffCMYK         = 5
	tiffYCbCr        = 6
	tiffSensor       = 32803
	tiffLinearSensor = 34892
)

// Values of tagExtraSamples.
const (
	tiffPremultipliedAlpha = 1
	tiffAlpha              = 2
)

// tiffImage is the layout of a file's picture. x/image/tiff has no planes, CMYK, grey with alpha or JPEG.
type tiffImage struct {
	*ifd.Directory
	file                     []byte
	photometric, compression int
	bits                     int
	samples, planes          int         // in a pixel of one segment; segments that cover one place
	segment                  image.Point // the size of a strip or tile
	offsets, counts          []int
	alphaSample              int // its place among all samples, or 0 for none
	premultiplied            bool
	out                      *raster.Image
	garbled                  atomic.Bool // a fax has lost rows
}

func (p *Picture) readTIFF(ctx context.Context, data []byte) error {
	d, err := p.chooseTIFFPage(data)
	if err != nil {
		return err
	}
	t := &tiffImage{Directory: d, file: data, compression: d.Int(tagCompression, tiffUncompressed), bits: d.Int(tagBits, 1)}
	t.photometric = d.Int(tagPhotometric, tiffWhiteIsZero)
	if kind := t.unsupported(); kind != "" {
		return &UnsupportedError{kind}
	}
	if err := t.layOut(); err != nil {
		return err
	}
	if err := bands.Run(ctx, len(t.offsets), 1, func(i, _ int) error { return t.readSegment(ctx, i) }); err != nil {
		return err
	}
	p.Pixels, p.Profile = t.out, d.Bytes(tagProfile)
	if t.samples*t.planes > t.out.Channels {
		p.note(ChannelsLeftOut)
	}
	if t.garbled.Load() {
		p.note(FaxRowsGarbled)
	}
	switch {
	case t.photometric == tiffCMYK:
		p.setCMYK(t.out)
	case t.photometric == tiffPalette:
		p.Pixels = t.lookUpColours()
	case t.premultiplied:
		unpremultiply(t.out)
	}
	p.describeTIFF(d)
	return nil
}

func (t *tiffImage) colours() int {
	return map[int]int{tiffWhiteIsZero: 1, tiffGrey: 1, tiffPalette: 1, tiffRGB: 3, tiffYCbCr: 3, tiffCMYK: 4}[t.photometric]
}

func (t *tiffImage) unsupported() string {
	const unsigned, untyped, lab = 1, 4, 8
	switch sampleFormat := t.Int(tagSampleFormat, unsigned); {
	case sampleFormat != unsigned && sampleFormat != untyped:
		return "TIFF with signed or floating-point samples"
	case t.bits > 16, t.bits > 8 && t.photometric == tiffPalette:
		return fmt.Sprintf("%d-bit TIFF", t.bits)
	case slices.ContainsFunc(t.Ints(tagBits), func(bits int) bool { return bits != t.bits }):
		return "TIFF with channels of unequal depth"
	case t.photometric >= lab && t.photometric <= lab+2:
		return "TIFF in Lab colour"
	case t.colours() == 0:
		return fmt.Sprintf("TIFF in colour space %d", t.photometric)
	}
	return t.unsupportedCoding()
}

// layOut finds the segments and checks that they can fill the picture, which it then allocates.
func (t *tiffImage) layOut() error {
	width, height := t.Int(tagWidth, 0), t.Int(tagHeight, 0)
	if err := checkSize(width, height, maxPixels); err != nil {
		return err
	}
	t.segment = image.Pt(width, min(cmp.Or(t.Int(tagStripRows, 0), height), height))
	t.offsets, t.counts = t.Ints(tagStripOffsets), t.Ints(tagStripBytes)
	if t.Find(tagTileWidth) != nil {
		t.segment = image.Pt(t.Int(tagTileWidth, 0), t.Int(tagTileHeight, 0))
		t.offsets, t.counts = t.Ints(tagTileOffsets), t.Ints(tagTileBytes)
	}
	if err := checkSize(t.segment.X, t.segment.Y, maxPixels); err != nil {
		return err
	}
	const maxSamples = 64
	all := t.Int(tagSamples, 1)
	if all < t.colours() || all > maxSamples || t.bits < 1 {
		return fmt.Errorf("its pixels have %d samples of %d bits", all, t.bits)
	}
	if t.samples, t.planes = all, 1; t.Int(tagPlanar, 1) == 2 {
		t.samples, t.planes = 1, all
	}
	count := bands.Count(width, t.segment.X) * bands.Count(height, t.segment.Y) * t.planes
	if count == 1 && len(t.offsets) == 1 && t.counts == nil {
		t.counts = []int{len(t.file) - t.offsets[0]}
	}
	if len(t.offsets) < count || len(t.counts) < count {
		return errors.New("it lacks strips or tiles for its size")
	}
	t.offsets = t.offsets[:count]
	codedBytes := 0
	for i, offset := range t.offsets {
		if offset == 0 && t.counts[i] == 0 {
			return &UnsupportedError{"sparse TIFF"}
		}
		if offset < 0 || t.counts[i] < 0 || t.counts[i] > len(t.file)-offset {
			return errCutShort
		}
		codedBytes = min(codedBytes+t.counts[i], len(t.file))
	}
	if err := checkSize(width, height, t.capacity(codedBytes)); err != nil {
		return err
	}
	format := raster.Format{Channels: t.colours(), Depth: (t.bits + 7) &^ 7}
	extras := t.Ints(tagExtraSamples)
	if extras == nil {
		extras = []int{tiffAlpha}
	}
	i := slices.IndexFunc(extras, func(kind int) bool { return kind == tiffAlpha || kind == tiffPremultipliedAlpha })
	if i >= 0 && t.colours()+i < all {
		t.alphaSample, t.premultiplied = t.colours()+i, extras[i] == tiffPremultipliedAlpha
		format.Channels++
	}
	t.out = raster.New(width, height, format)
	return nil
}

// lookUpColours replaces indices by their colours. Alpha beside an index is kept.
func (t *tiffImage) lookUpColours() *raster.Image {
	values, peak := t.Ints(tagPalette), 1<<t.bits-1
	palette, entries := make(color.Palette, 256), len(values)/3
	for i := range palette {
		palette[i] = color.Black
	}
	shift := 8
	if len(values) > 0 && slices.Max(values) <= 0xff { // old writers store 8 bits
		shift = 0
	}
	for i := range min(entries, peak+1) {
		red, green, blue := values[i]>>shift, values[entries+i]>>shift, values[2*entries+i]>>shift
		palette[stretch(i, t.bits)] = color.NRGBA{byte(red), byte(green), byte(blue), 0xff}
	}
	indices := t.out.Convert(raster.Grey8)
	m := expandPalette(&image.Paletted{Pix: indices.Pix, Stride: indices.Stride, Rect: indices.Bounds(), Palette: palette})
	if t.out.HasAlpha() {
		m = m.Convert(raster.Format{Channels: m.Channels + 1, Depth: 8})
		for i := range m.Width * m.Height {
			m.Pix[(i+1)*m.Channels-1] = t.out.Pix[2*i+1]
		}
	}
	return m
}
