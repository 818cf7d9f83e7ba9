package codec

import (
	"bytes"
	"encoding/binary"
	"flag"
	"hash/crc32"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/method"
	"nrp-studio/internal/raster"
)

var fuzzedMethod = flag.String("method", "", "keep FuzzTile to this method")

// resealed mends the checksums of data in place, as far as its lengths can be followed.
func resealed(data []byte) []byte {
	rest := data[min(len(data), len(container.Signature)+1):]
	seal := func(length uint64) bool {
		if len(rest) < 4 || length > uint64(len(rest)-4) {
			return false
		}
		binary.BigEndian.PutUint32(rest[length:], crc32.ChecksumIEEE(rest[:length]))
		rest = rest[length+4:]
		return true
	}
	const sequenceFlag = 8
	for sequence := false; len(rest) > 0; {
		chunk := rest
		length, size := binary.Uvarint(chunk[1:])
		if size <= 0 || length > uint64(len(chunk)) || !seal(uint64(1+size)+length) {
			break
		}
		body := bytes.NewReader(chunk[1+size:][:length])
		if chunk[0] == 'H' && length > 1 {
			sequence = chunk[1+size+1]&sequenceFlag != 0
		}
		for timing := sequence; chunk[0] == 'F'; timing = false {
			if length, err := binary.ReadUvarint(body); err != nil || !timing && !seal(length) {
				break
			}
		}
	}
	return data
}

// FuzzContainer changes whole files, and mends their checksums so that the changes are believed.
func FuzzContainer(f *testing.F) {
	for _, m := range Methods() {
		o := Options{Method: m, Profile: []byte("p"), EXIF: []byte("x"), KeyInterval: 2}
		f.Add(encoded(f, samplePicture(5, 3, raster.Format{Channels: 4, Depth: 8}), o))
		if m.HasBlockOptions() {
			f.Add(encoded(f, samplePicture(5, 3, raster.RGB8), Options{Method: m, BlockHeight: 4, NoQuantise: true}))
		}
		if m.HasTune() {
			for _, tune := range Tunes() {
				f.Add(encoded(f, samplePicture(9, 5, raster.RGB8), Options{Tune: tune, BlockSize: 4}))
			}
		}
		if m.IsForFrames() {
			sequence, _ := encodedSequence(f, scenes(4, 3, raster.Grey8, 3), o)
			f.Add(sequence)
		}
		f.Add(encoded(f, raster.New(m.row().tileSide+1, 1, raster.Grey8), Options{Method: m}))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		data = resealed(bytes.Clone(data))
		config, configErr := DecodeConfig(bytes.NewReader(data))
		file, err := Open(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		requireCover(t, file.Layout(), inspect.Span{Length: 8 * int64(len(data))})
		if file.Info().Width*file.Info().Height > 1<<16 {
			return // sound but slow; limits_test.go covers large claims
		}
		if reader, err := NewSequenceReader(file); err == nil {
			if _, _, err := reader.Decode(t.Context(), file.Info().Frames-1, &DecodeOptions{Salvage: true}); err != nil {
				require.ErrorIs(t, err, ErrDamaged)
			}
		}
		_, _, strictErr := tryDecode(data, DecodeOptions{})
		picture, damage, err := tryDecode(data, DecodeOptions{Salvage: true})
		require.Equal(t, strictErr == nil, err == nil && len(damage) == 0)
		if err != nil {
			require.ErrorIs(t, err, ErrDamaged)
			return
		}
		require.NoError(t, configErr)
		require.Equal(t, image.Rect(0, 0, config.Width, config.Height), picture.Bounds())
	})
}

// tileCase turns any numbers into valid settings.
func tileCase(t testing.TB, m Method, format, width, height, quality, block, word uint8) (*raster.Image, method.Coder, method.Params) {
	o := &Options{
		Method: m, Quality: 1 + int(quality)%100, Threshold: int(quality) % 16,
		BlockSize: []int{0, 4, 8, 16, 32}[block%5], WordLength: 16 + 8*int(word%7),
		BlockHeight: BlockSizes()[block/5%5], NoQuantise: word/7%2 == 1,
	}
	resolved, err := o.Resolve()
	require.NoError(t, err)
	stored := resolved.header(&raster.Image{Format: everyFormat()[format%8]}).Format
	p := resolved.params()
	if m.HasTune() {
		p.Tools = method.Tools(format/8^quality) & TuneLook.tools()
	}
	return raster.New(1+int(width)%72, 1+int(height)%40, stored), m.tileCoder(stored), p
}

// FuzzTile feeds the decoder of every method directly, behind all checksums.
func FuzzTile(f *testing.F) {
	var methods []Method
	for _, m := range Methods() {
		if *fuzzedMethod == "" || *fuzzedMethod == m.String() {
			methods = append(methods, m)
		}
	}
	require.NotEmpty(f, methods, "unknown method")
	for _, m := range methods {
		for i := range uint8(8) {
			tile, coder, p := tileCase(f, m, i, 5*i, 9-i, 13*i, 3*i, 3*i)
			f.Add(uint8(m), i, 5*i, 9-i, 13*i, 3*i, 3*i, coder.EncodeTile(nil, samplePicture(tile.Width, tile.Height, tile.Format), p))
		}
	}
	f.Fuzz(func(t *testing.T, number, format, width, height, quality, block, word uint8, data []byte) {
		tile, coder, p := tileCase(t, methods[int(number)%len(methods)], format, width, height, quality, block, word)
		probed := tile.Clone()
		probe := &method.Probe{
			Tile: new(inspect.Tile), Detail: new(inspect.Detail),
			At: image.Pt(tile.Width/2, tile.Height/2), Channel: int(quality) % tile.Channels,
		}
		err := coder.DecodeTile(tile, data, p, nil)
		require.Equal(t, err, coder.DecodeTile(probed, data, p, probe))
		if err == nil {
			require.Equal(t, tile, probed, "inspecting changes no pixel")
			require.InDelta(t, 8*len(data), surveyBits(probe.Tile), 1e-3)
			require.True(t, probe.At.In(probe.Detail.Rect))
		}
	})
}
