package container

import (
	"encoding/binary"
	"math"
)

const maxNumber = math.MaxInt32

func appendNumbers(dst []byte, values ...int64) []byte {
	for _, v := range values {
		dst = binary.AppendUvarint(dst, uint64(v))
	}
	return dst
}

// numbers reads varints from a chunk's body. After a bad one, all are 0 and done is false.
type numbers struct {
	data []byte
	bad  bool
}

func (n *numbers) next(limit int64) int64 {
	v, size := binary.Uvarint(n.data)
	if n.bad || size <= 0 || v > uint64(limit) {
		n.bad = true
		return 0
	}
	n.data = n.data[size:]
	return int64(v)
}

func (n *numbers) done() bool { return !n.bad && len(n.data) == 0 }
