package heif

import (
	"encoding/binary"
	"slices"
)

// Marshal writes a still file that has a Primary.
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
	var locations, infos, references, properties []byte
	numbers := map[string]int{} // of the properties, which items share
	var links [][]int
	for _, item := range f.Items {
		id := u16(item.ID)
		locations = append(locations, slices.Concat(id, u16(0), u16(1), u32(offset), u32(len(item.Data)))...)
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
		var own []int
		for _, p := range item.Properties {
			stored := box(p.Type, p.Body)
			if numbers[string(stored)] == 0 {
				properties = append(properties, stored...)
				numbers[string(stored)] = len(numbers) + 1
			}
			own = append(own, numbers[string(stored)])
		}
		links = append(links, own)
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
		box("iprp", box("ipco", properties), f.associations(links, len(numbers) > 0x7f)))
}

// associations writes the numbers of each item's properties, in two bytes each if wide.
func (f *File) associations(links [][]int, wide bool) []byte {
	var body []byte
	flags, size := 0, 1
	if wide {
		flags, size = 1, 2
	}
	for i, item := range f.Items {
		body = append(append(body, u16(item.ID)...), byte(len(item.Properties)))
		for j, number := range links[i] {
			if item.Properties[j].Essential {
				number |= 1 << (8*size - 1)
			}
			body = append(body, u16(number)[2-size:]...)
		}
	}
	return box("ipma", u32(flags), u32(len(f.Items)), body)
}

// SizeProperty returns the box that declares an item's size.
func SizeProperty(width, height int) Property {
	return Property{Type: "ispe", Body: slices.Concat(u32(0), u32(width), u32(height))}
}

func box(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(u32(8+len(body)), []byte(kind), body)
}

func u16(v int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(v)) }
func u32(v int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(v)) }
