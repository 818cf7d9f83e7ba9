package picture

import (
	"errors"
	"slices"
	"strings"

	"nrp-studio/app/picture/internal/heif"
	"nrp-studio/codec"
)

const xmpMediaType = "application/rdf+xml"

// describeHEIF takes the colour space and the metadata of an AVIF or HEIC file, and stands the pixels upright.
func (p *Picture) describeHEIF(f *heif.File) {
	p.readHEIFColour(f)
	for _, item := range f.Items {
		switch described := item.Targets("cdsc"); {
		case len(described) > 0 && !slices.Contains(described, f.Primary.ID):
		case item.Type == "Exif" && len(item.Data) > 4:
			p.setEXIF(item.Data[min(4+int64(bigEndian.Uint32(item.Data)), int64(len(item.Data))):]) // after the offset of its header
		case item.Type == "mime" && item.MediaType == xmpMediaType:
			p.setXMP(item.Data)
		case item.Type == "mime", item.Type == "uri ":
			p.note(OtherDataLeftOut)
		}
	}
	if shape := f.Primary.Property("pasp", ""); len(shape) == 8 { // the width and the height of a pixel
		p.offerResolution(codec.Resolution{X: float64(bigEndian.Uint32(shape[4:])), Y: float64(bigEndian.Uint32(shape)), Relative: true})
	}
	p.nameHEIFItems(f)
	p.turn(heifOrientation(f.Primary.Properties))
}

func (p *Picture) readHEIFColour(f *heif.File) {
	// A grid may leave the colour space to its tiles, and they to their coded data.
	lineage := []*heif.Item{f.Primary}
	for sources := f.Sources(f.Primary); len(sources) > 0 && len(lineage) <= mostDerivations; sources = f.Sources(sources[0]) {
		lineage = append(lineage, sources[0])
	}
	property := func(kind string) []byte {
		for _, item := range lineage {
			if body := item.Property("colr", kind); body != nil {
				return body
			}
		}
		return nil
	}
	if p.Profile = property("prof"); p.Profile == nil {
		p.Profile = property("rICC")
	}
	codes := unspecifiedCodePoints
	if nclx := property("nclx"); len(nclx) >= 4 {
		codes = codec.CodePoints{Primaries: nclx[1], Transfer: nclx[3]}
	} else if coding, ok := lineage[len(lineage)-1].Coding(); ok {
		codes = codec.CodePoints{Primaries: coding.Colour.Primaries, Transfer: coding.Colour.Transfer}
	}
	switch {
	case isHDR(codes) && p.Profile != nil: // a profile cannot say so
		p.SetCodePoints(codes)
	case p.Profile != nil, codes == unspecifiedCodePoints:
	default:
		if p.SetCodePoints(codes); p.CodePoints == srgbCodePoints { // every such file has them, so they are not worth keeping
			p.CodePoints = codec.CodePoints{}
		}
	}
}

// nameHEIFItems notes what the file holds beside its main picture, the parts and the alpha of that, and thumbnails.
func (p *Picture) nameHEIFItems(f *heif.File) {
	parts := map[int]bool{f.Primary.ID: true}
	for _, item := range f.Items {
		for _, id := range item.Targets("dimg") {
			parts[id] = true
		}
	}
	for _, item := range f.Items {
		switch role := strings.TrimRight(string(item.Property("auxC", "\x00\x00\x00\x00")), "\x00"); {
		case item.Type == "tmap", strings.Contains(role, "gainmap"):
			p.note(GainMapLeftOut)
		case parts[item.ID], item.Property("ispe", "") == nil, item.Targets("thmb") != nil:
		case isAlpha(item):
		case role != "":
			p.note(DepthMapLeftOut)
		default:
			p.note(PicturesLeftOut)
		}
	}
	if f.HasClip {
		p.note(ClipLeftOut)
	}
	if f.Primary.Property("clli", "") != nil || f.Primary.Property("mdcv", "") != nil {
		p.note(LightLevelsLeftOut)
	}
}

// heifOrientation joins quarter turns to the left and a mirror, in their order. The EXIF field does not count.
func heifOrientation(properties []heif.Property) orientation {
	turns, direction, choices := 0, 1, [4]orientation{1, 8, 3, 6}
	for _, p := range properties {
		switch {
		case len(p.Body) == 0:
		case p.Type == "irot":
			turns += direction * int(p.Body[0])
		case p.Type == "imir":
			direction, choices = -1, [2][4]orientation{{4, 5, 2, 7}, {2, 7, 4, 5}}[p.Body[0]&1] // top with bottom, left with right
		}
	}
	return choices[turns&3]
}

func avifWithMetadata(file []byte, p *Picture) ([]byte, error) {
	f, err := heif.Parse(file)
	if err != nil {
		return nil, err
	}
	if f.Frames > 0 {
		return nil, errors.New("cannot add metadata to an AVIF sequence")
	}
	setAVIFColour(f.Primary, p)
	add := func(item *heif.Item) {
		for _, other := range f.Items {
			item.ID = max(item.ID, other.ID+1)
		}
		item.References = []heif.Reference{{Type: "cdsc", To: []int{f.Primary.ID}}}
		f.Items = append(f.Items, item)
	}
	if exif := p.exifWithResolution(codec.Resolution{}); len(exif) > 0 {
		add(&heif.Item{Type: "Exif", Data: append([]byte{0, 0, 0, 0}, exif...)})
	}
	if len(p.XMP) > 0 {
		add(&heif.Item{Type: "mime", MediaType: xmpMediaType, Data: p.XMP})
	}
	return f.Marshal(), nil
}

// setAVIFColour names the colour space by code points where it can, and else by the profile. The encoder's matrix and range stay.
func setAVIFColour(item *heif.Item, p *Picture) {
	codes := p.CodePoints
	switch {
	case codes.IsSet() && item.Property("colr", "nclx") != nil:
	case len(p.Profile) > 0:
		codes = unspecifiedCodePoints
		item.Properties = append(item.Properties, heif.Property{Type: "colr", Body: append([]byte("prof"), p.Profile...)})
	default:
		codes = srgbCodePoints
	}
	for i, property := range item.Properties {
		if property.Type == "colr" && has(property.Body, 0, "nclx") && len(property.Body) >= 8 {
			item.Properties[i].Body = slices.Concat([]byte("nclx"), []byte{0, codes.Primaries, 0, codes.Transfer}, property.Body[8:])
		}
	}
}
