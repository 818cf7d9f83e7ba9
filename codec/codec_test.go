package codec

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

func TestEveryMethodAndFormatComesBackWithExactAlpha(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		for _, format := range everyFormat() {
			want := samplePicture(m.row().tileSide+18, 9, format)
			got := decoded(t, encoded(t, want, Options{Method: m, Quality: 100}))
			if !m.Keeps16Bits() {
				want = want.Convert(raster.Format{Channels: format.Channels, Depth: 8})
			}
			require.Equal(t, want.Format, got.Format)
			if !m.IsTransform() {
				require.Equal(t, want, got)
				continue
			}
			require.Less(t, meanSquaredError(want, got), 9.0, "%v", format)
			for i := format.Colours(); format.HasAlpha() && i < len(want.Pix); i += format.Channels {
				require.Equal(t, want.Pix[i], got.Pix[i])
			}
		}
	})
}

func TestAnySizeBlockAndWordLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	eachMethod(t, func(t *testing.T, m Method) {
		for _, block := range []int{0, 4, 8, 16, 32} {
			var first *raster.Image
			want := samplePicture(1+random.IntN(block+1)*2, 1+random.IntN(block+1)*2, raster.RGB8)
			for word := 16; word <= 64; word += 8 {
				got := decoded(t, encoded(t, want, Options{Method: m, Quality: 100, BlockSize: block, WordLength: word}))
				require.Less(t, meanSquaredError(want, got), 12.0, "block %d, word %d", block, word)
				if first == nil {
					first = got
				}
				require.Equal(t, first, got, "the word length changes no pixel")
			}
		}
	})
}

func TestExtremeSamplesSurviveTheLargestBlocks(t *testing.T) {
	picture := raster.New(96, 32, raster.RGB8)
	for i := range picture.Pix { // green beside magenta is the largest step that U and V can take
		picture.Pix[i] = byte(255 * ((i/3/32 + i%3) % 2))
	}
	eachMethod(t, func(t *testing.T, m Method) {
		require.Less(t, meanSquaredError(picture, decoded(t, encoded(t, picture, Options{Method: m, Quality: 100, BlockSize: 32}))), 2.0)
	})
}

func TestHigherQualityIsLargerAndCloser(t *testing.T) {
	picture := samplePicture(96, 96, raster.RGB8)
	for _, m := range []Method{Weighted, NRP, AOP} {
		size, miss := 0, 1e9
		for _, quality := range []int{1, 25, 50, 75, 100} {
			data := encoded(t, picture, Options{Method: m, Quality: quality})
			next := meanSquaredError(picture, decoded(t, data))
			require.Greater(t, len(data), size)
			require.Less(t, next, miss)
			size, miss = len(data), next
		}
	}
}

func TestPackageImageGivesStandardTypes(t *testing.T) {
	bounds := image.Rect(-3, 5, 4, 9)
	for _, want := range []interface {
		image.Image
		Set(x, y int, c color.Color)
	}{image.NewGray(bounds), image.NewGray16(bounds), image.NewNRGBA(bounds), image.NewNRGBA64(bounds)} {
		want.Set(-2, 6, color.NRGBA64{R: 0x1234, G: 0x5678, B: 0x9abc, A: 0xdef0})
		data := encoded(t, want, Options{Method: Lossless, Profile: make([]byte, 500)})
		got, name, err := image.Decode(bytes.NewReader(data))
		require.NoError(t, err)
		require.Equal(t, "nrp", name)
		require.IsType(t, want, got)
		require.Equal(t, want.At(-2, 6), got.At(1, 1))
		config, _, err := image.DecodeConfig(bytes.NewReader(data))
		require.NoError(t, err)
		require.Equal(t, image.Config{ColorModel: got.ColorModel(), Width: 7, Height: 4}, config)
	}
}

func TestInfoReportsResolvedSettingsAndMetadata(t *testing.T) {
	o := Options{Method: AOP, Threshold: 9, Effort: EffortBest, Profile: []byte("profile"), EXIF: []byte("exif")}
	data := encoded(t, samplePicture(300, 2, raster.Format{Channels: 2, Depth: 16}), o)
	require.Equal(t, Info{
		Options: Options{Method: AOP, Quality: 75, BlockSize: 8, WordLength: 32, Profile: o.Profile, EXIF: o.EXIF},
		Version: 1, Width: 300, Height: 2, Channels: 2, Depth: 8, TileSize: 256, Frames: 1, Size: int64(len(data)),
	}, opened(t, data).Info())
}

func TestBadOptionsAreNamed(t *testing.T) {
	for cause, o := range map[string]Options{
		"method 99": {Method: 99}, "effort 3": {Effort: 3}, "quality 101": {Quality: 101}, "quality -1": {Quality: -1},
		"block size 5": {BlockSize: 5}, "word length 20": {WordLength: 20}, "threshold 256": {Threshold: 256},
	} {
		require.ErrorContains(t, Encode(io.Discard, raster.New(1, 1, raster.Grey8), &o), cause)
	}
	require.ErrorContains(t, Encode(io.Discard, image.NewGray(image.Rectangle{}), nil), "no pixels")
}

func TestNamesRoundTrip(t *testing.T) {
	for _, want := range Methods() {
		var got Method
		text, err := want.MarshalText()
		require.NoError(t, err)
		require.NoError(t, got.UnmarshalText(text))
		require.Equal(t, want, got)
	}
	require.ErrorContains(t, new(Method).UnmarshalText([]byte("gif")), "weighted, nrp, aop")
	require.ErrorContains(t, new(Effort).UnmarshalText([]byte("slow")), "fast, default, best")
}

func TestThreadCountChangesNeitherBytesNorPixels(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	eachMethod(t, func(t *testing.T, m Method) {
		picture := samplePicture(3*m.row().tileSide+5, 20, raster.RGB8)
		runtime.GOMAXPROCS(1)
		data := encoded(t, picture, Options{Method: m})
		pixels := decoded(t, data)
		runtime.GOMAXPROCS(5)
		require.Equal(t, data, encoded(t, picture, Options{Method: m}))
		require.Equal(t, pixels, decoded(t, data))
	})
}

func TestProgressCountsUpAndCancellingWritesNothing(t *testing.T) {
	picture := samplePicture(1000, 8, raster.Grey8)
	var steps [][2]int
	record := func(done, total int) { steps = append(steps, [2]int{done, total}) }
	data := encoded(t, picture, Options{Method: NRP, Progress: record})
	_, _, err := tryDecode(data, DecodeOptions{Progress: record})
	require.NoError(t, err)
	require.Equal(t, [][2]int{{1, 4}, {2, 4}, {3, 4}, {4, 4}, {1, 4}, {2, 4}, {3, 4}, {4, 4}}, steps)

	ctx, cancel := context.WithCancel(t.Context())
	var file bytes.Buffer
	require.ErrorIs(t, EncodeContext(ctx, &file, picture, &Options{Progress: func(int, int) { cancel() }}), context.Canceled)
	require.Zero(t, file.Len())
	_, _, err = opened(t, data).Decode(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
}

func TestInputAndOutputErrorsPassThrough(t *testing.T) {
	broken := errors.New("broken")
	_, err := Decode(iotest.ErrReader(broken))
	require.ErrorIs(t, err, broken)
	r, w := io.Pipe()
	r.CloseWithError(broken)
	require.ErrorIs(t, Encode(w, raster.New(1, 1, raster.Grey8), nil), broken)
}

func BenchmarkMethods(b *testing.B) {
	picture := samplePicture(1024, 1024, raster.RGB8)
	for _, m := range Methods() {
		b.Run(m.String()+"/encode", func(b *testing.B) {
			for b.Loop() {
				encoded(b, picture, Options{Method: m})
			}
		})
		b.Run(m.String()+"/decode", func(b *testing.B) {
			data := encoded(b, picture, Options{Method: m})
			for b.Loop() {
				decoded(b, data)
			}
		})
	}
}
