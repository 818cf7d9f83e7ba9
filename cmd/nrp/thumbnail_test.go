package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
)

func TestThumbnailFillsTheFileManagersEmptyFile(t *testing.T) {
	inFolderWithPhoto(t)
	succeed(t, "encode photo.png")
	require.NoError(t, os.WriteFile("small", nil, 0o600))
	succeed(t, "thumbnail --size 20 photo.nrp small")
	p, err := picture.Load(t.Context(), "small")
	require.NoError(t, err)
	assert.Equal(t, picture.PNG, p.Format)
	assert.Equal(t, 20, max(p.Pixels.Width, p.Pixels.Height))
	expect(t, exitUsage, "thumbnail photo.nrp photo.nrp")
}
