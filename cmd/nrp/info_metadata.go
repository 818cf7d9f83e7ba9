package main

import (
	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

// metadataReport is what a file keeps beside its pixels, its profile and its EXIF block.
type metadataReport struct {
	XMPBytes   int              `json:"xmp_bytes"`
	IPTCBytes  int              `json:"iptc_bytes"`
	DPI        []float64        `json:"dpi,omitempty"`         // across and down
	PixelShape float64          `json:"pixel_shape,omitempty"` // width to height, if there is no resolution
	CodePoints []int            `json:"code_points,omitempty"` // primaries and transfer
	Location   bool             `json:"location"`
	Details    []picture.Detail `json:"metadata"`

	extras codec.Extras
}

func newMetadataReport(o codec.Options) metadataReport {
	p := picture.Stored(nil, o)
	r := metadataReport{
		XMPBytes: len(o.XMP), IPTCBytes: len(o.IPTC), Location: p.Has(picture.HoldsLocation),
		Details: append([]picture.Detail{}, p.Details()...), extras: o.Extras,
	}
	if dots := o.Resolution; dots.Relative {
		r.PixelShape = dots.Y / dots.X
	} else if dots.IsSet() {
		r.DPI = []float64{dots.X, dots.Y}
	}
	if c := o.CodePoints; c.IsSet() {
		r.CodePoints = []int{int(c.Primaries), int(c.Transfer)}
	}
	return r
}

// addMetadata lists only what is there.
func (r metadataReport) addMetadata(s *sheet) {
	const longestName, longestValue = 40, 100
	for _, line := range []struct {
		label, text string
		present     bool
	}{
		{"XMP", bytesOrNone(r.XMPBytes), r.XMPBytes > 0},
		{"IPTC", bytesOrNone(r.IPTCBytes), r.IPTCBytes > 0},
		{"Resolution", picture.DescribeResolution(r.extras.Resolution), r.DPI != nil},
		{"Pixel shape", picture.DescribeResolution(r.extras.Resolution), r.PixelShape > 0},
		{"Code points", picture.DescribeCodePoints(r.extras.CodePoints), r.CodePoints != nil},
		{"Location", "the file holds one", r.Location},
	} {
		if line.present {
			s.add(line.label, "%s", line.text)
		}
	}
	for _, d := range r.Details {
		s.add(d.Source+" field", "%s: %s", picture.OneLine(d.Name, longestName), picture.OneLine(d.Value, longestValue))
	}
}
