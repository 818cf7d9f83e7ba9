package method

import (
	"encoding/binary"

	"nrp-studio/codec/inspect"
)

// AppendPart appends the first of a tile's two parts, after its length.
func AppendPart(dst, part []byte) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(part))), part...)
}

// FindPart returns where in data the part of AppendPart lies. The second part starts at its end.
func FindPart(data []byte) (start, end int, err error) {
	length, start := binary.Uvarint(data)
	if start <= 0 || length > uint64(len(data)-start) {
		return 0, 0, ErrCorrupt
	}
	return start, start + int(length), nil
}

// AddCosts adds costs to sum, kind by kind.
func AddCosts(sum *inspect.Cost, costs ...inspect.Cost) {
	for _, cost := range costs {
		for kind, bits := range cost {
			sum[kind] += bits
		}
	}
}
