package picture

import (
	"bytes"
	"math"
	"strings"
	"unicode/utf8"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// Fields of TIFF and EXIF that describe a picture.
const (
	tagOrientation    ifd.Tag = 274
	tagXResolution    ifd.Tag = 282
	tagYResolution    ifd.Tag = 283
	tagResolutionUnit ifd.Tag = 296
	tagXMP            ifd.Tag = 700
	tagIPTC           ifd.Tag = 33723
	tagPhotoshop      ifd.Tag = 34377
	tagExifWidth      ifd.Tag = 40962
	tagExifHeight     ifd.Tag = 40963
)

// Values of tagResolutionUnit.
const (
	unitNone = iota + 1
	unitInch
	unitCentimetre
)

const (
	exifPrefix = "Exif\x00\x00"
	commentKey = "Comment" // PNG's name for what JPEG and GIF call so

	centimetresPerInch = 2.54
	inchesPerMetre     = 100 / centimetresPerInch
)

// Stored returns the pixels of a .nrp file with the metadata that its options hold.
func Stored(pixels *raster.Image, o codec.Options) *Picture {
	p := &Picture{Pixels: pixels, Profile: o.Profile, EXIF: o.EXIF, Extras: o.Extras}
	p.reviewMetadata()
	return p
}

// Options returns o with the picture's metadata in place of its own.
func (p *Picture) Options(o codec.Options) codec.Options {
	o.Profile, o.EXIF, o.Extras = p.Profile, p.EXIF, p.Extras
	return o
}

// reviewMetadata adds the notes that follow from what is kept.
func (p *Picture) reviewMetadata() {
	if d := parseEXIF(p.EXIF); d != nil { // a .nrp file may have its resolution there alone
		p.offerResolution(resolutionIn(d))
	}
	if isHDR(p.CodePoints) {
		p.note(HighDynamicRange)
	}
	if p.holdsLocation() {
		p.note(HoldsLocation)
	}
}

// parseEXIF returns nil for a block that cannot be read, or whose fields overlap so much that it is not worth reading.
func parseEXIF(exif []byte) *ifd.Directory {
	d, err := ifd.Parse(exif)
	if err != nil || d.ValueBytes() > 4*int64(len(exif)) {
		return nil
	}
	return d
}

// setEXIF keeps a file's EXIF block, and takes from it the resolution and the colour space that the file has not given otherwise.
func (p *Picture) setEXIF(exif []byte) {
	if exif = bytes.TrimPrefix(exif, []byte(exifPrefix)); len(exif) == 0 || p.EXIF != nil || !p.fits(exif) {
		return
	}
	p.EXIF = bytes.Clone(exif)
	if d := parseEXIF(p.EXIF); d != nil {
		p.offerResolution(resolutionIn(d))
		p.readEXIFColour(d)
	}
}

// setXMP keeps a packet, less its pointers to a gain map or a clip, which do not travel with it.
func (p *Picture) setXMP(packet []byte) {
	if packet = bytes.TrimRight(packet, "\x00"); len(packet) == 0 || p.XMP != nil || !p.fits(packet) {
		return
	}
	p.XMP = bytes.Clone(packet)
	if parsed, err := xmp.Parse(packet); err == nil && parsed.Remove(pointsBeyondPicture) {
		p.XMP = parsed.Bytes()
	}
}

func pointsBeyondPicture(x *xmp.Property) bool {
	switch x.Space {
	case gainMapSpace, "http://ns.google.com/photos/1.0/container/":
		return true
	case "http://ns.google.com/photos/1.0/camera/":
		return strings.HasPrefix(x.Name, "MotionPhoto") || strings.HasPrefix(x.Name, "MicroVideo")
	}
	return x.Space == xmpNoteSpace && x.Name == xmpExtensionName
}

// setIPTC keeps datasets, which may be wrapped among Photoshop's resources.
func (p *Picture) setIPTC(data []byte) {
	if !has(data, 0, iptc.ResourceSignature) {
		if p.IPTC == nil && p.fits(data) {
			p.IPTC = iptc.Without(data)
		}
		return
	}
	for number, body := range iptc.Resources(data) {
		switch {
		case number == iptc.DatasetsResource && !has(body, 0, iptc.ResourceSignature):
			p.setIPTC(body)
		case number == iptc.ResolutionResource && len(body) >= 12:
			const one = 1 << 16
			p.offerResolution(codec.Resolution{X: float64(bigEndian.Uint32(body)) / one, Y: float64(bigEndian.Uint32(body[8:])) / one})
		case iptc.FirstPathResource <= number && number <= iptc.LastPathResource:
			p.note(OtherDataLeftOut)
		}
	}
}

func (p *Picture) fits(metadata []byte) bool {
	if len(metadata) > maxMetadataBytes {
		p.note(MetadataTooLarge)
	}
	return len(metadata) <= maxMetadataBytes
}

func (p *Picture) addComment(comment []byte) {
	switch comment = bytes.TrimRight(comment, "\x00"); {
	case bytes.IndexByte(comment, 0) >= 0: // some cameras keep their own records there
		p.note(OtherDataLeftOut)
	case len(comment) > 0:
		p.addText(codec.Text{Key: commentKey, Value: asUTF8(comment)})
	}
}

func (p *Picture) addText(t codec.Text) {
	const mostTexts = 4096
	size := textBytes(t)
	for _, other := range p.Texts {
		size += textBytes(other)
	}
	if size > maxMetadataBytes || len(p.Texts) == mostTexts {
		p.note(MetadataTooLarge)
		return
	}
	p.Texts = append(p.Texts, t)
}

func textBytes(t codec.Text) int {
	return len(t.Key) + len(t.Language) + len(t.TranslatedKey) + len(t.Value)
}

// asUTF8 reads text of no stated encoding.
func asUTF8(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	return fromLatin1(text)
}

func fromLatin1(text []byte) string {
	var out strings.Builder
	for _, b := range text {
		out.WriteRune(rune(b))
	}
	return out.String()
}

// offerResolution takes a resolution if it says more than the one that the picture has.
func (p *Picture) offerResolution(r codec.Resolution) {
	if weightOf(r) > weightOf(p.Resolution) {
		p.Resolution = r
	}
}

func weightOf(r codec.Resolution) int {
	switch {
	case !r.IsSet(), r.Relative && r.X == r.Y:
		return 0
	case isPlaceholder(r):
		return 1
	case r.Relative:
		return 2
	}
	return 3
}

// isPlaceholder reports whether r is what programs write when they know no resolution.
func isPlaceholder(r codec.Resolution) bool {
	return !r.Relative && r.X == r.Y && (r.X == 72 || r.X == 96)
}

// isAssumed reports whether readers take a picture to have r if its file says nothing.
func isAssumed(r codec.Resolution) bool { return !r.IsSet() || r == codec.Resolution{X: 72, Y: 72} }

func resolutionIn(d *ifd.Directory) codec.Resolution {
	return inUnit(d.Fraction(tagXResolution), d.Fraction(tagYResolution), d.Int(tagResolutionUnit, unitInch))
}

func inUnit(x, y float64, unit int) codec.Resolution {
	if unit == unitCentimetre {
		return perMetre(100*x, 100*y)
	}
	return codec.Resolution{X: x, Y: y, Relative: unit != unitInch}
}

// perMetre gives back the whole number to an inch that a metric one was rounded from.
func perMetre(x, y float64) codec.Resolution {
	perInch := func(v float64) float64 {
		if whole := math.Round(v / inchesPerMetre); math.Abs(whole*inchesPerMetre-v) < 1 {
			return whole
		}
		return v / inchesPerMetre
	}
	return codec.Resolution{X: perInch(x), Y: perInch(y)}
}

// wholeNumbers returns a resolution times scale, as numbers from 1 to most. A relative one keeps only its ratio.
func wholeNumbers(r codec.Resolution, scale, most float64) (x, y uint32) {
	if r.Relative {
		if scale = 1; r.X != math.Round(r.X) || r.Y != math.Round(r.Y) || max(r.X, r.Y) > most {
			scale = math.MaxUint16 / max(r.X, r.Y)
		}
	}
	whole := func(v float64) uint32 { return uint32(min(max(math.Round(v*scale), 1), most)) }
	return whole(r.X), whole(r.Y)
}

func setResolution(d *ifd.Directory, r codec.Resolution) {
	d.SetFraction(tagXResolution, r.X)
	d.SetFraction(tagYResolution, r.Y)
	if d.Set(tagResolutionUnit, ifd.Short, unitInch); r.Relative {
		d.Set(tagResolutionUnit, ifd.Short, unitNone)
	}
}

// exifWithResolution returns the EXIF block for a file whose own header states no resolution, or only a rough one.
func (p *Picture) exifWithResolution(stated codec.Resolution) []byte {
	d, read := parseEXIF(p.EXIF), Picture{}
	if d != nil {
		read.offerResolution(resolutionIn(d))
	}
	read.offerResolution(stated)
	near := func(a, b float64) bool { return math.Abs(a-b) <= a/1000 }
	want, got := p.Resolution, read.Resolution
	switch {
	case isAssumed(want) && isAssumed(got), !want.IsSet(), near(want.X, got.X) && near(want.Y, got.Y) && want.Relative == got.Relative:
		return p.EXIF
	case d != nil:
		setResolution(d, want)
		return d.Amended(p.EXIF)
	case len(p.EXIF) > 0:
		return p.EXIF
	}
	d = &ifd.Directory{Order: bigEndian}
	setResolution(d, want)
	return d.Marshal()
}
