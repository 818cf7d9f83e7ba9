// Package framestest makes small clips for tests.
package framestest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/internal/raster"
)

// Frame returns frame n of a 48x32 scene, in which a white square of side 8 at (2n, 8) crosses a still ground.
func Frame(n int) *raster.Image {
	m := raster.New(48, 32, raster.RGB8)
	for i := range m.Pix {
		x, y := i/3%m.Width, i/3/m.Width
		if m.Pix[i] = byte(2*x + y + x*y%11 + 30*(i%3)); x >= 2*n && x < 2*n+8 && y >= 8 && y < 16 {
			m.Pix[i] = 0xff
		}
	}
	return m
}

// Folder returns a new folder that holds the first frames as f1.png, f2.png and so on.
func Folder(t testing.TB, count int) string {
	folder := filepath.Join(t.TempDir(), "clip")
	require.NoError(t, os.Mkdir(folder, 0o700))
	for n := range count {
		path := filepath.Join(folder, fmt.Sprintf("f%d.png", n+1))
		require.NoError(t, picture.Save(t.Context(), path, safefile.NoClobber, &picture.Picture{Pixels: Frame(n)}))
	}
	return folder
}
