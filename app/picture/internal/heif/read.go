// Package heif reads and writes the item structure of AVIF and HEIC files (ISO/IEC 23008-12), and the headers of their pictures.
package heif

import (
	"bytes"
	"errors"
	"image"
	"io"
	"iter"
)

// File is a set of items.
type File struct {
	Brands  []byte // the body of the ftyp box
	Items   []*Item
	Primary *Item // nil in a bare sequence
	Frames  int   // of the first track, or 0
	HasClip bool  // the video of a motion photo

	parsed map[int]*Item
}

// ErrCompact reports a file whose items are folded into one small box.
var ErrCompact = errors.New("it has a compact header")

// Item is a coded picture, a grid of them, or metadata.
type Item struct {
	ID         int
	Type       string
	MediaType  string // of a "mime" item
	Data       []byte
	Properties []Property
	References []Reference

	Unreachable bool // its data is encrypted, or lies in another item or file
}

// Property is a box that describes an item.
type Property struct {
	Type      string
	Body      []byte
	Essential bool
}

// Reference links an item to others.
type Reference struct {
	Type string
	To   []int
}

// Property returns the rest of the first property of a type whose body starts with prefix, or nil.
func (item *Item) Property(kind, prefix string) []byte {
	for _, p := range item.Properties {
		if p.Type == kind && len(p.Body) >= len(prefix) && string(p.Body[:len(prefix)]) == prefix {
			return p.Body[len(prefix):]
		}
	}
	return nil
}

// Targets returns the items that this one refers to in some way, such as "dimg" for the tiles of a grid.
func (item *Item) Targets(kind string) (ids []int) {
	for _, r := range item.References {
		if r.Type == kind {
			ids = append(ids, r.To...)
		}
	}
	return ids
}

// Size returns the width and height that an item declares.
func (item *Item) Size() (width, height int) {
	r := &reader{rest: item.Property("ispe", "")}
	r.version()
	return r.number(4), r.number(4)
}

// Grid returns the layout that an item of that type holds.
func (item *Item) Grid() (columns, rows int, size image.Point) {
	r := &reader{rest: item.Data}
	wide := r.number(2)&1 != 0
	rows, columns = r.number(1)+1, r.number(1)+1
	return columns, rows, image.Pt(r.id(wide), r.id(wide))
}

// Sources returns the items of a parsed file that one is derived from, such as the tiles of a grid.
func (f *File) Sources(item *Item) (sources []*Item) {
	for _, id := range item.Targets("dimg") {
		if source := f.parsed[id]; source != nil {
			sources = append(sources, source)
		}
	}
	return sources
}

// reader takes fields from a box. Past the end it gives zeros and sets short.
type reader struct {
	rest  []byte
	short bool
}

func (r *reader) take(n int) []byte {
	if n < 0 || n > len(r.rest) {
		r.rest, r.short = nil, true
		return nil
	}
	taken := r.rest[:n:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) number(size int) (v int) {
	for _, b := range r.take(size) {
		v = v<<8 | int(b)
	}
	return v
}

func (r *reader) version() (version, flags int) { return r.number(1), r.number(3) }

// id reads an item's number or a count of items, which later versions of a box store in four bytes.
func (r *reader) id(wide bool) int {
	if wide {
		return r.number(4)
	}
	return r.number(2)
}

func boxes(data []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for r := (&reader{rest: data}); len(r.rest) >= 8; {
			size, kind := r.number(4)-8, string(r.take(4))
			switch size + 8 {
			case 0:
				size = len(r.rest)
			case 1:
				size = r.number(8) - 16
			}
			if body := r.take(size); r.short || !yield(kind, body) {
				return
			}
		}
	}
}

// find returns the body of the box at the end of a path, or nil.
func find(data []byte, path ...string) []byte {
	if len(path) == 0 {
		return data
	}
	for kind, body := range boxes(data) {
		if kind == path[0] {
			return find(body, path[1:]...)
		}
	}
	return nil
}

// Parse reads a file. The result shares data.
func Parse(data []byte) (*File, error) {
	f := &File{Brands: find(data, "ftyp"), HasClip: find(data, "mpvd") != nil}
	if find(data, "mini") != nil {
		return nil, ErrCompact
	}
	sizes := &reader{rest: find(data, "moov", "trak", "mdia", "minf", "stbl", "stsz")}
	sizes.take(8)
	f.Frames = sizes.number(4)

	meta := &reader{rest: find(data, "meta")}
	meta.version()
	items := f.readItems(find(meta.rest, "iinf"))
	f.parsed = items
	primary := &reader{rest: find(meta.rest, "pitm")}
	version, _ := primary.version()
	if f.Primary = items[primary.id(version > 0)]; f.Primary == nil && f.Frames == 0 {
		return nil, errors.New("it holds no picture")
	}
	readProperties(items, find(meta.rest, "iprp"))
	readReferences(items, find(meta.rest, "iref"))
	return f, readLocations(items, find(meta.rest, "iloc"), data, find(meta.rest, "idat"))
}

func (f *File) readItems(iinf []byte) map[int]*Item {
	items := map[int]*Item{}
	r := &reader{rest: iinf}
	version, _ := r.version()
	r.id(version > 0)
	for _, body := range boxes(r.rest) {
		entry := &reader{rest: body}
		version, _ := entry.version()
		item := &Item{ID: entry.id(version > 2)}
		item.Unreachable = entry.number(2) != 0 // its protection
		item.Type = string(entry.take(4))
		if texts := bytes.SplitN(entry.rest, []byte{0}, 3); item.Type == "mime" && len(texts) > 1 { // after the name
			item.MediaType = string(texts[1])
		}
		items[item.ID], f.Items = item, append(f.Items, item)
	}
	return items
}

func readProperties(items map[int]*Item, iprp []byte) {
	var all []Property
	for kind, body := range boxes(find(iprp, "ipco")) {
		all = append(all, Property{Type: kind, Body: body})
	}
	for kind, body := range boxes(iprp) {
		if kind == "ipma" {
			linkProperties(items, all, &reader{rest: body})
		}
	}
}

func linkProperties(items map[int]*Item, all []Property, r *reader) {
	version, flags := r.version()
	size := 1 + flags&1
	essential := 1 << (8*size - 1)
	for count := r.number(4); count > 0 && !r.short; count-- {
		item := items[r.id(version > 0)]
		for range r.number(1) {
			link := r.number(size)
			if index := link&^essential - 1; item != nil && 0 <= index && index < len(all) {
				item.Properties = append(item.Properties, Property{all[index].Type, all[index].Body, link&essential != 0})
			}
		}
	}
}

func readReferences(items map[int]*Item, iref []byte) {
	r := &reader{rest: iref}
	version, _ := r.version()
	for kind, body := range boxes(r.rest) {
		entry := &reader{rest: body}
		from, reference := items[entry.id(version > 0)], Reference{Type: kind}
		for count := entry.number(2); count > 0 && !entry.short; count-- {
			reference.To = append(reference.To, entry.id(version > 0))
		}
		if from != nil {
			from.References = append(from.References, reference)
		}
	}
}

func readLocations(items map[int]*Item, iloc, file, idat []byte) error {
	r := &reader{rest: iloc}
	version, _ := r.version()
	sizes := r.number(2)
	offsetSize, lengthSize, baseSize, indexSize := sizes>>12, sizes>>8&15, sizes>>4&15, sizes&15*min(version, 1)
	budget := len(file) // for joining extents, which could overlap without end
	for count := r.id(version > 1); count > 0 && !r.short; count-- {
		item, source := items[r.id(version > 1)], file
		const inIdat = 1
		construction := r.number(2*min(version, 1)) & 15
		if construction == inIdat {
			source = idat
		}
		elsewhere := r.number(2) != 0 || construction > inIdat
		if elsewhere && item != nil {
			item.Unreachable = true
		}
		base, extents := r.number(baseSize), r.number(2)
		for range extents {
			r.take(indexSize)
			from := &reader{rest: source}
			from.take(base + r.number(offsetSize))
			length := r.number(lengthSize)
			if length == 0 {
				length = len(from.rest)
			}
			extent := from.take(length)
			if extents > 1 {
				budget -= length + 1
			}
			switch {
			case from.short && !elsewhere || r.short || budget < 0:
				return io.ErrUnexpectedEOF
			case elsewhere:
			case item != nil && item.Data == nil:
				item.Data = extent
			case item != nil && extents > 1:
				item.Data = append(item.Data, extent...)
			}
		}
	}
	return nil
}
