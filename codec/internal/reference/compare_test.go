package reference

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec"
)

var pictures = flag.Int("pictures", 28, "how many fresh pictures of each method the two decoders are compared on")

// trial is a picture and settings, drawn from a seed.
type trial struct {
	*rand.Rand
	paint                          painter
	width, height, channels, depth int
	options                        codec.Options
}

func newTrial(m codec.Method, seed int) trial {
	r := rand.New(rand.NewPCG(uint64(seed), uint64(m)))
	c := trial{
		Rand: r, paint: painters[seed%len(painters)](r),
		width: 1 + r.IntN(80), height: 1 + r.IntN(70), channels: 1 + seed%4, depth: 8,
		options: codec.Options{
			Method: m, Quality: 1 + r.IntN(100), WordLength: 16 + 8*r.IntN(7), Effort: codec.Effort(r.IntN(3)),
			Tune:      codec.Tune(r.IntN(3)),
			BlockSize: []int{0, 0, 0, 4, 8, 16, 32}[r.IntN(7)], Threshold: r.IntN(1 << r.IntN(9)),
			KeyInterval: 3, Plays: r.IntN(300), Profile: []byte("a profile"), EXIF: []byte("II*\x00"),
		},
	}
	if m.HasBlockOptions() {
		c.options.BlockHeight, c.options.NoQuantise = codec.BlockSizes()[r.IntN(5)], r.IntN(4) == 0
	}
	if seed%3 == 0 {
		c.options.Extras = codec.Extras{
			XMP: []byte("a packet"), IPTC: []byte("datasets"), Texts: []codec.Text{{Key: "Title", Language: "en", Value: "a text"}},
			Resolution: codec.Resolution{X: 300, Y: 0.5, Relative: seed%2 == 1}, CodePoints: codec.CodePoints{Primaries: 9, Transfer: 16},
		}
	}
	if m.Keeps16Bits() {
		c.depth <<= r.IntN(2)
	}
	switch seed % 9 { // now and then, a second tile
	case 1:
		c.width, c.height = tileSides[m]+1+r.IntN(9), 1+r.IntN(9)
	case 8:
		c.width, c.height = 1+r.IntN(9), tileSides[m]+1+r.IntN(9)
	}
	return c
}

func (c trial) encoded(t *testing.T) []byte {
	var out bytes.Buffer
	picture := painted(c.paint, c.width, c.height, c.channels, c.depth)
	if !c.options.Method.IsForFrames() {
		require.NoError(t, codec.Encode(&out, picture.image(c.depth), &c.options))
		return out.Bytes()
	}
	writer, err := codec.NewSequenceWriter(&out, &c.options)
	require.NoError(t, err)
	for range 4 {
		_, err := writer.WriteFrame(t.Context(), c.frame(picture), time.Duration(1+c.IntN(500))*time.Millisecond)
		require.NoError(t, err)
		c.move(picture)
	}
	require.NoError(t, writer.Close())
	return out.Bytes()
}

// frame returns a picture as a frame. A sequence takes any *image.NRGBA to have alpha.
func (c trial) frame(picture planes) image.Image {
	m := picture.image(c.depth)
	if c.channels == 3 {
		return (*image.RGBA)(m.(*image.NRGBA))
	}
	return m
}

// move adds grain to the left of a picture and lays a patch somewhere on it.
func (c trial) move(picture planes) {
	patch := painted(painters[c.IntN(len(painters))](c.Rand), c.IntN(30), c.IntN(30), c.channels, c.depth)
	x, y, grain := c.IntN(c.width), c.IntN(c.height), c.IntN(6)
	for i, plane := range picture {
		plane.paste(0, 0, gridOf(c.width/2, c.height, func(x, y int) int { return clamp(plane.at(x, y)+c.IntN(2*grain+1)-grain, 0, 255) }))
		plane.paste(x, y, patch[i])
	}
}

func TestFreshFilesDecodeAsInTheLibrary(t *testing.T) {
	skipIfShort(t)
	for _, m := range codec.Methods() {
		for seed := range *pictures {
			t.Run(fmt.Sprint(m, "/", seed), func(t *testing.T) { compare(t, newTrial(m, seed).encoded(t)) })
		}
	}
}

func compare(t *testing.T, data []byte) {
	got := decoded(t, data)
	first, err := codec.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	require.True(t, reflect.DeepEqual(first, got.frames[0].pixels.image(got.depth)), "the picture differs: %+v", got.header)

	opened, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	require.Equal(t, opened.Info().Profile, got.profile)
	require.Equal(t, opened.Info().EXIF, got.exif)
	require.Equal(t, opened.Info().Extras, readExtras(got.optional))
	require.Equal(t, opened.Info().Plays, got.plays)
	require.Len(t, got.frames, opened.Info().Frames)
	if !got.sequence {
		return
	}

	reader, err := codec.NewSequenceReader(opened)
	require.NoError(t, err)
	for i, info := range opened.Frames() {
		want, _, err := reader.Decode(t.Context(), i, nil)
		require.NoError(t, err)
		frame := got.frames[i]
		require.True(t, slices.Equal(colours(want), colours(frame.pixels.image(got.depth))), "frame %d differs: %+v", i, got.header)
		require.Equal(t, codec.FrameInfo{
			Key: frame.key, Start: info.Start, Duration: time.Duration(frame.duration) * time.Microsecond,
			Offset: int64(frame.offset), Bytes: int64(frame.size),
		}, info)
	}
}

func colours(m image.Image) []color.Color {
	return gridOf(m.Bounds().Dx(), m.Bounds().Dy(), func(x, y int) color.Color { return color.NRGBAModel.Convert(m.At(x, y)) }).values
}
