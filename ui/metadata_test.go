package ui

import (
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

func TestLocationIsAnnouncedAndLeftOutOnRequest(t *testing.T) {
	u := newUser(t)
	const city, rights = "\x1c\x02\x5a\x00\x04Lviv", "\x1c\x02\x74\x00\x06Studio"
	source := &picture.Picture{Pixels: raster.From(photo(40, 30)), Extras: codec.Extras{IPTC: []byte(city + rights)}}
	require.NoError(t, picture.Save(t.Context(), u.path("trip.png"), safefile.Replace, source))
	saved := func(name string) string {
		u.chooses("Save as .nrp…", name)
		p, err := picture.Load(t.Context(), u.path(name))
		require.NoError(t, err)
		return string(p.IPTC)
	}
	u.opens(u.path("trip.png"))
	require.Contains(t, u.reads(), "holds a location")
	require.Equal(t, city+rights, saved("all.nrp"))

	u.clicks("Leave out location")
	require.Contains(t, u.reads(), "It is left out")
	require.Equal(t, rights, saved("private.nrp"))

	u.opens(u.path("all.nrp"))
	require.Contains(t, u.reads(), "holds a location")
	require.NotContains(t, u.reads(), "It is left out")
	u.opens(u.path("trip.png"))
	require.Equal(t, rights, saved("still-private.nrp"))

	u.clicks("More settings")
	u.clicks("Leave out all")
	require.Empty(t, saved("bare.nrp"))
}
