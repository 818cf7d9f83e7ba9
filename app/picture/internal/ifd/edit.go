package ifd

import (
	"bytes"
	"math"
	"slices"
)

// A maker note holds offsets that only its maker understands, so an EXIF block is edited where it lies.

// Overwrite changes the values of a field of Shorts or Longs, if it has as many, in the parsed bytes.
func (d *Directory) Overwrite(tag Tag, values ...int) {
	raw := d.Bytes(tag)
	for i, v := range values {
		switch len(raw) {
		case 2 * len(values):
			d.Order.PutUint16(raw[2*i:], uint16(v))
		case 4 * len(values):
			d.Order.PutUint32(raw[4*i:], uint32(v))
		}
	}
}

// Fractions returns the values of a Rational field. One without a denominator is 0.
func (d *Directory) Fractions(tag Tag) (values []float64) {
	if e := d.Find(tag); e != nil && e.Type == Rational {
		for raw := range slices.Chunk(e.Value, typeBytes[Rational]) {
			value := 0.0
			if under := d.Order.Uint32(raw[4:]); under != 0 {
				value = float64(d.Order.Uint32(raw)) / float64(under)
			}
			values = append(values, value)
		}
	}
	return values
}

// Fraction returns the value of a field of one number, or 0.
func (d *Directory) Fraction(tag Tag) float64 {
	if values := d.Fractions(tag); len(values) > 0 {
		return values[0]
	}
	if e := d.Find(tag); e != nil && (e.Type == Short || e.Type == Long) {
		return float64(d.Int(tag, 0))
	}
	return 0
}

// SetFraction adds or replaces a field of one Rational.
func (d *Directory) SetFraction(tag Tag, value float64) {
	d.SetBytes(tag, Rational, d.fraction(value))
}

// OverwriteFraction changes a field of one Rational, if there is one, in the parsed bytes.
func (d *Directory) OverwriteFraction(tag Tag, value float64) {
	if len(d.Fractions(tag)) == 1 {
		copy(d.Bytes(tag), d.fraction(value))
	}
}

func (d *Directory) fraction(value float64) []byte {
	under := 1.0
	for under < 1e6 && value*under < math.MaxUint32/10 && math.Abs(value*under-math.Round(value*under)) > 1e-6 {
		under *= 10
	}
	return d.Order.AppendUint32(d.Order.AppendUint32(nil, uint32(min(math.Round(value*under), math.MaxUint32))), uint32(under))
}

// Erase wipes fields, with all that they point to, from the parsed bytes of d and of its sub-directories. It leaves d stale.
func (d *Directory) Erase(tags ...Tag) {
	for _, e := range d.Entries {
		if slices.Contains(tags, e.Tag) {
			e.wipe()
		} else if e.Sub != nil {
			e.Sub.Erase(tags...)
		}
	}
	var kept []byte
	for raw := range slices.Chunk(d.table[2:len(d.table)-len(d.next)], entryBytes) {
		if !slices.Contains(tags, Tag(d.Order.Uint16(raw))) {
			kept = append(kept, raw...)
		}
	}
	table := slices.Concat(d.Order.AppendUint16(nil, uint16(len(kept)/entryBytes)), kept, d.next)
	clear(d.table[copy(d.table, table):])
}

func (e Entry) wipe() {
	if clear(e.Value); e.Sub != nil {
		for _, field := range e.Sub.Entries {
			field.wipe()
		}
		clear(e.Sub.table)
	}
}

// Thumbnail returns the picture that the second directory of an EXIF block holds, or nil.
func (d *Directory) Thumbnail(data []byte) []byte {
	const strips, stripBytes, jpeg, jpegBytes Tag = 273, 279, 513, 514
	for next := range d.Following(data) {
		from, size := next.Int(jpeg, next.Int(strips, 0)), next.Int(jpegBytes, 0)
		for _, count := range next.Ints(stripBytes) {
			size += count
		}
		if from < HeaderBytes || from >= len(data) || size < 0 ||
			next.Find(jpeg) != nil && !bytes.HasPrefix(data[from:], []byte{0xff, 0xd8}) { // editors leave stale offsets
			return nil
		}
		return data[from:][:min(size, len(data)-from)]
	}
	return nil
}

// WithoutThumbnail wipes the thumbnail from the parsed bytes, and returns them shortened where that is safe.
func (d *Directory) WithoutThumbnail(data []byte) []byte {
	const makerNote Tag = 37500
	if exif := d.Sub(ExifDirectory); exif.Find(makerNote) == nil {
		return d.Marshal()
	}
	thumbnail := d.Thumbnail(data)
	clear(thumbnail)
	clear(d.next)
	if from := cap(data) - cap(thumbnail); thumbnail != nil && len(bytes.TrimRight(data, "\x00")) <= from && d.endsBy(data, from) {
		return data[:from]
	}
	return data
}

// endsBy reports whether d and all that it points to lie before an offset in data.
func (d *Directory) endsBy(data []byte, offset int) bool {
	beyond := func(part []byte) bool { return cap(data)-cap(part)+len(part) > offset }
	return !beyond(d.table) && !slices.ContainsFunc(d.Entries, func(e Entry) bool {
		return beyond(e.Value) || e.Sub != nil && !e.Sub.endsBy(data, offset)
	})
}

// Amended returns the bytes that d was parsed from, with d as it is now in place of their first directory. Nothing moves.
func (d *Directory) Amended(data []byte) []byte {
	out := slices.Concat(data, make([]byte, len(data)%2))
	d.Order.PutUint32(out[4:], uint32(len(out)))
	return d.appendTo(out, true)
}
