package kernel

import (
	"encoding/binary"
	"unsafe"
)

// The Go forms get their speed from holding several values in one integer.

// quad is four neighbouring samples, as they lie in memory.
type quad = uint64

const (
	eachOfFour quad = 0x0001_0001_0001_0001
	signs           = 0x8000 * eachOfFour
)

func loadQuad(s *[4]int16) quad { return binary.NativeEndian.Uint64((*[8]byte)(unsafe.Pointer(s))[:]) }

func storeQuad(s *[4]int16, q quad) {
	binary.NativeEndian.PutUint64((*[8]byte)(unsafe.Pointer(s))[:], q)
}

// excess is max(a - b, 0), for values below 2^15.
func excess(a, b quad) quad {
	d := a + signs - b
	more := d & signs
	return d & (more - more>>15)
}

func fours(s []int16) [][4]int16 { return unsafe.Slice((*[4]int16)(s), len(s)/4) }

// quads is a Block by fours.
type quads [Side][Side / 4][4]int16

func (b *Block) quads() *quads { return (*quads)(unsafe.Pointer(b)) }

func (b *Block) row(y int) *[Side]int16 { return (*[Side]int16)(b[y&(Side-1)*Side:]) }

// pair is two signed numbers as low + high * 2^32. Sums, and products with one number, act on both.
type pair int64

const eachOfTwo pair = 1<<32 + 1

func pairOf(low, high int16) pair { return pair(low) + pair(high)<<32 }

func (p pair) low() int32  { return int32(p) }
func (p pair) high() int32 { return int32((p + 1<<31) >> 32) }

// scaled is two results of scale, times 2^15 and modulo 2^31. A sum of several may carry between the halves, below the results.
type scaled uint64

// times multiplies two 16-bit numbers by a fraction. The low half is lifted so that it does not borrow from the high one.
func (p pair) times(fraction int16) scaled {
	return scaled(p*pair(fraction)+(1<<14*eachOfTwo+1<<31)) & scaled(0xffff<<15*eachOfTwo)
}

func whole(low, high int16) scaled { return scaled(uint16(low))<<15 | scaled(uint16(high))<<47 }

func (s scaled) values() (low, high int16) { return int16(s >> 15), int16(s >> 47) }
