package repack

import (
	"bytes"
	_ "embed" // for the trained table
	"io"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/klauspost/compress/flate"

	"nrp-studio/codec/internal/words"
)

// The model is additive: each of three contexts picks a row of log-odds, a digit picks a lane, and the sum of that
// lane gives the digit's probability. All the rows then move toward what the digit was.
const (
	lanes = 16

	oddsShift    = 10 // a step of the squash table in the units of a row
	oddsLimit    = 512
	learnShift   = 6
	trainedShift = 12 // a step of trained.bin
)

type row [lanes]int32

// rows are those that the contexts have picked. They travel in registers.
type rows struct{ a, b, c *row }

// Numbers enter a context by their bucket, of which there are two to an octave.
const (
	buckets = 20
	coarse  = buckets / 2 // one to an octave
	signed  = 2*buckets - 1
	leaning = 2*coarse - 1 // signed and coarse

	extents = 15
)

// model holds the rows for one component. docs/format/jpeg.md names the indices.
type model struct {
	extent struct {
		sides   [extents + 1][extents + 1]row
		corners [2*extents + 1][extents + 1]row
		energy  [buckets][buckets]row
	}
	size     sizeRows
	sign     signRows
	meanSize struct {
		doubt   [buckets][coarse]row
		borders [buckets][coarse]row
		misses  [buckets][coarse]row
	}
	meanSign struct {
		levels   [leaning][leaning]row
		slope    [leaning][leaning]row
		previous [leaning][leaning]row
	}
}

type sizeRows struct {
	place  [64][6]row
	nearby [buckets][buckets]row
	hints  [buckets][buckets]row
}

type signRows struct {
	guess    [2][signed][coarse]row
	pattern  [243]row
	sides    [64][9]row
	previous [leaning][leaning]row
}

const modelValues = int(unsafe.Sizeof(model{}) / 4)

func (m *model) values() *[modelValues]int32 { return (*[modelValues]int32)(unsafe.Pointer(m)) }

// classes is how many trained models there are: for the first component, the second, and any other.
const classes = 3

//go:embed trained.bin
var trainedFile []byte

var trained = sync.OnceValue(func() []byte {
	table, err := io.ReadAll(flate.NewReader(bytes.NewReader(trainedFile)))
	if err != nil || len(table) != classes*modelValues {
		panic("repack: trained.bin does not fit the model")
	}
	return table
})

func (m *model) reset(component int) {
	values := m.values()
	for i, v := range trained()[min(component, classes-1)*modelValues:][:modelValues] {
		values[i] = int32(int8(v)) << trainedShift
	}
}

// squash is the logistic function: the weight of a 0 for log-odds in 64ths, from -oddsLimit on.
var squash = func() (table [2 * oddsLimit]words.Weight) {
	const one = 1 << 32
	against := uint64(one)
	for i := range oddsLimit {
		w := words.Weight(one << 16 / (one + against))
		table[oddsLimit+i], table[oddsLimit-1-i] = w, -w
		against -= against >> 6
	}
	return table
}()

var bucketTable = func() (table [1024]uint8) {
	for v := range table {
		if table[v] = uint8(v); v > 3 {
			length := bits.Len(uint(v))
			table[v] = uint8(2*length - 2 + v>>(length-2)&1)
		}
	}
	return table
}()

func bucket(v int64) int { return int(bucketTable[min(uint64(v), 1023)]) }

func octave(v int64) int { return min(bits.Len64(uint64(v)), coarse-1) }

func abs(v int64) int64 { return v ^ v>>63 - v>>63 }

// withSign gives index the sign of v.
func withSign(index int, v int64) int { return index ^ int(v>>63) - int(v>>63) }

func signedBucket(v int64) int { return buckets - 1 + withSign(bucket(abs(v)), v) }

func signedOctave(v int64) int { return coarse - 1 + withSign(octave(abs(v)), v) }
