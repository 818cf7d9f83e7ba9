package timeline

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames"
	"nrp-studio/app/frames/framestest"
	"nrp-studio/app/job/jobtest"
	"nrp-studio/codec"
)

func start(t *testing.T, path string, options codec.Options) (*Session, *jobtest.Loop) {
	clip, err := frames.NewClip(path)
	require.NoError(t, err)
	s, err := Open(t.Context(), clip, options)
	require.NoError(t, err)
	s.OnChange, s.OnError = func() {}, func(err error) { t.Error(err) }
	loop := jobtest.New(t)
	s.Start(loop.Pool)
	t.Cleanup(s.Close)
	return s, loop
}

func TestThresholdIsPreviewedAndTheLastOneWins(t *testing.T) {
	s, loop := start(t, framestest.Folder(t, 8), codec.Options{Method: codec.BackgroundWeighted})
	s.Seek(5)
	for threshold := range 10 {
		s.SetOptions(codec.Options{Method: codec.BackgroundWeighted, Threshold: threshold})
	}
	s.StopEncoding()
	loop.Settle()
	require.False(t, s.Shot.Final)
	require.Equal(t, []int{5, 9}, []int{s.Shot.Index, s.Shot.Options.Threshold})

	s.Encode()
	loop.Settle()
	require.True(t, s.Shot.Final)
	saved, _, err := s.Result.Frame(t.Context(), 5)
	require.NoError(t, err)
	require.Equal(t, saved, s.Shot.Decoded.Stored)
	require.Equal(t, framestest.Frame(5), s.Shot.Original.Stored)
	_, largest, err := s.Shot.Measure(t.Context())
	require.NoError(t, err)
	require.True(t, 0 < largest && largest <= 9, "largest error %d", largest)
}

func TestPlayShowsEveryFrameAndStopsAtTheEnd(t *testing.T) {
	s, loop := start(t, framestest.Folder(t, 5), codec.Options{Method: codec.Background})
	loop.Settle()
	seen := map[int]bool{}
	s.OnChange = func() { seen[s.Shot.Index] = true }
	s.Play()
	loop.Settle()
	require.Len(t, seen, 5)
	require.False(t, s.Playing)
	require.Equal(t, 4, s.Index)
}

func TestBadFrameIsReportedOnce(t *testing.T) {
	folder := framestest.Folder(t, 4)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "f3.png"), []byte("no picture"), 0o600))
	s, loop := start(t, folder, codec.Options{Method: codec.Background})
	var reported []error
	s.OnError = func(err error) { reported = append(reported, err) }
	loop.Settle()
	require.Len(t, reported, 1)
	require.ErrorContains(t, reported[0], "f3.png")
	require.Nil(t, s.Result)
}

func TestMaskCountsSignsAndRuns(t *testing.T) {
	s, loop := start(t, framestest.Folder(t, 2), codec.Options{Method: codec.Background})
	s.Seek(1)
	loop.Settle()
	// In each of eight rows, the square leaves two pixels, keeps six and takes two.
	mask := s.Shot.Mask(0)
	require.Equal(t, []int{16, 16, 33, 2, 16*48 + 38}, []int{mask.Rising, mask.Falling, mask.Runs, mask.LongestChanged, mask.LongestKept})
	require.Equal(t, []byte{2, 2, 3, 3, 3, 3, 3, 3, 2, 2, 6}, mask.RunHeights.Row(8)[:11])
}

func TestFilesCloseWithTheSessionUnlessASaveHoldsThem(t *testing.T) {
	s, loop := start(t, framestest.Folder(t, 3), codec.Options{Method: codec.Background})
	loop.Settle()
	isClosed := func(file *frames.File) func() bool {
		return func() bool {
			_, err := file.WriteTo(io.Discard)
			return errors.Is(err, fs.ErrClosed)
		}
	}
	former := s.Result
	s.SetOptions(codec.Options{Method: codec.Background, Threshold: 1})
	loop.Settle()
	require.Eventually(t, isClosed(former), time.Minute, time.Millisecond)

	saving, err := s.TakeResult()(t.Context(), nil)
	require.NoError(t, err)
	s.Close()
	require.Never(t, isClosed(saving), 50*time.Millisecond, time.Millisecond)
	require.NoError(t, saving.Close())
	require.Eventually(t, isClosed(saving), time.Minute, time.Millisecond)
}
