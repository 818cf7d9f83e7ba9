package jpeg

import (
	"bytes"
	"encoding/binary"
	"slices"

	"nrp-studio/internal/raster"
)

// Profile returns the ICC profile, joined from its numbered pieces, or nil.
func (f *File) Profile() (profile []byte) {
	pieces := slices.DeleteFunc(f.Application(markerICC, "ICC_PROFILE\x00"), func(piece []byte) bool { return len(piece) <= 2 })
	slices.SortStableFunc(pieces, func(a, b []byte) int { return int(a[0]) - int(b[0]) })
	for _, piece := range pieces {
		profile = append(profile, piece[2:]...)
	}
	return profile
}

// EXIF returns how the pixels must be turned, and a copy of the EXIF block, if any, that describes them as upright.
func (f *File) EXIF() (o raster.Orientation, exif []byte) {
	const tagOrientation, short, long, entryBytes = 274, 3, 4, 12
	if blocks := f.Application(markerEXIF, "Exif\x00\x00"); blocks != nil {
		exif = bytes.Clone(bytes.TrimPrefix(blocks[0], []byte("Exif\x00\x00")))
	}
	order := map[string]binary.ByteOrder{"II*\x00": binary.LittleEndian, "MM\x00*": binary.BigEndian}[string(exif[:min(len(exif), 4)])]
	if order == nil || len(exif) < 8 || order.Uint32(exif[4:]) > uint32(len(exif)-2) {
		return raster.Upright, exif
	}
	directory := exif[order.Uint32(exif[4:]):]
	for i := range min(int(order.Uint16(directory)), (len(directory)-2)/entryBytes) {
		entry := directory[2+i*entryBytes:]
		if tag, kind, value := order.Uint16(entry), order.Uint16(entry[2:]), entry[8:]; tag == tagOrientation && kind == short {
			o = raster.Orientation(order.Uint16(value))
			order.PutUint16(value, uint16(raster.Upright))
			break
		} else if tag == tagOrientation && kind == long {
			o = raster.Orientation(order.Uint32(value))
			order.PutUint32(value, uint32(raster.Upright))
			break
		}
	}
	if !o.Turns() {
		o = raster.Upright
	}
	return o, exif
}
