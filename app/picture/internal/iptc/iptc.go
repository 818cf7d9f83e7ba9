// Package iptc reads IPTC's IIM datasets, and the Photoshop image resources that carry them.
package iptc

import (
	"encoding/binary"
	"iter"
	"slices"
)

// Tag is the number of a record in the high byte, and of a dataset in the low.
type Tag uint16

// Dataset is one field.
type Dataset struct {
	Tag   Tag
	Value []byte
	Whole []byte // as it is stored
}

// Datasets yields the fields up to the first that is not whole.
func Datasets(data []byte) iter.Seq[Dataset] {
	const marker, extended = 0x1c, 0x8000
	return func(yield func(Dataset) bool) {
		for rest := data; len(rest) >= 5 && rest[0] == marker; {
			start, size := 5, int64(binary.BigEndian.Uint16(rest[3:]))
			if size >= extended { // the rest of it counts the bytes of the real size
				if start += int(size - extended); start > min(len(rest), 9) {
					return
				}
				size = 0
				for _, b := range rest[5:start] {
					size = size<<8 | int64(b)
				}
			}
			end := int64(start) + size
			if end > int64(len(rest)) || !yield(Dataset{Tag(binary.BigEndian.Uint16(rest[1:])), rest[start:end], rest[:end]}) {
				return
			}
			rest = rest[end:]
		}
	}
}

// Without returns the datasets whose tags are not listed.
func Without(data []byte, tags ...Tag) (kept []byte) {
	for d := range Datasets(data) {
		if !slices.Contains(tags, d.Tag) {
			kept = append(kept, d.Whole...)
		}
	}
	return kept
}

// The numbers of Photoshop's resources.
const (
	ResolutionResource = 0x03ed
	DatasetsResource   = 0x0404
	FirstPathResource  = 2000
	LastPathResource   = 2999
)

// ResourceSignature starts each resource.
const ResourceSignature = "8BIM"

// Resources yields the number and the body of each of Photoshop's resources.
func Resources(data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for rest := data; len(rest) >= 12; {
			start := 6 + (int(rest[6])+2)&^1 + 4 // after the name, padded to an even length, and the size
			if start > len(rest) {
				return
			}
			end := int64(start) + int64(binary.BigEndian.Uint32(rest[start-4:]))
			if end > int64(len(rest)) || !yield(int(binary.BigEndian.Uint16(rest[4:])), rest[start:end]) {
				return
			}
			rest = rest[min(end+end%2, int64(len(rest))):]
		}
	}
}

// AsResource wraps datasets as Photoshop does.
func AsResource(datasets []byte) []byte {
	head := binary.BigEndian.AppendUint16([]byte(ResourceSignature), DatasetsResource)
	return slices.Concat(binary.BigEndian.AppendUint32(append(head, 0, 0), uint32(len(datasets))), datasets, make([]byte, len(datasets)%2))
}
