package survey

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// BenchmarkSurvey reads every tile of a picture that is one third noise, and reports the memory that stays in use.
func BenchmarkSurvey(b *testing.B) {
	const width, height = 3072, 1024
	m := surveytest.Picture(width, height, raster.RGB8)
	inUse := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the coders' pools
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc)
	}
	for name, o := range map[string]codec.Options{
		"weighted": {}, "nrp-4-100": {Method: codec.NRP, BlockSize: 4, Quality: 100}, "lossless": {Method: codec.Lossless},
	} {
		b.Run(name, func(b *testing.B) {
			s := open(b, surveytest.Encode(b, m, o))
			before := inUse()
			for b.Loop() {
				s = must(New(s.file, s.decoded))
				require.NotNil(b, must(s.Breakdown(b.Context(), nil)))
			}
			b.ReportMetric((inUse()-before)/(width*height), "kept-B/pixel")
			runtime.KeepAlive(s)
		})
	}
}
