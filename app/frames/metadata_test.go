package frames

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

func TestASequenceKeepsTheFirstFramesMetadataAndTheNotesOfAll(t *testing.T) {
	folder := t.TempDir()
	const city, rights = "\x1c\x02\x5a\x00\x04Lviv", "\x1c\x02\x74\x00\x06Studio"
	for name, fields := range map[string]string{"1.png": city + rights, "2.png": rights} {
		frame := &picture.Picture{Pixels: raster.New(4, 4, raster.RGB8), Extras: codec.Extras{IPTC: []byte(fields)}}
		frame.SetCodePoints(codec.CodePoints{Primaries: 9, Transfer: 16})
		require.NoError(t, picture.Save(t.Context(), filepath.Join(folder, name), safefile.Replace, frame))
	}
	clip, err := NewClip(folder)
	require.NoError(t, err)
	for strip, want := range map[bool]string{false: city + rights, true: rights} {
		e := Encoding{Clip: clip, Options: codec.Options{Method: codec.Background}, StripGPS: strip}
		file, err := e.Aside(t.Context(), nil)
		require.NoError(t, err)
		require.Subset(t, e.Info.Notes(), []picture.Note{picture.HighDynamicRange, picture.FirstMetadataOnly})
		second, err := Export{File: file}.Picture(t.Context(), 1)
		require.NoError(t, err)
		require.Equal(t, want, string(second.IPTC))
		require.Equal(t, codec.CodePoints{Primaries: 9, Transfer: 16}, second.CodePoints)
		require.Equal(t, !strip, second.Has(picture.HoldsLocation))
		require.NoError(t, file.Close())
	}
}

func TestAVideosSoundAndTagsAreNamed(t *testing.T) {
	for _, c := range []struct {
		flags []string
		want  []picture.Note
	}{
		{nil, nil},
		{[]string{"-f", "lavfi", "-i", "sine=d=0.1"}, []picture.Note{picture.SoundLeftOut}},
		{[]string{"-metadata", "location=+10.0-020.0/"}, []picture.Note{picture.VideoTagsLeftOut}},
	} {
		path := filepath.Join(t.TempDir(), "a.mp4")
		ffmpeg(t, append(append([]string{"-f", "lavfi", "-i", "color=s=16x16:d=0.1"}, c.flags...), "-c:v", "mpeg4", path)...)
		info, err := Clip{Path: path, Kind: Video}.Peek(t.Context())
		require.NoError(t, err)
		require.Equal(t, c.want, info.Notes())
	}
}
