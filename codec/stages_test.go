package codec

import (
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// eachDetail visits blocks all over a picture whose edges cut some of them.
func eachDetail(t *testing.T, m Method, visit func(file *File, picture image.Image, detail *inspect.Detail)) {
	t.Helper()
	picture := samplePicture(75, 45, raster.RGB8)
	file := opened(t, encoded(t, picture, Options{Method: m, Quality: 85}))
	for i := range 30 {
		detail, err := file.Detail(image.Pt(i*37%75, i*11%45), i%3)
		require.NoError(t, err)
		if !detail.Exact {
			visit(file, picture, detail)
		}
	}
}

func TestTheStagesOfABlockFollowFromEachOther(t *testing.T) {
	for _, m := range []Method{Weighted, NRP, AOP} {
		eachDetail(t, m, func(file *File, picture image.Image, d *inspect.Detail) {
			require.NotEqual(t, inspect.NoTransform, d.Transform)
			require.InDelta(t, d.Step, d.Steps[0], 1e-9)
			require.InDeltaSlice(t, d.Restored, d.Transform.Forward(d.Residual, d.Rect.Dx()), 2, "%s: the inverse transform", m)

			if m == Weighted && !d.Rect.In(picture.Bounds()) {
				return // past the picture, its encoder predicts from samples that no decoder has
			}
			samples := file.Samples(picture, d.Block)
			for i := range d.Predicted {
				samples[i] -= d.Predicted[i]
			}
			for i, exact := range d.Transform.Forward(samples, d.Rect.Dx()) {
				if m == Weighted { // it rounds by cost, and a trellis shifts its levels
					require.InDelta(t, float64(d.Coefficients[i]), d.Restored[i]/d.Steps[i], 0.55)
					require.InDelta(t, exact, d.Restored[i], 4*d.Steps[i])
					continue
				}
				require.InDelta(t, exact, d.Restored[i], 0.51*d.Steps[i])
				if i > 0 {
					require.InDelta(t, float64(d.Coefficients[i]), d.Restored[i]/d.Steps[i], 1e-6)
				}
			}
		})
	}
}

func TestWeightedSaysWhatEachSettingDecides(t *testing.T) {
	eachDetail(t, Weighted, func(file *File, _ image.Image, d *inspect.Detail) {
		require.NotEqual(t, inspect.NoPrediction, d.Prediction)
		require.Len(t, d.Gains, d.Channel)
		for _, word := range d.Words {
			for _, digit := range word.Digits {
				if digit.Own {
					require.Equal(t, digit.Role == inspect.RoleSetting, digit.Topic != inspect.NoTopic)
				}
			}
		}
		tile, err := file.Survey(0)
		require.NoError(t, err)
		require.Contains(t, tile.Blocks, d.Block)
	})
}

func TestPredictionFollowsStripesAndLeavesTheResidual(t *testing.T) {
	for angle, across := range map[float64]image.Point{0: {1, 0}, -90: {0, 1}} {
		picture := raster.New(96, 96, raster.Grey8)
		for i := range picture.Pix {
			picture.Pix[i] = byte(128 + 50*math.Sin(float64(i%96*across.X+i/96*across.Y)/2) + float64(i*i%7%3))
		}
		file := opened(t, encoded(t, picture, Options{Method: Weighted, Quality: 90, BlockSize: 16}))
		detail, err := file.Detail(image.Pt(70, 70), 0)
		require.NoError(t, err)
		require.Equal(t, inspect.Angular, detail.Prediction)
		require.InDelta(t, angle, detail.Angle, 1e-9)

		tile, err := file.Survey(0)
		require.NoError(t, err)
		prediction, residual := raster.From(tile.Prediction), raster.From(tile.Residual)
		for i, level := range picture.Pix {
			require.InDelta(t, int(level), int(prediction.Pix[i])+int(residual.Pix[i])-128, 12)
		}
	}
}
