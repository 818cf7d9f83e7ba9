package heif

import (
	"encoding/binary"
	"slices"
)

// Marshal writes a still file of a few items with a Primary, such as an encoder made and the caller added to.
func (f *File) Marshal() []byte {
	head := func(dataStart int) []byte { return slices.Concat(box("ftyp", f.Brands), f.meta(dataStart)) }
	var data []byte
	for _, item := range f.Items {
		data = append(data, item.Data...)
	}
	const boxHeader = 8
	return slices.Concat(head(len(head(0))+boxHeader), box("mdat", data))
}

func (f *File) meta(offset int) []byte {
	var locations, infos, references, properties, links []byte
	count := 0
	for _, item := range f.Items {
		id := u16(item.ID)
		locations = slices.Concat(locations, id, u16(0), u16(1), u32(offset), u32(len(item.Data)))
		offset += len(item.Data)
		texts := item.Type + "\x00" // and no name
		if item.MediaType != "" {
			texts += item.MediaType + "\x00"
		}
		infos = append(infos, box("infe", u32(2<<24), id, u16(0), []byte(texts))...)
		for _, reference := range item.References {
			body := slices.Concat(id, u16(len(reference.To)))
			for _, to := range reference.To {
				body = append(body, u16(to)...)
			}
			references = append(references, box(reference.Type, body)...)
		}
		links = append(append(links, id...), byte(len(item.Properties)))
		for _, p := range item.Properties {
			count++
			properties, links = append(properties, box(p.Type, p.Body)...), append(links, byte(count))
			if p.Essential {
				links[len(links)-1] |= 0x80
			}
		}
	}
	version0 := u32(0)
	if references != nil {
		references = box("iref", version0, references)
	}
	const fourByteOffsetsAndLengths = 0x4400
	return box("meta", version0,
		box("hdlr", version0, u32(0), []byte("pict"), make([]byte, 13)),
		box("pitm", version0, u16(f.Primary.ID)),
		box("iloc", version0, u16(fourByteOffsetsAndLengths), u16(len(f.Items)), locations),
		box("iinf", version0, u16(len(f.Items)), infos),
		references,
		box("iprp", box("ipco", properties), box("ipma", version0, u32(len(f.Items)), links)))
}

func box(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(u32(8+len(body)), []byte(kind), body)
}

func u16(v int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(v)) }
func u32(v int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(v)) }
