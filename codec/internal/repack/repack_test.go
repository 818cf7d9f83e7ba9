package repack

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/words"
	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/jpeg/jpegtest"
)

// plainWriter makes a stream take the Go forms of its loops.
type plainWriter struct{}

func (plainWriter) enter(*stream, int, int, int) {}

func (plainWriter) leave(*stream, *jpeg.Block) {}

func (plainWriter) digit(s *stream, r rows, lane int, digit uint32) uint32 {
	w := words.Even
	if lane >= 0 {
		w = r.weight(lane)
	}
	s.encoder.Put(digit, w)
	return digit
}

func TestAnyCoefficientsComeBackAndEveryPathWritesTheSameWords(t *testing.T) {
	frame, planes := split(t, jpegtest.Plain(t, 90, 60))
	random, all := rand.New(rand.NewPCG(5, 6)), image.Rect(0, 0, 90, 60)
	for round := range 40 {
		tile, back, plain := TileOf(frame, planes, all), NewTile(frame, all), new(blockCoder)
		data := tile.Encode()
		plain.tile(tile, stream{encoder: words.NewEncoder(nil, WordLength), observer: plainWriter{}})
		require.Equal(t, plain.encoder.Finish(), data)
		require.NoError(t, back.Decode(data))
		require.Equal(t, tile.Planes, back.Planes)
		require.Error(t, NewTile(frame, all).Decode(data[:len(data)-1-round]))

		for i, plane := range planes {
			for range round * round {
				frame.Components[i].Steps[random.IntN(64)] = uint16(random.Uint32()) >> random.IntN(17)
				plane.Blocks[random.IntN(len(plane.Blocks))][random.IntN(64)] = int16(random.Uint32()) >> random.IntN(16)
			}
			plane.Blocks[0][round] = -1 << 15
		}
	}
}

func BenchmarkTile(b *testing.B) {
	frame, planes := split(b, jpegtest.Plain(b, TileSize, TileSize))
	tile := TileOf(frame, planes, image.Rect(0, 0, TileSize, TileSize))
	for b.Loop() {
		data := tile.Encode()
		tile.Clear()
		require.NoError(b, tile.Decode(data))
	}
}
