package app

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/compress"
	"nrp-studio/app/job/jobtest"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// waves is a picture with detail everywhere, and no two rows alike.
func waves(width, height int) *raster.Image {
	m := raster.New(width, height, raster.RGB8)
	for i := range m.Pix {
		x, y := float64(i%m.Stride), float64(i/m.Stride)
		m.Pix[i] = byte(120 + 60*math.Sin(x/37+y/11) + 30*math.Sin(x*y/900) + float64(i*7919%13))
	}
	return m
}

func documentOf(m *raster.Image) *Document {
	d := &Document{Name: "test.png"}
	d.setSource(&picture.Picture{Pixels: m, Format: picture.PNG, Bytes: int64(len(m.Pix))})
	return d
}

func atQuality(quality int) compress.Settings {
	return compress.Settings{Options: codec.Options{Quality: quality}}
}

func start(t testing.TB, d *Document) (*Session, *jobtest.Loop) {
	loop := jobtest.New(t)
	s := NewSession(loop.Pool, compress.Settings{}, func() {})
	s.SetDocument(d)
	return s, loop
}

func TestLastSettingWinsAndShowsItsOwnBytes(t *testing.T) {
	s, loop := start(t, documentOf(waves(150, 100)))
	for quality := 1; quality <= 40; quality++ {
		s.SetSettings(atQuality(quality))
	}
	assert.True(t, s.State().Busy)
	loop.Settle()

	state := s.State()
	require.False(t, state.Busy)
	assert.Equal(t, 40, state.Result.Options.Quality)
	decoded, err := codec.Decode(bytes.NewReader(state.Result.Data))
	require.NoError(t, err)
	assert.Equal(t, raster.From(decoded).Pix, state.Result.Shown.Base().Pix)
	want, err := metrics.Compare(t.Context(), state.Document.Original.Stored, raster.From(decoded))
	require.NoError(t, err)
	assert.Equal(t, &want, state.Metrics)
}

func TestScoreArrivesLastAndReachesAnEarlyPin(t *testing.T) {
	loop, d := jobtest.New(t), documentOf(waves(150, 100))
	var s *Session
	s = NewSession(loop.Pool, atQuality(90), func() {
		if state := s.State(); state.Metrics != nil && state.Pinned == nil {
			assert.Nil(t, state.Score)
			s.Pin()
			s.SetSettings(atQuality(20))
		}
	})
	s.SetDocument(d)
	loop.Settle()

	state := s.State()
	want, err := metrics.NewOriginal(d.Source.Pixels, nil).SSIMULACRA2(t.Context(), state.Result.Stored, nil)
	require.NoError(t, err)
	assert.Equal(t, &want, state.Score)
	assert.Greater(t, *state.Pinned.Score, want)
}

func TestFinalIsTheResultOfTheSettingsNotTheOneInSight(t *testing.T) {
	s, loop := start(t, documentOf(waves(64, 64)))
	loop.Settle()
	s.SetSettings(atQuality(20))
	final, err := s.State().Final(t.Context(), func(float64) {})
	require.NoError(t, err)
	loop.Settle()
	assert.Equal(t, s.State().Result.Data, final.Data)
}

func TestVisiblePartOfALargePictureComesFirst(t *testing.T) {
	s, loop := start(t, nil)
	s.SetVisible(image.Rect(100, 70, 300, 200))
	s.SetSettings(compress.Settings{Options: codec.Options{Quality: 30, Effort: codec.EffortFast}})
	s.SetDocument(documentOf(waves(1100, 1000)))
	loop.Until(func() bool { return s.State().Preview != nil })
	assert.Equal(t, image.Rect(64, 64, 320, 256), s.State().Preview.Rect)
	assert.Equal(t, 30, s.State().Preview.Options.Quality)
	assert.Nil(t, s.State().Result)

	loop.Until(func() bool { return s.State().Result != nil })
	assert.Nil(t, s.State().Preview)
}

func TestTargetIsMetOrItsNearestIsNamed(t *testing.T) {
	s, loop := start(t, documentOf(waves(96, 96)))
	s.SetSettings(compress.Settings{Target: search.Target{Bytes: 1500}})
	loop.Settle()
	assert.LessOrEqual(t, len(s.State().Result.Data), 1500)
	assert.Nil(t, s.State().Missed)
	assert.Equal(t, s.State().Result.Options.Quality, s.State().ShownSettings().Options.Quality)

	s.SetSettings(compress.Settings{Target: search.Target{Bytes: 5}})
	loop.Settle()
	require.NotNil(t, s.State().Missed)
	assert.Equal(t, s.State().Missed.Nearest.Data, s.State().Result.Data)
}

func TestOpenedFileTakesSettingsOnlyWithItsOriginal(t *testing.T) {
	m, folder := waves(40, 30), t.TempDir()
	write := func(name string, m *raster.Image) string {
		var data bytes.Buffer
		require.NoError(t, png.Encode(&data, m.Standard()))
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), data.Bytes(), 0o600))
		return filepath.Join(folder, name)
	}
	data, _, err := compress.Encode(t.Context(), documentOf(m).Source, SettingsOf(codec.Options{Method: codec.AOP, Quality: 33}, false), nil)
	require.NoError(t, err)
	d, err := OpenBytes(t.Context(), "a.nrp", data)
	require.NoError(t, err)
	s, loop := start(t, d)
	s.SetSettings(atQuality(90))
	loop.Settle()
	assert.Equal(t, codec.AOP, s.State().Settings.Options.Method)
	assert.Nil(t, s.State().Metrics)

	_, err = d.WithOriginal(t.Context(), write("other.png", waves(30, 40)))
	require.ErrorIs(t, err, metrics.ErrSize)
	assert.ErrorContains(t, err, "other.png")

	d, err = d.WithOriginal(t.Context(), write("a.png", m))
	require.NoError(t, err)
	s.SetDocument(d)
	loop.Settle()
	assert.Equal(t, data, s.State().Result.Data)
	assert.NotNil(t, s.State().Metrics)
}

func TestOpeningAndQuittingDuringAnEncodeAreClean(t *testing.T) {
	s, loop := start(t, documentOf(waves(600, 600)))
	s.SetDocument(documentOf(waves(20, 10)))
	loop.Settle()
	assert.Equal(t, 20, s.State().Result.Stored.Width)

	s.SetDocument(documentOf(waves(600, 600)))
	loop.Close()
	assert.Nil(t, s.State().Result)
}

func TestNeighboursAreInNaturalOrderAndGoRound(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"p10.png", "p2.JPG", "P1.png", "notes.txt", ".p3.png"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), nil, 0o600))
	}
	for _, c := range []struct {
		from string
		step int
		want string
	}{{"P1.png", 1, "p2.JPG"}, {"p2.JPG", 1, "p10.png"}, {"p10.png", 1, "P1.png"}, {"P1.png", -1, "p10.png"}, {"p5.gone", 1, "p10.png"}} {
		got, err := Neighbour(filepath.Join(folder, c.from), c.step)
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(folder, c.want), got)
	}
}

// BenchmarkPreview is the wait from a move of the slider until the part of a 24-megapixel picture that is in
// sight at 100% follows: one side of the Compare view in a small window, and in one of 1080p.
func BenchmarkPreview(b *testing.B) {
	m := waves(6000, 4000)
	if path := os.Getenv("NRP_BENCH_PICTURE"); path != "" {
		loaded, err := picture.Load(b.Context(), path)
		require.NoError(b, err)
		m = loaded.Pixels
	}
	d := documentOf(m)
	for _, size := range []image.Point{{500, 514}, {820, 880}, {1640, 880}} {
		b.Run(fmt.Sprintf("%dx%d", size.X, size.Y), func(b *testing.B) {
			s, loop := start(b, nil)
			s.SetVisible(image.Rectangle{Max: size}.Add(image.Pt(1000, 1000)))
			s.SetDocument(d)
			for quality := 74; b.Loop(); quality ^= 1 {
				s.SetSettings(atQuality(quality))
				loop.Until(func() bool { return s.State().Preview != nil && s.State().Preview.Options.Quality == quality })
			}
		})
	}
}
