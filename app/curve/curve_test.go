package curve_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/curve"
	"nrp-studio/app/peers"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

var photo = &picture.Picture{Pixels: rastertest.Photo(64, 48, raster.RGB8)}

func measure(t *testing.T, trials []curve.Trial) (points []curve.Point) {
	t.Helper()
	require.NoError(t, curve.Measure(t.Context(), photo, trials, func(p curve.Point) { points = append(points, p) }))
	return points
}

func TestPlanCoversEverySeriesAndKeepsTheCurrentSettings(t *testing.T) {
	counts := map[string]int{}
	for _, trial := range curve.Plan(codec.Options{Method: codec.NRP, BlockSize: 16}) {
		counts[trial.Series()]++
		assert.Equal(t, trial.Series() == "nrp", trial.Options.BlockSize == 16)
	}
	assert.Equal(t, map[string]int{"weighted": 9, "nrp": 9, "aop": 9, "lossless": 1, "JPEG": 9, "WebP": 9, "AVIF": 9}, counts)
}

func TestAPointsOptionsReproduceItsSize(t *testing.T) {
	blockSizes, wordLengths := curve.TablePlan(codec.Options{Quality: 60})
	require.Len(t, blockSizes, 5)
	require.Len(t, wordLengths, 7)
	for _, point := range measure(t, append(blockSizes, wordLengths...)) {
		var file bytes.Buffer
		require.NoError(t, codec.Encode(&file, photo.Pixels, &point.Options))
		assert.Equal(t, int64(file.Len()), point.Bytes)
		assert.Equal(t, 60, point.Options.Quality)
	}
	blockSizes, _ = curve.TablePlan(codec.Options{Method: codec.Lossless})
	assert.Empty(t, blockSizes)
	_, wordLengths = curve.TablePlan(codec.Options{Method: codec.JPEG})
	assert.Empty(t, wordLengths)
}

func TestCSVHasRisingCurvesAndLeavesOutFailures(t *testing.T) {
	slow := func(trial curve.Trial) bool { return trial.IsPeer && trial.Peer != peers.JPEG }
	trials := slices.DeleteFunc(curve.Plan(codec.Options{}), slow)
	points := measure(t, append(trials, curve.Trial{Options: codec.Options{Quality: 500}}))
	require.Error(t, points[len(trials)].Err)

	var text bytes.Buffer
	require.NoError(t, curve.WriteCSV(&text, points))
	rows, err := csv.NewReader(&text).ReadAll()
	require.NoError(t, err)
	require.Len(t, rows, 1+len(trials))
	last := map[string]float64{}
	for _, row := range rows[1:] {
		psnr, err := strconv.ParseFloat(row[slices.Index(rows[0], "psnr")], 64)
		require.NoError(t, err)
		assert.Greater(t, psnr, last[row[0]], row)
		last[row[0]] = psnr
	}
	assert.Len(t, last, 5)
}

func TestNothingIsReportedAfterCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	err := curve.Measure(ctx, photo, curve.Plan(codec.Options{}), func(curve.Point) {
		reports++
		cancel()
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, 1, reports)
}
