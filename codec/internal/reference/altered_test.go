package reference

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
)

// No encoder breaks a must or reaches every limit, so this test alters a tile and makes its checksum good.
func TestAlteredTilesAreRefusedOrDecodedAsInTheLibrary(t *testing.T) {
	skipIfShort(t)
	for _, m := range codec.Methods() {
		for seed := range *pictures {
			t.Run(fmt.Sprint(m, "/", seed), func(t *testing.T) {
				c := newTrial(m, seed)
				c.width, c.height = 1+c.IntN(40), 1+c.IntN(40)
				data := c.encoded(t)
				f := decoded(t, data)
				f.frames = f.frames[:min(len(f.frames), 2)]
				tile := c.altered(f.frames[len(f.frames)-1].tiles[0])
				fault := faultOf(f.withLastTile(data, tile))
				if extra, ok := fault.(leftOver); ok && int(extra) <= len(tile) {
					tile = tile[:len(tile)-int(extra)]
					fault = faultOf(f.withLastTile(data, tile))
				}
				switch data = f.withLastTile(data, tile); fault.(type) {
				case nil:
					compare(t, data)
				case brokenRule, leftOver:
					require.ErrorIs(t, libraryFault(t, data), codec.ErrDamaged, "the pages say: %v", fault)
				default:
					t.Fatal(fault)
				}
			})
		}
	}
}

// altered changes one byte, mostly near the start, or all from there on. Zeros follow, for digits that need more.
func (c trial) altered(tile []byte) []byte {
	at := c.IntN(min(len(tile), 1<<c.IntN(12)))
	tile = append(slices.Clone(tile), make([]byte, 8192)...)
	tile[at] ^= 1 << c.IntN(8)
	if c.IntN(3) == 0 {
		for i := at; i < len(tile); i++ {
			tile[i] = byte(c.Uint32())
		}
	}
	return tile
}

func faultOf(data []byte) (fault any) {
	defer func() { fault = recover() }()
	decodeFile(data)
	return nil
}

func libraryFault(t *testing.T, data []byte) error {
	opened, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	if !opened.Info().Method.IsForFrames() {
		_, _, err = opened.Decode(t.Context(), nil)
		return err
	}
	reader, err := codec.NewSequenceReader(opened)
	require.NoError(t, err)
	_, _, err = reader.Decode(t.Context(), opened.Info().Frames-1, nil)
	return err
}

func withChecksum(data []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(data), crc32.ChecksumIEEE(data))
}

func varint(v int) []byte { return binary.AppendUvarint(nil, uint64(v)) }

func chunk(kind byte, body []byte) []byte {
	return withChecksum(slices.Concat([]byte{kind}, varint(len(body)), body))
}

// withLastTile rewrites data, a file of one tile a frame, with another tile in the last of f's frames.
func (f file) withLastTile(data, tile []byte) []byte {
	last := f.frames[len(f.frames)-1]
	if !f.sequence {
		return slices.Concat(data[:last.offset], chunk('F', varint(len(tile))), withChecksum(tile))
	}
	data = slices.Concat(data[:last.offset], chunk('F', append(varint(last.timing()), varint(len(tile))...)), withChecksum(tile))
	var index []byte
	for _, frame := range f.frames[:len(f.frames)-1] {
		index = slices.Concat(index, varint(frame.timing()), varint(frame.size))
	}
	index = slices.Concat(index, varint(last.timing()), varint(len(data)-last.offset))
	return binary.BigEndian.AppendUint64(slices.Concat(data, chunk('I', index)), uint64(len(data)))
}
