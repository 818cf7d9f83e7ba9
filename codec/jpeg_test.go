package codec

import (
	"bytes"
	"context"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/repack"
	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/jpeg/jpegtest"
	"nrp-studio/internal/raster"
)

func repacked(t testing.TB, source []byte) []byte {
	var data bytes.Buffer
	require.NoError(t, EncodeJPEG(t.Context(), &data, source, nil))
	return data.Bytes()
}

func requireSameBytesBack(t testing.TB, source, data []byte) *File {
	var back bytes.Buffer
	file := opened(t, data)
	require.NoError(t, file.WriteJPEG(t.Context(), &back, nil))
	require.True(t, bytes.Equal(source, back.Bytes()), "other bytes came back")
	require.EqualValues(t, len(source), file.Info().JPEG.Size)
	return file
}

func jpegPixels(t testing.TB, source []byte) *raster.Image {
	frame, err := jpeg.Parse(source)
	require.NoError(t, err)
	pixels, err := frame.Pixels(t.Context())
	require.NoError(t, err)
	return pixels
}

func requirePixels(t testing.TB, want *raster.Image, file *File) {
	got, _, err := file.Decode(t.Context(), nil)
	require.NoError(t, err)
	require.Equal(t, want.Bounds(), got.Bounds())
	require.True(t, bytes.Equal(want.Pix, raster.From(got).Pix), "other pixels came back")
}

func TestRepackingIsSmallerAndGivesBytesAndPixelsBack(t *testing.T) {
	for _, flags := range []string{
		"-sample 1x1", "-sample 3x2", "-sample 1x1,2x2,2x2", "-grayscale", "-progressive -restart 2", "-rgb", "-quality 3",
	} {
		t.Run(flags, func(t *testing.T) {
			source := jpegtest.Cjpeg(t, 515, 83, flags)
			data := repacked(t, source)
			file := requireSameBytesBack(t, source, data)
			require.Less(t, len(data), len(source))
			require.False(t, file.Info().JPEG.Whole)
			requirePixels(t, jpegPixels(t, source), file)
		})
	}
}

func TestJPEGInfoNamesQualityAndSampling(t *testing.T) {
	info := opened(t, repacked(t, jpegtest.Plain(t, 20, 20))).Info()
	require.Equal(t, []any{JPEG, 2, 85, true, "4:2:0", "Cb", uint16(5)}, []any{
		info.Method, info.Version, info.JPEG.Quality, info.JPEG.ExactQuality, info.JPEG.Sampling(),
		info.JPEG.Components[1].Name, info.JPEG.Components[0].Steps[0],
	})
}

func TestARepackedJPEGStandsUpright(t *testing.T) {
	plain := jpegtest.Plain(t, 531, 37)
	stored := jpegPixels(t, plain)
	first, err := opened(t, repacked(t, plain)).Detail(image.Pt(530, 36), 1)
	require.NoError(t, err)
	for o := raster.Upright; o <= 8; o++ {
		source := jpegtest.Turned(plain, byte(o))
		file, size := requireSameBytesBack(t, source, repacked(t, source)), o.Size(stored.Bounds().Max)
		want := raster.New(size.X, size.Y, raster.RGB8)
		o.Copy(want, stored)
		requirePixels(t, want, file)
		require.Contains(t, string(jpegtest.Turned(plain, 1)), string(file.Info().EXIF))

		corner := o.Rect(image.Rect(530, 36, 531, 37), stored.Bounds().Max).Min
		detail, err := file.Detail(corner, 1)
		require.NoError(t, err)
		require.True(t, corner.In(detail.Rect))
		require.Equal(t, first.Coefficients, detail.Coefficients)
	}
}

func TestWhatFollowsAJPEGIsKeptAndFurtherPicturesAreRepacked(t *testing.T) {
	small, large, video := jpegtest.Plain(t, 16, 16), jpegtest.Plain(t, 200, 150), bytes.Repeat([]byte("\xff\xd8\xffftyp"), 9)
	source := slices.Concat(small, []byte{0, 0}, large, large, video)
	data := repacked(t, source)
	require.Less(t, len(data), len(repacked(t, small))+2*len(repacked(t, large))+len(video))
	file := requireSameBytesBack(t, source, data)
	require.True(t, bytes.HasSuffix(file.Info().JPEG.Outline, video))
	requirePixels(t, jpegPixels(t, small), file)

	for _, source := range [][]byte{bytes.Repeat(large, repack.MaxFollowing+3), append(small, make([]byte, 3<<20)...)} {
		requireSameBytesBack(t, source, repacked(t, source))
	}
}

func TestWhatCannotBeModelledIsStoredWhole(t *testing.T) {
	plain := jpegtest.Plain(t, 60, 40)
	changed := func(old, with string) []byte { return bytes.Replace(plain, []byte(old), []byte(with), 1) }
	for cause, source := range map[string][]byte{
		"arithmetic-coded": changed("\xff\xc0", "\xff\xc9"),
		"12-bit":           changed("\xff\xc0\x00\x11\x08", "\xff\xc1\x00\x11\x0c"),
		"cut short":        plain[:len(plain)-100],
		"too few bytes":    changed("\x08\x00\x28\x00\x3c", "\x08\x3f\xff\x3f\xff"),
		"pixels":           changed("\x08\x00\x28\x00\x3c", "\x08\xff\xff\xff\xff"),
		"is cut":           plain[:3],
	} {
		file := requireSameBytesBack(t, source, repacked(t, source))
		require.True(t, file.Info().JPEG.Whole)
		_, _, err := file.Decode(t.Context(), nil)
		require.ErrorIs(t, err, ErrNoPixels)
		require.ErrorContains(t, err, cause)
	}

	for source, whole := range map[string]bool{
		string(changed("\x01\x02\x03\x00\x04\x11", "\x01\x02\x03\x10\x04\x11")): true, // another symbol ends its blocks
		string(changed("\xff\xd9", string(make([]byte, 2000))+"\xff\xd9")):      false,
	} {
		file := requireSameBytesBack(t, []byte(source), repacked(t, []byte(source)))
		require.Equal(t, whole, file.Info().JPEG.Whole)
		requirePixels(t, jpegPixels(t, plain), file)
	}
}

func TestOnlyAJPEGIsRepacked(t *testing.T) {
	picture := samplePicture(8, 8, raster.RGB8)
	require.ErrorIs(t, EncodeJPEG(t.Context(), new(bytes.Buffer), []byte("\x89PNG"), nil), ErrNotJPEG)
	require.ErrorIs(t, Encode(new(bytes.Buffer), picture, &Options{Method: JPEG}), ErrNotJPEG)
	require.ErrorIs(t, opened(t, encoded(t, picture, Options{})).WriteJPEG(t.Context(), new(bytes.Buffer), nil), ErrNotJPEG)

	ctx, cancel := context.WithCancel(t.Context())
	var out bytes.Buffer
	require.ErrorIs(t, EncodeJPEG(ctx, &out, jpegtest.Plain(t, 20, 20), func(int, int) { cancel() }), context.Canceled)
	require.Zero(t, out.Len())
}

func TestADamagedRepackedFileNeverGivesOtherBytes(t *testing.T) {
	data := repacked(t, jpegtest.Plain(t, 520, 9))
	for i := range data {
		altered := slices.Clone(data)
		altered[i] ^= 0x10
		for _, damaged := range [][]byte{altered, data[:i]} {
			var back bytes.Buffer
			file, err := Open(bytes.NewReader(damaged), int64(len(damaged)))
			if err == nil {
				err = file.WriteJPEG(t.Context(), &back, nil)
			}
			require.Error(t, err, "byte %d", i)
			require.Zero(t, back.Len())
		}
	}
	data[len(data)-6] ^= 1
	_, damage, err := opened(t, data).Decode(t.Context(), &DecodeOptions{Salvage: true})
	require.NoError(t, err)
	require.Len(t, damage, 1)
	require.Equal(t, image.Rect(512, 0, 520, 9), damage[0].Rect)
}

func TestARepackedFileThatClaimsTooMuchIsRefusedBeforeAllocating(t *testing.T) {
	frame, err := jpeg.Parse(jpegtest.Plain(t, 60, 40))
	require.NoError(t, err)
	header := jpegHeader(image.Pt(16000, 16000), 3, raster.Upright)
	recipe := bytes.Replace(frame.Recipe(), []byte("\x08\x00\x28\x00\x3c"), []byte("\x08\x3e\x80\x3e\x80"), 1)
	header.JPEG = repack.Wrapping{Orientation: raster.Upright, Size: 1 << 30}.Pack(recipe)
	var data bytes.Buffer
	require.NoError(t, writeStill(&data, &header, slices.Repeat([][]byte{make([]byte, 8)}, header.TileCount())))
	file := opened(t, data.Bytes())
	require.Less(t, allocatedBy(func() { err = file.WriteJPEG(t.Context(), new(bytes.Buffer), nil) }), uint64(64<<20))
	require.ErrorIs(t, err, container.ErrDamaged)
}

func TestInspectingARepackedJPEG(t *testing.T) {
	source := jpegtest.Plain(t, 48, 32)
	file := opened(t, repacked(t, source))
	tile, err := file.Survey(0)
	require.NoError(t, err)
	tiles, err := file.Tiles()
	require.NoError(t, err)
	require.Len(t, tile.Blocks, 6*4+2*3*2)
	require.InDelta(t, tiles[0].Bits, tile.Costs[0].Total()+tile.Costs[1].Total()+tile.Costs[2].Total()+tile.Shared.Total(), 1e-6)

	var seen [3]int
	huffman := 0
	for _, block := range tile.Blocks {
		d, err := file.Detail(block.Rect.Min, block.Channel)
		require.NoError(t, err)
		require.Equal(t, block, d.Block)
		for cell, level := range d.Coefficients {
			require.EqualValues(t, tile.Levels[block.Channel].Values[64*seen[block.Channel]+cell], level)
		}
		seen[block.Channel]++
		require.Positive(t, min(d.NRPBits, d.AOPBits, d.HuffmanBits))
		huffman += d.HuffmanBits
	}
	require.InDelta(t, len(source)-len(file.Info().JPEG.Outline)-bytes.Count(source, []byte{0xff, 0}), huffman/8, 1)

	rungs, err := file.Ladder(t.Context(), nil)
	require.NoError(t, err)
	require.Equal(t, inspect.CodeHuffman, rungs[len(rungs)-1].Code)
	require.Greater(t, rungs[1].Bytes, rungs[len(rungs)-1].Bytes)

	flat, _, err := file.Decode(t.Context(), &DecodeOptions{DropPlanes: 1<<16 - 1})
	require.NoError(t, err)
	require.Equal(t, bytes.Repeat([]byte{128}, 48*32*3), raster.From(flat).Pix)
}

func TestTheLargestCoefficientsCanBeInspected(t *testing.T) {
	frame, err := jpeg.Parse(jpegtest.Plain(t, 32, 8))
	require.NoError(t, err)
	for _, largest := range []int16{largestLadderLevel, math.MinInt16} {
		tile := repack.NewTile(frame, image.Rect(0, 0, 32, 8))
		for _, plane := range tile.Planes {
			for k := range 64 {
				plane.Blocks[0][k], plane.Blocks[1][k] = largest, -largest>>(k%3)
			}
		}
		d := draft{header: jpegHeader(image.Pt(32, 8), 3, raster.Upright), tiles: [][]byte{tile.Encode()}}
		require.NoError(t, d.wrap(repack.Wrapping{}, frame.Recipe()))
		detail, err := d.file.Detail(image.Point{}, 0)
		require.NoError(t, err)
		require.EqualValues(t, largest, detail.Coefficients[63])
		_, err = d.file.Ladder(t.Context(), nil)
		require.Equal(t, largest == largestLadderLevel, err == nil, "%v", err)
	}
}

// The wrapping is fuzzed before it is deflated, and the checksums are made to fit, so that changes reach the decoder.
func FuzzRepacked(f *testing.F) {
	for _, source := range jpegtest.Seeds(f) {
		file := opened(f, repacked(f, source))
		frame, err := jpeg.Parse(source)
		require.NoError(f, err)
		_, err = frame.Coefficients(f.Context())
		require.NoError(f, err)
		tiles, err := file.container.Tiles(0)
		require.NoError(f, err)
		tile, err := file.container.ReadTile(0, tiles[0], "")
		require.NoError(f, err)
		f.Add(byte(len(source)), frame.Recipe(), tile)
	}
	f.Fuzz(func(t *testing.T, flags byte, recipe, tile []byte) {
		_, _, _ = repack.Unpack(recipe)
		wrapping := repack.Wrapping{Orientation: raster.Orientation(1 + flags%8), Size: 1 << 20}
		frame, err := jpeg.ParseRecipe(recipe)
		if err != nil || frame.Width*frame.Height > 1<<18 {
			return
		}
		header := jpegHeader(image.Pt(frame.Width, frame.Height), len(frame.Components), wrapping.Orientation)
		header.JPEG = wrapping.Pack(recipe)
		var data bytes.Buffer
		require.NoError(t, writeStill(&data, &header, slices.Repeat([][]byte{tile}, header.TileCount())))
		file, err := OpenUnchecked(bytes.NewReader(data.Bytes()), int64(data.Len()))
		require.NoError(t, err)
		_, _, err = file.Decode(t.Context(), &DecodeOptions{Salvage: true})
		require.NoError(t, err)
		_, _ = file.Survey(0)
		_, _ = file.Ladder(t.Context(), nil)
		_, _ = file.Detail(image.Point{}, len(frame.Components)-1)
		require.ErrorIs(t, file.WriteJPEG(t.Context(), new(bytes.Buffer), nil), ErrDamaged)
	})
}
