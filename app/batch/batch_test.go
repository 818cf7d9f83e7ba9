package batch_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/batch"
	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/safefile"
	"nrp-studio/internal/raster"
	"nrp-studio/internal/rastertest"
)

// inFolderWith makes the working folder a new one with a picture under each name.
func inFolderWith(t *testing.T, names ...string) {
	t.Chdir(t.TempDir())
	for _, name := range names {
		rastertest.WritePNG(t, name, rastertest.Photo(24, 16, raster.RGB8))
	}
}

func plan(t *testing.T, d batch.Destination, paths ...string) []batch.Item {
	items, err := batch.Plan(t.Context(), paths, d)
	require.NoError(t, err)
	return items
}

func targets(items []batch.Item) (names []string) {
	for _, item := range items {
		names = append(names, filepath.ToSlash(item.Target))
	}
	return names
}

func TestEveryResultHasANameOfItsOwn(t *testing.T) {
	inFolderWith(t, "a.jpg", "a.png", "x/A.png", "b.png", "c.nrp")
	assert.Equal(t, []string{"out/a.jpg.nrp", "out/a.png.nrp", "out/A.png-2.nrp", "out/b.nrp"},
		targets(plan(t, batch.Destination{Folder: "out"}, "a.jpg", "a.png", "x/A.png", "b.png", "./b.png")))
	assert.Equal(t, []string{"b.nrp", "c-2.nrp"}, targets(plan(t, batch.Destination{Existing: batch.Replace}, "b.png", "c.nrp")),
		"a source is never a target")
}

func TestAFolderKeepsItsShapeAndGivesItsPictures(t *testing.T) {
	inFolderWith(t, "in/deep/no extension", "in/one.PNG", "in/.cache/thumbnail.png")
	for name, content := range map[string]string{"in/notes.txt": "notes", "in/old.nrp": "old", "in/paper.pdf": "%PDF-1.7", "in/torn.jpg": ""} {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o666))
	}
	items := batch.Run(t.Context(), plan(t, batch.Destination{Folder: "out"}, "in", "absent.png"), compress.Settings{}, nil)
	require.Equal(t, []string{"out/deep/no extension.nrp", "out/one.nrp", "", "out/torn.nrp", ""}, targets(items))
	assert.ErrorContains(t, items[2].Err, "PDF")
	assert.ErrorContains(t, items[3].Err, "torn.jpg")
	assert.ErrorIs(t, items[4].Err, fs.ErrNotExist)

	written, err := os.Stat("out/one.nrp")
	require.NoError(t, err)
	assert.Equal(t, batch.Totals{Done: 2, Failed: 2, Skipped: 1, Before: 2 * items[1].Before, After: 2 * written.Size(), Share: 1},
		batch.Sum(items))
}

func TestExportsTakeNRPFilesTooAndSpareTheirSources(t *testing.T) {
	inFolderWith(t, "in/a.jpg", "in/a.png", "in/deep/b.png", "in/.thumbnail.png")
	require.NoError(t, os.WriteFile("in/notes.txt", []byte("notes"), 0o666))
	_, err := compress.File(t.Context(), "in/a.png", "in/c.nrp", safefile.NoClobber, compress.Settings{}, nil)
	require.NoError(t, err)
	task := batch.Exporting(compress.Export{Format: picture.JPEG, Settings: compress.Settings{Measure: true}})
	items, err := task.Plan(t.Context(), []string{"in"}, batch.Destination{})
	require.NoError(t, err)
	items = task.Run(t.Context(), items, nil)
	require.Equal(t, []string{"in/a-small.jpg", "in/a.png.jpg", "in/c.jpg", "in/deep/b.jpg", "", ""}, targets(items))
	assert.Equal(t, 4, batch.Sum(items).Done)
	assert.Equal(t, filepath.Join("deep", "b.png"), items[3].Name)
	assert.Greater(t, items[3].SSIMULACRA2, 50.0)
	assert.ErrorIs(t, items[4].Err, batch.ErrHidden)
	assert.ErrorIs(t, items[5].Err, picture.ErrNotPicture)
}

func TestAnExistingFileIsReplacedOnlyOnRequest(t *testing.T) {
	for existing, want := range map[batch.Existing]struct {
		target string
		status batch.Status
	}{batch.Refuse: {"a.nrp", batch.Failed}, batch.KeepBoth: {"a-2.nrp", batch.Done}, batch.Replace: {"a.nrp", batch.Done}} {
		inFolderWith(t, "a.png")
		require.NoError(t, os.WriteFile("a.nrp", []byte("old"), 0o666))
		item := batch.Run(t.Context(), plan(t, batch.Destination{Existing: existing}, "a.png"), compress.Settings{}, nil)[0]
		assert.Equal(t, want.target, item.Target)
		assert.Equal(t, want.status, item.Status)
		content, err := os.ReadFile("a.nrp")
		require.NoError(t, err)
		assert.Equal(t, existing != batch.Replace, string(content) == "old")
	}
}

func TestCancellingKeepsWhatIsDoneAndLeavesNothingElse(t *testing.T) {
	var names []string
	for i := range 8 {
		names = append(names, fmt.Sprintf("%d.png", i))
	}
	inFolderWith(t, names...)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	items := plan(t, batch.Destination{Folder: "out"}, ".")
	ended := batch.Run(ctx, items, compress.Settings{}, func(i int, item batch.Item) {
		if items[i] = item; item.Status == batch.Done {
			cancel()
		}
	})
	assert.Equal(t, ended, items, "every change is reported")
	totals := batch.Sum(ended)
	assert.Equal(t, 8, totals.Done+totals.Cancelled)
	assert.GreaterOrEqual(t, totals.Cancelled, 6)
	written, err := os.ReadDir("out")
	require.NoError(t, err)
	assert.Len(t, written, totals.Done)
}
