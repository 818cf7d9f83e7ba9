package picture

import (
	"bytes"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// reshaping is a turn or a change of size, which the fields that measure a picture have to follow.
type reshaping struct {
	turn     orientation
	from, to image.Point
}

// resized returns the picture with pixels of another size, and with its metadata brought into line:
// it prints as large as before, and has no thumbnail. p stays as it is.
func (p *Picture) resized(pixels *raster.Image) *Picture {
	out := *p
	out.Pixels = pixels
	if r := (reshaping{upright, p.Pixels.Bounds().Size(), pixels.Bounds().Size()}); r.from != r.to {
		out.follow(r)
	}
	return &out
}

// follow replaces the metadata that r outdates.
func (p *Picture) follow(r reshaping) {
	p.Resolution, p.EXIF, p.XMP = r.resolution(p.Resolution), r.exif(p.EXIF), r.xmp(p.XMP)
	p.Texts = slices.DeleteFunc(slices.Clone(p.Texts), func(t codec.Text) bool { // ImageMagick's copies of EXIF fields
		name, copied := strings.CutPrefix(t.Key, "exif:")
		return copied && slices.ContainsFunc([]string{"thumbnail:", "Orientation", "Dimension", "Resolution", "ImageWidth", "ImageLength"},
			func(part string) bool { return strings.Contains(name, part) })
	})
}

// sides returns two measures along the old axes in the order of the new.
func (r reshaping) sides(x, y float64) (float64, float64) {
	if r.turn.SwapsSides() {
		return y, x
	}
	return x, y
}

// scaled is sides for measures that grow with the number of pixels.
func (r reshaping) scaled(x, y float64) (float64, float64) {
	scale := float64(r.to.X+r.to.Y) / float64(r.from.X+r.from.Y) // one for both, so that square pixels stay square
	return r.sides(x*scale, y*scale)
}

// place moves a point that is given in shares of the width and the height.
func (r reshaping) place(x, y float64) (float64, float64) {
	if r.turn.MirrorsRows() {
		x = 1 - x
	}
	if r.turn.MirrorsColumns() {
		y = 1 - y
	}
	return r.sides(x, y)
}

func (r reshaping) resolution(old codec.Resolution) codec.Resolution {
	if old.Relative || isPlaceholder(old) {
		old.X, old.Y = r.sides(old.X, old.Y)
	} else {
		old.X, old.Y = r.scaled(old.X, old.Y)
	}
	return old
}

func (r reshaping) exif(block []byte) []byte {
	const (
		subjectArea, subjectLocation ifd.Tag = 37396, 41492
		focalPlaneX, focalPlaneY     ifd.Tag = 41486, 41487
	)
	block = bytes.Clone(block)
	d := parseEXIF(block)
	if d == nil {
		return block
	}
	d.Overwrite(tagWidth, r.to.X)
	d.Overwrite(tagHeight, r.to.Y)
	resolution := r.resolution(codec.Resolution{
		X: d.Fraction(tagXResolution), Y: d.Fraction(tagYResolution), Relative: d.Int(tagResolutionUnit, unitInch) == unitNone,
	})
	d.OverwriteFraction(tagXResolution, resolution.X)
	d.OverwriteFraction(tagYResolution, resolution.Y)
	exif := d.Sub(ifd.ExifDirectory)
	exif.Overwrite(tagExifWidth, r.to.X)
	exif.Overwrite(tagExifHeight, r.to.Y)
	x, y := r.scaled(exif.Fraction(focalPlaneX), exif.Fraction(focalPlaneY))
	exif.OverwriteFraction(focalPlaneX, x)
	exif.OverwriteFraction(focalPlaneY, y)
	for _, tag := range []ifd.Tag{subjectArea, subjectLocation} {
		exif.Overwrite(tag, r.area(exif.Ints(tag))...)
	}
	return d.WithoutThumbnail(block)
}

// area moves a centre in pixels, which a diameter, or a width and a height, may follow.
func (r reshaping) area(old []int) []int {
	if len(old) < 2 || len(old) > 4 {
		return nil
	}
	x, y := r.place(float64(old[0])/float64(r.from.X), float64(old[1])/float64(r.from.Y))
	width, height := r.scaled(float64(old[min(2, len(old)-1)]), float64(old[len(old)-1]))
	whole := func(v float64) int { return int(max(math.Round(v), 0)) }
	return []int{whole(x * float64(r.to.X)), whole(y * float64(r.to.Y)), whole(width), whole(height)}[:len(old)]
}

const (
	tiffSpace = "http://ns.adobe.com/tiff/1.0/"
	exifSpace = "http://ns.adobe.com/exif/1.0/"
	areaSpace = "http://ns.adobe.com/xmp/sType/Area#"
)

func (r reshaping) xmp(packet []byte) []byte {
	parsed, err := xmp.Parse(packet)
	if err != nil {
		return packet
	}
	type field struct {
		owner *xmp.Property
		name  string
	}
	fields := map[field]*xmp.Property{}
	for _, x := range parsed.Properties {
		fields[field{x.Owner, x.Space + x.Name}] = x
	}
	// pair changes a measure across together with its partner.
	pair := func(x *xmp.Property, partner string, change func(x, y float64) (float64, float64), format func(float64) string) {
		if y := fields[field{x.Owner, x.Space + partner}]; y != nil {
			across, down := change(xmpNumber(x.Value()), xmpNumber(y.Value()))
			parsed.Set(x, format(across))
			parsed.Set(y, format(down))
		}
	}
	for _, x := range parsed.Properties {
		switch name := x.Space + x.Name; {
		case name == tiffSpace+"Orientation" && r.turn != upright:
			parsed.Set(x, "1")
		case name == tiffSpace+"ImageWidth", name == exifSpace+"PixelXDimension":
			parsed.Set(x, strconv.Itoa(r.to.X))
		case name == tiffSpace+"ImageLength", name == exifSpace+"PixelYDimension":
			parsed.Set(x, strconv.Itoa(r.to.Y))
		case name == tiffSpace+"XResolution":
			pair(x, "YResolution", func(x, y float64) (float64, float64) {
				resolution := r.resolution(codec.Resolution{X: x, Y: y})
				return resolution.X, resolution.Y
			}, xmpFraction)
		case name == exifSpace+"FocalPlaneXResolution":
			pair(x, "FocalPlaneYResolution", r.scaled, xmpFraction)
		case name == areaSpace+"x": // the regions of faces
			pair(x, "y", r.place, xmpDecimal)
		case name == areaSpace+"w":
			pair(x, "h", r.sides, xmpDecimal)
		case x.Name == "w" && x.Owner != nil && x.Owner.Name == "AppliedToDimensions":
			pair(x, "h", func(_, _ float64) (float64, float64) { return float64(r.to.X), float64(r.to.Y) }, xmpDecimal)
		case x.Space == "http://ns.google.com/photos/1.0/panorama/" && strings.HasSuffix(x.Name, "Pixels"):
			scaled, _ := r.scaled(xmpNumber(x.Value()), xmpNumber(x.Value()))
			parsed.Set(x, xmpDecimal(math.Round(scaled)))
		}
	}
	parsed.Remove(func(x *xmp.Property) bool { return x.Space == "http://ns.adobe.com/xap/1.0/" && x.Name == "Thumbnails" })
	return parsed.Bytes()
}

// xmpNumber reads a decimal or a fraction; anything else is 0.
func xmpNumber(text string) float64 {
	over, under, _ := strings.Cut(text, "/")
	value, _ := strconv.ParseFloat(over, 64)
	if divisor, _ := strconv.ParseFloat(under, 64); divisor != 0 {
		return value / divisor
	}
	return value
}

func xmpDecimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 32) }

func xmpFraction(v float64) string { return strconv.FormatFloat(1000*v, 'f', 0, 64) + "/1000" }
