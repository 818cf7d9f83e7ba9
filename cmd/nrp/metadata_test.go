package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
)

func TestMetadataIsKeptListedAndStripped(t *testing.T) {
	source := &picture.Picture{Pixels: inFolderWithPhoto(t), Extras: codec.Extras{
		IPTC: []byte("\x1c\x02\x5a\x00\x04Lviv\x1c\x02\x74\x00\x06Studio"), Resolution: codec.Resolution{X: 204, Y: 98},
		Texts: []codec.Text{{Key: "Title", Value: "one\ntwo\x1b[2J"}},
	}}
	require.NoError(t, picture.Save(t.Context(), "in.png", safefile.Replace, source))
	for _, method := range []string{"lossless", "background"} {
		encode := "encode --force --method " + method + " in.png"
		require.Contains(t, succeed(t, encode).stderr, "holds a location")
		listed := succeed(t, "info in.nrp").stdout
		for _, text := range []string{"204 x 98 dpi", "City: Lviv", `Title: one two\x1b[2J`} {
			require.Contains(t, listed, text)
		}
		require.Contains(t, succeed(t, "decode --force in.nrp -o out.jpg").stderr, "PNG text")
		succeed(t, "decode --force in.nrp -o out.png")
		back, err := picture.Load(t.Context(), "out.png")
		require.NoError(t, err)
		require.Equal(t, source.Extras, back.Extras)

		for flag, fields := range map[string]int{" --strip-gps": 2, " --strip": 0} {
			require.NotContains(t, succeed(t, encode+flag).stderr, "location")
			report := jsonOf[metadataReport](t, "info --json in.nrp")
			require.False(t, report.Location)
			require.Len(t, report.Details, fields)
			require.Equal(t, []float64{204, 98}, report.DPI)
		}
	}
}
