// Package ifd reads and writes image file directories, the tag tables of TIFF and EXIF.
package ifd

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"
)

// Tag names a field.
type Tag uint16

// Fields that hold further directories.
const (
	ExifDirectory    Tag = 34665
	GPSDirectory     Tag = 34853
	InteropDirectory Tag = 40965
)

// Type is the type of a field's values.
type Type uint16

// The types that callers write.
const (
	Byte      Type = 1
	ASCII     Type = 2
	Short     Type = 3
	Long      Type = 4
	Rational  Type = 5
	Undefined Type = 7
)

var typeBytes = [...]int{1: 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4}

const (
	// HeaderBytes is the size of the header in front of the first directory.
	HeaderBytes = 8
	entryBytes  = 12
)

// Order is a byte order.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Entry is one field. Value shares the parsed bytes.
type Entry struct {
	Tag   Tag
	Type  Type
	Value []byte
	Sub   *Directory

	stored []byte // its row of the parsed table
}

// Directory is a table of fields.
type Directory struct {
	Order   Order
	Entries []Entry
	table   []byte // as parsed: the count, the rows and next
	next    []byte // the link to the following directory
}

// Parse reads the first directory of a TIFF file or an EXIF block. Fields that point outside data are left out.
func Parse(data []byte) (*Directory, error) {
	if len(data) < HeaderBytes {
		return nil, io.ErrUnexpectedEOF
	}
	order := map[string]Order{"II*\x00": binary.LittleEndian, "MM\x00*": binary.BigEndian}[string(data[:4])]
	if order == nil {
		return nil, errors.New("no TIFF header")
	}
	d, err := parseAt(data, order, data[4:])
	if err != nil {
		return nil, err
	}
	d.ParseSubs(data)
	return d, nil
}

// ParseSubs reads the EXIF and GPS directories that d points to.
func (d *Directory) ParseSubs(data []byte) {
	d.parseSub(data, GPSDirectory)
	if exif := d.parseSub(data, ExifDirectory); exif != nil {
		exif.parseSub(data, InteropDirectory)
		exif.parseSub(data, GPSDirectory) // out of place, but met
	}
}

// Children returns the first few directories that a field lists, without their sub-directories.
func (d *Directory) Children(data []byte, tag Tag) (children []*Directory) {
	const most = 16
	for links := d.Bytes(tag); len(links) >= 4 && len(children) < most; links = links[4:] {
		child, err := parseAt(data, d.Order, links)
		if err != nil {
			break
		}
		children = append(children, child)
	}
	return children
}

func parseAt(data []byte, order Order, link []byte) (*Directory, error) {
	rest := data[min(int64(order.Uint32(link)), int64(len(data))):]
	if len(rest) < 2 || len(rest) < 2+entryBytes*int(order.Uint16(rest)) {
		return nil, io.ErrUnexpectedEOF
	}
	end := 2 + entryBytes*int(order.Uint16(rest))
	d := &Directory{Order: order, table: rest[:min(end+4, len(rest))], next: rest[end:min(end+4, len(rest))]}
	for i := range end / entryBytes {
		raw := rest[2+i*entryBytes:][:entryBytes] // its capacity tells its place in data
		e := Entry{Tag: Tag(order.Uint16(raw)), Type: Type(order.Uint16(raw[2:])), stored: raw}
		if e.Type == 0 || int(e.Type) >= len(typeBytes) {
			continue
		}
		size, offset := int64(order.Uint32(raw[4:]))*int64(typeBytes[e.Type]), int64(order.Uint32(raw[8:]))
		switch {
		case size <= 4:
			e.Value = raw[8:][:size]
		case offset+size <= int64(len(data)):
			e.Value = data[offset:][:size]
		default:
			continue
		}
		d.Entries = append(d.Entries, e)
	}
	return d, nil
}

func (d *Directory) parseSub(data []byte, tag Tag) *Directory {
	e := d.Find(tag)
	if e == nil || len(e.Value) != 4 {
		return nil
	}
	if e.Sub, _ = parseAt(data, d.Order, e.Value); e.Sub == nil {
		d.Keep(func(other Tag) bool { return other != tag })
		return nil
	}
	return e.Sub
}

// Following yields the directories that are chained to d in data, without their sub-directories.
// It stops at one that overlaps the others, as a loop does.
func (d *Directory) Following(data []byte) iter.Seq[*Directory] {
	return func(yield func(*Directory) bool) {
		seen, room := map[uint32]bool{0: true, d.Order.Uint32(data[4:]): true}, len(data)
		for link := d.next; len(link) == 4 && !seen[d.Order.Uint32(link)] && room > 0; {
			seen[d.Order.Uint32(link)] = true
			next, err := parseAt(data, d.Order, link)
			if err != nil || !yield(next) {
				return
			}
			room -= entryBytes * (1 + int(d.Order.Uint16(data[d.Order.Uint32(link):])))
			link = next.next
		}
	}
}

// Find returns a field, or nil.
func (d *Directory) Find(tag Tag) *Entry {
	if i := slices.IndexFunc(d.Entries, func(e Entry) bool { return e.Tag == tag }); i >= 0 {
		return &d.Entries[i]
	}
	return nil
}

// Sub returns the directory that a field points to, or an empty one.
func (d *Directory) Sub(tag Tag) *Directory {
	if e := d.Find(tag); e != nil && e.Sub != nil {
		return e.Sub
	}
	return &Directory{Order: d.Order}
}

// Bytes returns a field's value as it is stored, or nil.
func (d *Directory) Bytes(tag Tag) []byte {
	if e := d.Find(tag); e != nil {
		return e.Value
	}
	return nil
}

// Ints returns the values of a field of whole numbers.
func (d *Directory) Ints(tag Tag) (values []int) {
	if e := d.Find(tag); e != nil {
		for raw := range slices.Chunk(e.Value, typeBytes[e.Type]) {
			values = append(values, d.number(raw))
		}
	}
	return values
}

// Int returns the first value of a field of whole numbers, or fallback.
func (d *Directory) Int(tag Tag, fallback int) int {
	if e := d.Find(tag); e != nil && len(e.Value) > 0 {
		return d.number(e.Value[:typeBytes[e.Type]])
	}
	return fallback
}

func (d *Directory) number(raw []byte) int {
	switch len(raw) {
	case 1:
		return int(raw[0])
	case 2:
		return int(d.Order.Uint16(raw))
	}
	return int(d.Order.Uint32(raw))
}

// Set adds or replaces a field of Short or Long values.
func (d *Directory) Set(tag Tag, t Type, values ...int) {
	var value []byte
	for _, v := range values {
		if t == Short {
			value = d.Order.AppendUint16(value, uint16(v))
		} else {
			value = d.Order.AppendUint32(value, uint32(v))
		}
	}
	d.SetBytes(tag, t, value)
}

// SetBytes adds or replaces a field. An empty value removes it.
func (d *Directory) SetBytes(tag Tag, t Type, value []byte) {
	if d.Keep(func(other Tag) bool { return other != tag }); len(value) > 0 {
		d.Entries = append(d.Entries, Entry{Tag: tag, Type: t, Value: value})
	}
}

// Keep removes the fields that are not wanted.
func (d *Directory) Keep(wanted func(Tag) bool) {
	d.Entries = slices.DeleteFunc(d.Entries, func(e Entry) bool { return !wanted(e.Tag) })
}

// ValueBytes is the size of all values. They may overlap in a file, so it can exceed the file's size.
func (d *Directory) ValueBytes() (size int64) {
	for _, e := range d.Entries {
		if size += int64(len(e.Value)); e.Sub != nil {
			size += e.Sub.ValueBytes()
		}
	}
	return size
}

// Marshal returns a TIFF header followed by the directory and all that it points to.
func (d *Directory) Marshal() []byte {
	header := "MM\x00*"
	if d.Order == binary.LittleEndian {
		header = "II*\x00"
	}
	return d.appendTo(d.Order.AppendUint32([]byte(header), HeaderBytes), false)
}

// appendTo adds the directory to a file. If amending, out starts with the parsed bytes, and what lies there is not repeated.
func (d *Directory) appendTo(out []byte, amending bool) []byte {
	slices.SortStableFunc(d.Entries, func(a, b Entry) int { return cmp.Compare(a.Tag, b.Tag) })
	out = d.Order.AppendUint16(out, uint16(len(d.Entries)))
	table := len(out)
	out = append(out, make([]byte, entryBytes*len(d.Entries)+4)...)
	if amending {
		copy(out[len(out)-4:], d.next)
	}
	for i, e := range d.Entries {
		raw := out[table+i*entryBytes:]
		d.Order.PutUint16(raw, uint16(e.Tag))
		d.Order.PutUint16(raw[2:], uint16(e.Type))
		d.Order.PutUint32(raw[4:], uint32(len(e.Value)/typeBytes[e.Type]))
		switch {
		case amending && e.stored != nil:
			copy(raw, e.stored)
		case e.Sub != nil:
			d.Order.PutUint32(raw[8:], uint32(len(out)))
			out = e.Sub.appendTo(out, false)
		case len(e.Value) > 4:
			d.Order.PutUint32(raw[8:], uint32(len(out)))
			out = append(append(out, e.Value...), make([]byte, len(e.Value)%2)...)
		default:
			copy(raw[8:], e.Value)
		}
	}
	return out
}
