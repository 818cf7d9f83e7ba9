package demux

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Each sample has a canvas of 4x2, two chunks of text, and two frames that play three times.
// The second frame is 2x1 at 2,0, lasts 70 ms, is blended and then cleared. The pixels are only bytes.

func sampleGIF(pixels string) []byte {
	var blocks string
	for block := range slices.Chunk([]byte(pixels), 255) {
		blocks += string([]byte{byte(len(block))}) + string(block)
	}
	return []byte("GIF89a\x04\x00\x02\x00\x80\x00\x00abcdef!\xff\x0bNETSCAPE2.0\x03\x01\x02\x00\x00!\xfe\x02on\x01e\x00" +
		",\x00\x00\x00\x00\x04\x00\x02\x00\x00\x02" + blocks + "\x00" +
		"!\xf9\x04\x08\x07\x00\x00\x00,\x02\x00\x00\x00\x02\x00\x01\x00\x00\x02\x04last\x00!\xfe\x03two\x00;")
}

// samplePNG starts with a still picture that is no frame.
func samplePNG(pixels string) []byte {
	control := func(width, height, left, ticks byte) string {
		return string([]byte{7: width, 11: height, 15: left, 21: ticks, 24: byte(Clear), 25: 1})
	}
	file := []byte(PNGSignature)
	for _, chunk := range []string{
		"IHDR" + string([]byte{3: 4, 7: 2, 8: 8, 12: 0}), "acTL" + string([]byte{3: 2, 7: 3}), "tEXtone", "IDAT" + pixels, "IDATmore",
		"fcTL" + control(4, 2, 0, 1), "fdAT0000first", "fcTL" + control(2, 1, 2, 7), "fdAT0000last", "tEXttwo", "IEND",
	} {
		file = AppendPNGChunk(file, chunk[:4], []byte(chunk[4:]))
	}
	return file
}

func sampleWebP(pixels string) []byte {
	chunk := func(kind, body string) string {
		return kind + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)))) + body + "\x00"[:len(body)%2]
	}
	return []byte(chunk("RIFF", "WEBP"+chunk("VP8X", string([]byte{0: 2, 4: 3, 7: 1, 9: 0}))+chunk("ANIM", "....\x03\x00")+
		chunk("note", "one")+chunk("ANMF", string([]byte{6: 3, 9: 1, 15: 0})+chunk("VP8L", pixels))+
		chunk("ANMF", string([]byte{0: 1, 6: 1, 12: 70, 15: 1})+chunk("VP8L", "last"))+chunk("note", "two")))
}

var samples = map[string]func(pixels string) []byte{"\xfe": sampleGIF, "tEXt": samplePNG, "note": sampleWebP}

func TestEveryFormatGivesTheSameStructure(t *testing.T) {
	for textKind, sample := range samples {
		data := sample(strings.Repeat("pixels", 9000)) // several windows long
		f, err := Open(bytes.NewReader(data), int64(len(data)))
		require.NoError(t, err)
		require.NoError(t, f.Fault)
		require.Equal(t, []int{4, 2, 2, 3}, []int{f.Canvas.X, f.Canvas.Y, f.Count, f.Plays})
		require.Len(t, f.Subframes[f.First:], 2)
		s := f.Subframes[f.First+1]
		coded, err := f.Coded(s)
		require.NoError(t, err)
		require.Contains(t, string(coded), "last")
		s.from, s.to, s.gifControl = 0, 0, [4]byte{}
		require.Equal(t, Subframe{Rect: image.Rect(2, 0, 4, 1), Duration: 70 * time.Millisecond, Blend: true, Disposal: Clear}, s)
		var texts []string
		for _, c := range f.Chunks {
			if c.Kind == textKind {
				texts = append(texts, string(c.Body))
			}
		}
		require.Equal(t, []string{"one", "two"}, texts)
		checkAnyInput(t, data)
	}
}

func TestCutFileNeverLosesAFrameUnnoticed(t *testing.T) {
	for _, sample := range samples {
		data := sample("pixels")
		for size := range bytes.Index(data, []byte("last")) + len("last") {
			checkAnyInput(t, data[:size])
			// A GIF that ends between two blocks looks like one without its trailer.
			if f, err := Parse(data[:size]); err == nil && (data[0] != 'G' || data[size] != '!' && data[size] != ',') {
				require.ErrorIs(t, f.Fault, ErrCutShort, "%q", data[:size])
			}
		}
	}
}

func TestShrunkFileIsCutShort(t *testing.T) {
	data := samplePNG(strings.Repeat("pixels", 9000))
	file := bytes.NewReader(data)
	f, err := Open(file, file.Size())
	require.NoError(t, err)
	file.Reset(data[:99])
	_, err = f.Coded(f.Subframes[0])
	require.ErrorIs(t, err, ErrCutShort)
}

// checkAnyInput holds the promises of File, and that a file reads the same from memory and from disk.
func checkAnyInput(t *testing.T, data []byte) {
	f, err := Parse(data)
	opened, openErr := Open(bytes.NewReader(data), int64(len(data)))
	animated := IsAnimated(bytes.NewReader(data), int64(len(data)))
	if require.Equal(t, err, openErr); err != nil {
		return
	}
	require.True(t, !animated || f.Count > 1)
	require.Equal(t, f.Subframes, opened.Subframes)
	require.Equal(t, f.Chunks, opened.Chunks)
	require.True(t, f.Fault != nil || len(f.Subframes)-f.First >= f.Count)
	for i, s := range f.Subframes {
		require.True(t, i > 0 || s.Rect.In(image.Rectangle{Max: f.Canvas}))
		coded, err := opened.Coded(s)
		require.NoError(t, err)
		require.Equal(t, string(data[s.from:s.to]), string(coded))
		switch data[0] {
		case 'G':
			alone, err := Parse(slices.Concat(f.GIFOf(s, coded)...))
			require.NoError(t, err)
			require.Equal(t, s.Rect.Size(), alone.Canvas)
		case 'R':
			require.LessOrEqual(t, len(WebPChunks(coded)), len(coded)/8)
		default:
			if pieces, err := f.PNGOf(s, coded); err == nil {
				alone, err := Parse(slices.Concat(pieces...))
				require.NoError(t, err)
				require.Equal(t, s.Rect.Size(), alone.Canvas)
			}
		}
	}
}

func FuzzGIF(f *testing.F)  { fuzz(f, sampleGIF("pixels")) }
func FuzzPNG(f *testing.F)  { fuzz(f, samplePNG("pixels")) }
func FuzzWebP(f *testing.F) { fuzz(f, sampleWebP("pixels")) }

func fuzz(f *testing.F, seed []byte) {
	f.Add(seed)
	f.Fuzz(checkAnyInput)
}
