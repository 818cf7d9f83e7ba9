package picture

import (
	"bytes"
	"cmp"
	"slices"

	"nrp-studio/app/picture/internal/ifd"
	"nrp-studio/app/picture/internal/xmp"
	"nrp-studio/codec"
	"nrp-studio/internal/jpeg"
)

// Markers, from table B.1 of ITU-T T.81, and what their segments start with.
const (
	markerJFIF      = 0xe0
	markerEXIF      = 0xe1 // also XMP
	markerICC       = 0xe2 // also the index of a file's pictures
	markerPhotoshop = 0xed
	markerAdobe     = 0xee
	markerComment   = 0xfe

	jfifPrefix         = "JFIF\x00"
	iccPrefix          = "ICC_PROFILE\x00"
	xmpPrefix          = "http://ns.adobe.com/xap/1.0/\x00"
	xmpExtensionPrefix = "http://ns.adobe.com/xmp/extension/\x00"
	photoshopPrefix    = "Photoshop 3.0\x00"
	indexPrefix        = "MPF\x00"
	isoGainMap         = "urn:iso:std:iso:ts:21496"

	gainMapSpace     = "http://ns.adobe.com/hdr-gain-map/1.0/"
	xmpNoteSpace     = "http://ns.adobe.com/xmp/note/"
	xmpExtensionName = "HasExtendedXMP"
	xmpDigestBytes   = 32
)

// firstSegment returns what follows the prefix in the first segment of a kind, or nil.
func firstSegment(f *jpeg.File, marker byte, prefix string) []byte {
	if bodies := f.Application(marker, prefix); len(bodies) > 0 {
		return bodies[0]
	}
	return nil
}

// readJPEGMetadata takes all metadata but the profile from a file and from what follows its end marker.
func (p *Picture) readJPEGMetadata(f *jpeg.File, trailer []byte) {
	p.setEXIF(firstSegment(f, markerEXIF, exifPrefix))
	p.offerResolution(jfifResolution(firstSegment(f, markerJFIF, jfifPrefix)))
	p.setXMP(p.joinedXMP(f))
	p.setIPTC(slices.Concat(f.Application(markerPhotoshop, photoshopPrefix)...))
	for _, s := range f.Applications {
		// These tell how the file was coded or laid out, or are read above.
		known := has(s.Body, 0, jfifPrefix, "JFXX\x00", "AVI1", "Adobe", "Ducky", iccPrefix, indexPrefix, isoGainMap,
			exifPrefix, xmpPrefix, xmpExtensionPrefix, photoshopPrefix)
		if s.Marker == markerComment {
			p.addComment(s.Body)
		} else if !known && !isPadding(s.Body) {
			p.note(OtherDataLeftOut)
		}
	}
	if len(f.Application(markerEXIF, exifPrefix)) > 1 || len(f.Application(markerEXIF, xmpPrefix)) > 1 {
		p.note(OtherDataLeftOut)
	}
	p.nameJPEGTrailer(f, trailer)
	if p.Format == JPEG { // and not one inside a BMP
		for i, note := range p.Notes {
			p.Notes[i] = cmp.Or(inJPEG[note], note)
		}
	}
}

func isPadding(data []byte) bool {
	return len(bytes.Trim(data, "\x00\r\n ")) == 0 || bytes.Count(data, []byte{0xff}) == len(data)
}

func jfifResolution(body []byte) codec.Resolution {
	if len(body) < 7 {
		return codec.Resolution{}
	}
	return inUnit(float64(bigEndian.Uint16(body[3:])), float64(bigEndian.Uint16(body[5:])), unitNone+int(body[2]))
}

// joinedXMP returns the packet together with the part that did not fit its segment (XMP specification, part 3).
func (p *Picture) joinedXMP(f *jpeg.File) []byte {
	const headBytes = xmpDigestBytes + 8 // then the whole length, and the piece's offset
	packet := firstSegment(f, markerEXIF, xmpPrefix)
	pieces := slices.DeleteFunc(f.Application(markerEXIF, xmpExtensionPrefix), func(piece []byte) bool {
		return len(piece) < headBytes || !bytes.Contains(packet, piece[:xmpDigestBytes])
	})
	if len(pieces) == 0 {
		return packet
	}
	slices.SortStableFunc(pieces, func(a, b []byte) int { return bytes.Compare(a[:headBytes], b[:headBytes]) })
	var rest []byte
	for _, piece := range pieces {
		rest = append(rest, piece[headBytes:]...)
	}
	main, mainErr := xmp.Parse(packet)
	extension, err := xmp.Parse(rest)
	if mainErr != nil || err != nil {
		p.note(MetadataDamaged)
		return packet
	}
	main.Join(extension)
	return main.Bytes()
}

// nameJPEGTrailer notes what follows the end marker.
func (p *Picture) nameJPEGTrailer(f *jpeg.File, trailer []byte) {
	if isPadding(trailer) {
		return
	}
	holds := func(data []byte, texts ...string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return bytes.Contains(data, []byte(text)) })
	}
	pictures, previews := countIndexed(firstSegment(f, markerICC, indexPrefix))
	if pictures+previews == 0 && has(trailer, 0, jpegStart+"\xff") {
		pictures = 1
	}
	gainMap := holds(trailer, gainMapSpace, isoGainMap, "HDRGainMap", "hdrgainmap") ||
		holds(firstSegment(f, markerEXIF, xmpPrefix), gainMapSpace) && holds(trailer, jpegStart+"\xff")
	if gainMap {
		p.note(GainMapLeftOut)
		pictures--
	}
	clip := holds(trailer, "ftypmp4", "ftypiso", "ftypqt", "ftypavc", "ftyp3gp", "ftypM4V", "MotionPhoto_Data")
	if clip {
		p.note(ClipLeftOut)
	}
	if pictures > 0 {
		p.note(PicturesLeftOut)
	}
	if !gainMap && !clip && pictures <= 0 {
		p.note(OtherDataLeftOut)
	}
}

// countIndexed counts the pictures after the first in the index of CIPA DC-007.
func countIndexed(index []byte) (pictures, previews int) {
	const entries ifd.Tag = 0xb002
	const entryBytes, previewClass = 16, 1
	d, err := ifd.Parse(index)
	if err != nil {
		return 0, 0
	}
	for list := d.Bytes(entries); len(list) >= 2*entryBytes; list = list[entryBytes:] {
		if d.Order.Uint32(list[entryBytes:])>>16&0xff == previewClass {
			previews++
		} else {
			pictures++
		}
	}
	return pictures, previews
}
