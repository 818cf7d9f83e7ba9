package codec

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/internal/raster"
)

func eachShape(visit func(o Options)) {
	for shape := range 16 {
		visit(Options{Method: []Method{NRP, AOP}[shape%3%2], BlockSize: 4 << (shape % 4), BlockHeight: 4 << (shape / 4)})
	}
}

func TestOblongBlocksComeBackAndOnlyTheyNeedVersion2(t *testing.T) {
	picture := samplePicture(70, 45, raster.RGB8)
	square := meanSquaredError(picture, decoded(t, encoded(t, picture, Options{Method: NRP})))
	eachShape(func(o Options) {
		data := encoded(t, picture, o)
		require.InEpsilon(t, square, meanSquaredError(picture, decoded(t, data)), 0.6)
		file := opened(t, data)
		require.Equal(t, o.BlockSize != o.BlockHeight, file.Info().Version == 2)
		detail, err := file.Detail(image.Pt(69, 44), 1)
		require.NoError(t, err)
		require.Equal(t, image.Pt(o.BlockSize, o.BlockHeight), detail.Rect.Size())
	})
	ignored := Options{Method: Weighted, BlockSize: 8, BlockHeight: 4, NoQuantise: true}
	require.Equal(t, encoded(t, picture, Options{Method: Weighted, BlockSize: 8}), encoded(t, picture, ignored))
	_, err := (&Options{Method: NRP, BlockHeight: 5}).Resolve()
	require.ErrorContains(t, err, "block height 5")
}

func TestWithoutQuantisationNoSampleIsOffByMoreThan3(t *testing.T) {
	noise, specks := raster.New(70, 45, raster.RGB8), raster.New(256, 32, raster.RGB8)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	for i := range 8 { // too faint for any coefficient of a large block
		copy(specks.Row(13)[3*(32*i+9):], []byte{byte(3 + i), byte(3 + i), byte(i * i)})
	}
	eachShape(func(o Options) {
		o.NoQuantise = true
		for _, picture := range []*raster.Image{noise, specks, specks.Convert(raster.Grey8), samplePage(70, 45, raster.RGB8)} {
			data, worst := encoded(t, picture, o), byte(0)
			for i, sample := range decoded(t, data).Pix {
				worst = max(worst, max(sample, picture.Pix[i])-min(sample, picture.Pix[i]))
			}
			require.LessOrEqual(t, worst, byte(3), "%+v", o)
			info := opened(t, data).Info()
			require.True(t, info.NoQuantise)
			require.Zero(t, info.Quality)
		}
	})
}

func ladderOf(t *testing.T, data []byte) []inspect.Rung {
	rungs, err := opened(t, data).Ladder(t.Context(), nil)
	require.NoError(t, err)
	return rungs
}

func TestTheLadderHoldsTheFileItself(t *testing.T) {
	picture := samplePicture(300, 45, raster.Format{Channels: 4, Depth: 8})
	data := encoded(t, picture, Options{Method: NRP, BlockSize: 16, BlockHeight: 8})
	rungs := ladderOf(t, data)
	require.Equal(t, inspect.Rung{Code: inspect.CodeNRP, Bytes: int64(len(data))}, rungs[1])
	require.Greater(t, rungs[0].Bytes, rungs[1].Bytes)
	require.Less(t, rungs[5].Bytes, rungs[2].Bytes)
	for i, rung := range ladderOf(t, encoded(t, picture, Options{Method: AOP, BlockSize: 16, BlockHeight: 8})) {
		require.InDelta(t, rungs[i].Bytes, rung.Bytes, 4, "aop has the same levels, and an index of about the same size")
	}

	data = encoded(t, samplePage(150, 70, raster.RGB8), Options{Method: Polyadic})
	require.Equal(t, inspect.Rung{Code: inspect.CodePolyadic, Bytes: int64(len(data))}, ladderOf(t, data)[2])
	_, err := opened(t, encoded(t, picture, Options{Method: Lossless})).Ladder(t.Context(), nil)
	require.ErrorContains(t, err, "no ladder")
}

// requireSteps works a block's steps through by the papers' formulas, from the bits of the file.
func requireSteps(t *testing.T, data []byte, d *inspect.Detail) {
	require.NotEmpty(t, d.Decoding)
	values := make([][]int, len(d.Arrays))
	var word uint64
	for i, s := range d.Decoding {
		if r := bitio.NewReader(data); s.Span.Length > 0 {
			r.Rewind(s.Span.Offset)
			require.Equal(t, r.Read(int(s.Span.Length)), s.Stored)
		}
		switch s.Kind {
		case inspect.StepWord:
			word = s.Result
		case inspect.StepLength:
			require.Equal(t, s.Weight <= word, d.Decoding[i+1].Kind == inspect.StepDigit)
		case inspect.StepDigit:
			a := d.Arrays[s.Array]
			base := uint64(a.Bases[s.Index%a.Rows%len(a.Bases)])
			require.Equal(t, word/s.Weight-word/s.Weight/base*base, s.Result)
			require.Len(t, values[s.Array], s.Index)
			values[s.Array] = append(values[s.Array], int(s.Result)+a.Bias)
		case inspect.StepCellsLeft:
			for _, run := range values[s.Array][s.Index*d.Arrays[s.Array].Rows:] {
				s.Before -= run
			}
			require.Equal(t, s.Before, s.After)
		case inspect.StepChange:
			at := d.Arrays[0].Places[s.Index].Min.Sub(d.Rect.Min)
			if at.In(image.Rectangle{Max: d.Rect.Size()}) {
				require.EqualValues(t, s.After-s.Before, d.Coefficients[at.Y*d.Rect.Dx()+at.X])
			}
			requireMaskedAndSigned(t, d.Decoding, s)
		}
	}
	for i, a := range d.Arrays {
		require.Equal(t, a.Values, values[i])
	}
}

func requireMaskedAndSigned(t *testing.T, steps []inspect.Step, change inspect.Step) {
	covering := func(kind inspect.StepKind) inspect.Step {
		i := slices.IndexFunc(steps, func(s inspect.Step) bool { return s.Kind == kind && s.Before <= change.Index && change.Index < s.After })
		require.GreaterOrEqual(t, i, 0)
		return steps[i]
	}
	require.Equal(t, 1, covering(inspect.StepMaskRun).Index%2)
	require.Equal(t, change.After < change.Before, covering(inspect.StepSignRun).Index%2 == 1)
}

func TestTheStepsOfDecodingFollowThePapersFormulas(t *testing.T) {
	for _, m := range []Method{NRP, AOP, Polyadic, Background} {
		data := encoded(t, samplePicture(60, 40, raster.RGB8), Options{Method: m, Quality: 90, BlockHeight: 4})
		file := opened(t, data)
		if m == Background {
			data, _ = encodedSequence(t, scenes(60, 40, raster.RGB8, 2), Options{Method: m, Threshold: 2})
			reader, err := NewSequenceReader(opened(t, data))
			require.NoError(t, err)
			file, err = reader.Inspect(t.Context(), 1)
			require.NoError(t, err)
		}
		arrays := 0
		for i := range 40 {
			detail, err := file.Detail(image.Pt(i*37%60, i*11%40), i%3)
			require.NoError(t, err)
			requireSteps(t, data, detail)
			arrays += len(detail.Arrays)
		}
		require.Positive(t, arrays, m)
	}
}
