package picture

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
)

// Detail is a field of metadata, for people to read. Its name and value come from a file, so they may hold any character.
type Detail struct {
	Source string `json:"source"` // "EXIF", "XMP", "IPTC" or TextSource
	Name   string `json:"name"`
	Value  string `json:"value"`
}

// TextSource is the Source of a PNG text or a comment.
const TextSource = "Text"

// Details lists the picture's texts, and the fields of its EXIF, XMP and IPTC that read as text.
func (p *Picture) Details() (details []Detail) {
	add := func(source, name, value string) {
		if value = strings.Trim(value, "\x00 "); value != "" {
			details = append(details, Detail{source, name, value})
		}
	}
	if d := parseEXIF(p.EXIF); d != nil {
		for _, field := range exifFields(d) {
			add("EXIF", field[0], field[1])
		}
	}
	if parsed, err := xmp.Parse(p.XMP); err == nil {
		for _, x := range parsed.Properties {
			add("XMP", x.Prefix+":"+x.Name, strings.Join(x.Values, ", "))
		}
	}
	for d := range iptc.Datasets(p.IPTC) {
		if name := iptcNames[d.Tag]; name != "" {
			add("IPTC", name, asUTF8(d.Value))
		}
	}
	for _, t := range p.Texts {
		add(TextSource, t.Key, t.Value)
	}
	return details
}

// The names are those of the standards.
var (
	exifNames = map[ifd.Tag]string{
		269: "DocumentName", 270: "ImageDescription", 271: "Make", 272: "Model", 285: "PageName", 305: "Software", 306: "DateTime",
		315: "Artist", 33432: "Copyright", 33434: "ExposureTime", 33437: "FNumber", 34855: "ISO", 36867: "DateTimeOriginal",
		37386: "FocalLength", 42032: "CameraOwnerName", 42033: "BodySerialNumber", 42036: "LensModel",
	}
	iptcNames = map[iptc.Tag]string{
		0x0205: "ObjectName", 0x0219: "Keywords", 0x021b: "ContentLocationName", 0x0228: "SpecialInstructions", 0x0237: "DateCreated",
		0x0250: "By-line", 0x025a: "City", 0x025c: "Sub-location", 0x025f: "Province-State", 0x0265: "Country", 0x0269: "Headline",
		0x026e: "Credit", 0x0273: "Source", 0x0274: "CopyrightNotice", 0x0276: "Contact", 0x0278: "Caption-Abstract",
	}
)

// exifFields returns names and values.
func exifFields(first *ifd.Directory) (fields [][2]string) {
	for _, d := range []*ifd.Directory{first, first.Sub(ifd.ExifDirectory)} {
		for _, e := range d.Entries {
			switch name := exifNames[e.Tag]; {
			case name == "":
			case e.Type == ifd.ASCII:
				fields = append(fields, [2]string{name, asUTF8(bytes.ReplaceAll(e.Value, []byte{0}, []byte{' '}))})
			case d.Fraction(e.Tag) > 0:
				fields = append(fields, [2]string{name, strconv.FormatFloat(d.Fraction(e.Tag), 'f', -1, 32)})
			}
		}
	}
	gps := first.Sub(ifd.GPSDirectory)
	for i, name := range []string{"GPSLatitude", "GPSLongitude"} { // each follows its hemisphere
		if parts := gps.Fractions(ifd.Tag(2*i + 2)); len(parts) == 3 {
			fields = append(fields, [2]string{name, fmt.Sprintf("%.5f %s", parts[0]+parts[1]/60+parts[2]/3600, gps.Bytes(ifd.Tag(2*i+1)))})
		}
	}
	return fields
}

// OneLine returns a detail's name or value on one line, cut to at most this many characters.
func OneLine(text string, characters int) string {
	line := []rune(strings.Join(strings.Fields(text[:min(len(text), 16*characters)]), " "))
	if len(line) > characters {
		return string(line[:characters-1]) + "…"
	}
	return string(line)
}

// DescribeResolution returns a text such as "204 x 98 dpi", or "2:1" for the width and height of a pixel alone.
func DescribeResolution(r codec.Resolution) string {
	switch {
	case r.Relative:
		return fmt.Sprintf("%.4g:1", r.Y/r.X)
	case r.X == r.Y:
		return fmt.Sprintf("%.6g dpi", r.X)
	}
	return fmt.Sprintf("%.6g x %.6g dpi", r.X, r.Y)
}

// DescribeCodePoints returns a text such as "BT.2020, PQ (9, 16)".
func DescribeCodePoints(c codec.CodePoints) string {
	primaries := map[uint8]string{1: "BT.709", 5: "BT.601", 6: "BT.601", 9: "BT.2020", 11: "DCI-P3", 12: "Display P3"}[c.Primaries]
	transfer := map[uint8]string{1: "BT.709", 6: "BT.601", 8: "linear", 13: "sRGB", 16: "PQ", 18: "HLG"}[c.Transfer]
	return fmt.Sprintf("%s, %s (%d, %d)", cmp.Or(primaries, "?"), cmp.Or(transfer, "?"), c.Primaries, c.Transfer)
}
