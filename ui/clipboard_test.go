package ui

import (
	"bytes"
	"context"
	"image/png"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/raster"
)

type fakeClipboard struct {
	picture []byte
	paths   []string
}

func (c *fakeClipboard) Copy(_ context.Context, png []byte) error {
	*c = fakeClipboard{picture: png}
	return nil
}

func (c *fakeClipboard) Paste(context.Context) ([]byte, []string, error) {
	return c.picture, c.paths, nil
}

func TestCopyAndPaste(t *testing.T) {
	u, held := newUser(t), new(fakeClipboard)
	u.clipboard = held
	u.opens(u.write("a.png", photo(40, 30)))
	u.chooses("Paste a picture", "")
	assert.Contains(t, u.reads(), "The clipboard holds no picture")

	result := u.state().Result.Stored
	u.chooses("Copy the result", "")
	copied, err := png.Decode(bytes.NewReader(held.picture))
	require.NoError(t, err)
	assert.Equal(t, result.Pix, raster.From(copied).Pix)

	u.chooses("Copy the view", "")
	width := u.workspace.Figure().Size().Width
	u.chooses("Paste a picture", "")
	assert.InDelta(t, 2*width, u.state().Document.Size.X, 1)
	assert.NotContains(t, u.reads(), "Michetti")
	u.chooses("Save as .nrp…", "pasted")
	assert.Equal(t, u.path("Pasted picture.nrp"), u.suggested)

	*held = fakeClipboard{paths: []string{u.path("a.png")}}
	u.chooses("Paste a picture", "")
	assert.Equal(t, "a.png", u.state().Document.Name)
}
