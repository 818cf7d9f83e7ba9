package codec

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/method/frametest"
	"nrp-studio/internal/raster"
)

func eachFrameMethod(t *testing.T, test func(*testing.T, Method)) {
	for _, m := range []Method{BackgroundWeighted, Background} {
		t.Run(m.String(), func(t *testing.T) { test(t, m) })
	}
}

func scenes(width, height int, format raster.Format, count int) []*raster.Image {
	frames := make([]*raster.Image, count)
	for n := range frames {
		frames[n] = frametest.Scene(width, height, format, n)
	}
	return frames
}

func encodedSequence(t testing.TB, frames []*raster.Image, o Options) ([]byte, []FrameInfo) {
	var file bytes.Buffer
	w, err := NewSequenceWriter(&file, &o)
	require.NoError(t, err)
	infos := make([]FrameInfo, len(frames))
	for n, frame := range frames {
		infos[n], err = w.WriteFrame(t.Context(), frame, time.Duration(10+n)*time.Millisecond)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return file.Bytes(), infos
}

func openSequence(data []byte) (*File, *SequenceReader, error) {
	file, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, nil, err
	}
	reader, err := NewSequenceReader(file)
	return file, reader, err
}

func decodedSequence(data []byte) (frames []*raster.Image, err error) {
	file, reader, err := openSequence(data)
	for index := 0; err == nil && index < file.Info().Frames; index++ {
		var frame image.Image
		if frame, _, err = reader.Decode(context.Background(), index, nil); err == nil {
			frames = append(frames, raster.From(frame))
		}
	}
	return frames, err
}

func keyFramesOf(infos []FrameInfo) (keys []int) {
	for index, info := range infos {
		if info.Key {
			keys = append(keys, index)
		}
	}
	return keys
}

func TestSequenceKeepsItsPromiseInAnyOrder(t *testing.T) {
	eachFrameMethod(t, func(t *testing.T, m Method) {
		for channels, threshold := range []int{0, 3, 1, 20} {
			frames := scenes(400, 9, raster.Format{Channels: channels + 1, Depth: 8}, 11)
			data, infos := encodedSequence(t, frames, Options{Method: m, Threshold: threshold, KeyInterval: 4, Plays: 3})
			file, reader, err := openSequence(data)
			require.NoError(t, err)
			require.Equal(t, infos, file.Frames())
			require.Equal(t, []int{0, 4, 8}, keyFramesOf(infos))
			require.Equal(t, 21*time.Millisecond, infos[2].Start)
			require.Equal(t, 3, file.Info().Plays)

			inOrder, err := decodedSequence(data)
			require.NoError(t, err)
			random := rand.New(rand.NewPCG(1, 2))
			for range 30 {
				index := random.IntN(len(frames))
				frame, _, err := reader.Decode(t.Context(), index, nil)
				require.NoError(t, err)
				require.Equal(t, inOrder[index], frame)
				frametest.RequireWithin(t, frames[index], inOrder[index], threshold)
			}
			require.Equal(t, inOrder[0].Pix, decoded(t, data).Pix, "a plain decode gives the first frame")
		}
	})
}

func TestSceneCutStartsAKeyFrame(t *testing.T) {
	frames := scenes(40, 30, raster.RGB8, 8)
	for _, frame := range frames[3:] {
		for i := range frame.Pix {
			frame.Pix[i] = ^frame.Pix[i]
		}
	}
	_, infos := encodedSequence(t, frames, Options{KeyInterval: 4})
	require.Equal(t, []int{0, 3, 7}, keyFramesOf(infos))
}

func TestSequenceWriterRefusalsLeaveTheFileSound(t *testing.T) {
	_, err := NewSequenceWriter(new(bytes.Buffer), &Options{Method: Lossless})
	require.ErrorContains(t, err, "does not code frames")
	var file bytes.Buffer
	w, err := NewSequenceWriter(&file, nil)
	require.NoError(t, err)
	require.ErrorContains(t, w.Close(), "needs a frame")
	frames := scenes(8, 8, raster.Grey8, 2)
	_, err = w.WriteFrame(t.Context(), frames[0], 0)
	require.NoError(t, err)

	_, err = w.WriteFrame(t.Context(), raster.New(8, 9, raster.Grey8), 0)
	require.ErrorContains(t, err, "frame 2 is 8 x 9")
	_, err = w.WriteFrame(t.Context(), raster.New(8, 8, raster.RGB8), 0)
	require.ErrorContains(t, err, "frame 2 has colour")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = w.WriteFrame(cancelled, frames[1], 0)
	require.ErrorIs(t, err, context.Canceled)

	_, err = w.WriteFrame(t.Context(), frames[1], 0)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	got, err := decodedSequence(file.Bytes())
	require.NoError(t, err)
	require.Equal(t, frames, got)
}

func TestSequenceDetailPointsAtTheFilesBits(t *testing.T) {
	data, _ := encodedSequence(t, scenes(400, 16, raster.RGB8, 3), Options{Method: Background})
	_, reader, err := openSequence(data)
	require.NoError(t, err)
	detail, err := reader.Detail(t.Context(), 2, image.Pt(10, 6), 1)
	require.NoError(t, err)
	array, word := detail.Arrays[0], uint64(0)
	for bit := array.Offset; bit < array.Offset+int64(array.WordBits); bit++ {
		word = word<<1 | uint64(data[bit/8]>>(7-bit%8)&1)
	}
	require.Equal(t, array.Words[0], word)

	survey, err := reader.Survey(t.Context(), 2, 1)
	require.NoError(t, err)
	require.Equal(t, image.Rect(384, 0, 400, 16), survey.Blocks[0].Rect)
}

// requireHonestSalvage checks that every pixel is right unless it is reported lost, and returns the frames with losses.
func requireHonestSalvage(t *testing.T, data []byte, want []*raster.Image) (lost []int, count int) {
	file, reader, err := openSequence(data)
	if err != nil {
		return nil, 0
	}
	for index := range file.Frames() {
		frame, damage, err := reader.Decode(t.Context(), index, &DecodeOptions{Salvage: true})
		require.NoError(t, err)
		expected := want[index].Clone()
		for _, d := range damage {
			hatch(expected.View(d.Rect))
		}
		require.True(t, bytes.Equal(expected.Pix, raster.From(frame).Pix))
		if len(damage) > 0 && !damage[len(damage)-1].Rect.Empty() {
			lost = append(lost, index)
		}
	}
	return lost, file.Info().Frames
}

func TestSequenceDamageIsNamedAndEndsAtTheNextKeyFrame(t *testing.T) {
	eachFrameMethod(t, func(t *testing.T, m Method) {
		data, infos := encodedSequence(t, scenes(390, 2, raster.Grey8, 5), Options{Method: m, Threshold: 2, KeyInterval: 3})
		want, err := decodedSequence(data)
		require.NoError(t, err)
		for at := range data {
			altered := bytes.Clone(data)
			altered[at] ^= 1 << (at % 8)
			_, alteredErr := decodedSequence(altered)
			require.Error(t, alteredErr, "a flipped bit in byte %d", at)
			lost, count := requireHonestSalvage(t, altered, want)

			_, err := decodedSequence(data[:at])
			require.ErrorIs(t, err, ErrDamaged, "cut to %d bytes", at)
			_, kept := requireHonestSalvage(t, data[:at], want)

			for index, info := range infos {
				if int64(at) >= info.Offset+info.Bytes {
					require.Greater(t, kept, index, "a whole frame survives a cut at %d", at)
				} else if int64(at) > info.Offset { // a changed first byte of the first frame reads as another chunk
					require.ErrorContains(t, alteredErr, fmt.Sprintf("frame %d", index+1), "byte %d", at)
					require.Equal(t, [][]int{{0, 1, 2}, {1, 2}, {2}, {3, 4}, {4}}[index], lost, "byte %d", at)
					require.Equal(t, len(infos), count)
				}
			}
		}
	})
}
