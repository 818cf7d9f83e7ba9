package picture

import (
	"bytes"
	"slices"
	"strings"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/iptc"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
)

// Keep is how much of a picture's metadata goes into a file. The colour space and the resolution always do.
type Keep int

// The choices.
const (
	KeepAll Keep = iota
	NoLocation
	NoMetadata
)

// KeepOf returns the choice that --strip and --strip-gps make.
func KeepOf(strip, stripGPS bool) Keep {
	switch {
	case strip:
		return NoMetadata
	case stripGPS:
		return NoLocation
	}
	return KeepAll
}

// Flags undoes KeepOf.
func (k Keep) Flags() (strip, stripGPS bool) { return k == NoMetadata, k == NoLocation }

// Keeping returns the picture with the metadata that keep allows. It shares the pixels, and leaves p as it is.
func (p *Picture) Keeping(keep Keep) *Picture {
	if keep == KeepAll {
		return p
	}
	out := *p
	out.Notes = slices.DeleteFunc(slices.Clone(p.Notes), func(n Note) bool { return n == HoldsLocation })
	if keep == NoMetadata {
		out.EXIF, out.Extras = nil, codec.Extras{Resolution: p.Resolution, CodePoints: p.CodePoints}
		return &out
	}
	out.EXIF, out.XMP = exifWithoutLocation(p.EXIF), xmpWithoutLocation(p.XMP)
	if len(out.EXIF) == 0 && len(p.EXIF) > 0 || len(out.XMP) == 0 && len(p.XMP) > 0 {
		out.note(UncheckedLeftOut)
	}
	out.IPTC = iptc.Without(p.IPTC, iptcPlaces...)
	out.Texts = slices.DeleteFunc(slices.Clone(p.Texts), isPlaceText)
	return &out
}

// iptcPlaces are the content location's code and name, the city, sublocation, province, and the country's code and name.
var iptcPlaces = []iptc.Tag{0x021a, 0x021b, 0x025a, 0x025c, 0x025f, 0x0264, 0x0265}

// namesPlace reports whether an XMP property or a text of this name tells where a picture was taken.
// Makers have name spaces of their own for it, so the name alone decides.
func namesPlace(name string) bool {
	name = strings.ToLower(name[strings.LastIndexByte(name, ':')+1:])
	for _, part := range []string{"gps", "latitude", "longitude", "longtitude", "altitude", "geotag", "geolocation"} { // DJI spells it so
		if strings.Contains(name, part) {
			return true
		}
	}
	return slices.Contains([]string{
		"location", "locationcreated", "locationshown", "locationname", "sublocation", "shotlocation",
		"city", "state", "provincestate", "country", "countrycode", "countryname", "lat", "lon", "long", "earthpose",
	}, name)
}

func isPlaceText(t codec.Text) bool { return namesPlace(t.Key) }

func isPlaceProperty(x *xmp.Property) bool { return namesPlace(x.Name) }

// holdsLocation does not count the empty GPS directory that a camera without a fix writes.
func (p *Picture) holdsLocation() bool {
	for d := range iptc.Datasets(p.IPTC) {
		if slices.Contains(iptcPlaces, d.Tag) && len(d.Value) > 0 {
			return true
		}
	}
	return exifHoldsLocation(p.EXIF) || xmpHoldsLocation(p.XMP) || slices.ContainsFunc(p.Texts, isPlaceText)
}

func exifHoldsLocation(exif []byte) bool {
	const latitude, longitude, destinationLatitude, destinationLongitude, areaName ifd.Tag = 2, 4, 20, 22, 28
	d := parseEXIF(exif)
	if d == nil {
		return false
	}
	for _, gps := range []*ifd.Directory{d.Sub(ifd.GPSDirectory), d.Sub(ifd.ExifDirectory).Sub(ifd.GPSDirectory)} {
		for _, tag := range []ifd.Tag{latitude, longitude, destinationLatitude, destinationLongitude} {
			if slices.ContainsFunc(gps.Fractions(tag), func(v float64) bool { return v != 0 }) {
				return true
			}
		}
		if len(bytes.Trim(gps.Bytes(areaName), "\x00 ")) > len("UNICODE") {
			return true
		}
	}
	return len(nestedWithLocation(d)) > 0
}

// nestedWithLocation lists the fields of an EXIF block that hold XMP or IPTC of their own with a location in it.
func nestedWithLocation(d *ifd.Directory) []ifd.Tag {
	nested := Picture{Extras: codec.Extras{XMP: d.Bytes(tagXMP)}}
	nested.setIPTC(d.Bytes(tagIPTC))
	if nested.setIPTC(d.Bytes(tagPhotoshop)); nested.holdsLocation() {
		return []ifd.Tag{tagXMP, tagIPTC, tagPhotoshop}
	}
	return nil
}

func xmpHoldsLocation(packet []byte) bool {
	if len(packet) == 0 {
		return false
	}
	parsed, err := xmp.Parse(packet)
	if err != nil {
		return bytes.Contains(packet, []byte("Latitude"))
	}
	return slices.ContainsFunc(parsed.Properties, func(x *xmp.Property) bool {
		return x.Value() != "" && x.Name != "GPSVersionID" && (isPlaceProperty(x) || x.Owner != nil && isPlaceProperty(x.Owner))
	})
}

// exifWithoutLocation returns nil for a block that cannot be read, since it may hold anything.
func exifWithoutLocation(exif []byte) []byte {
	exif = bytes.Clone(exif)
	d := parseEXIF(exif)
	if d == nil {
		return nil
	}
	d.Erase(append(nestedWithLocation(d), ifd.GPSDirectory)...)
	if d = parseEXIF(exif); d == nil {
		return nil
	}
	if thumbnail := d.Thumbnail(exif); bytes.Contains(thumbnail, []byte(exifPrefix)) || bytes.Contains(thumbnail, []byte(xmpPrefix)) {
		return d.WithoutThumbnail(exif) // it has metadata of its own
	}
	return exif
}

// xmpWithoutLocation returns nil for a packet that cannot be read. Portrait modes embed a whole photo, with its own EXIF.
func xmpWithoutLocation(packet []byte) []byte {
	parsed, err := xmp.Parse(packet)
	if err != nil {
		return nil
	}
	parsed.Remove(func(x *xmp.Property) bool {
		return isPlaceProperty(x) || x.Space == "http://ns.google.com/photos/1.0/image/"
	})
	return parsed.Bytes()
}
