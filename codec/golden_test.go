package codec

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/internal/mixed"
	"nrp-studio/internal/raster"
)

var addGolden = flag.Bool("add-golden", false, "write the golden files that are missing; none is ever overwritten")

const goldenFolder = "testdata/golden"

// goldenRecipe says how a golden file was first made. Encoders may change, so only decoding is checked.
type goldenRecipe struct {
	name            string // follows the method's name
	width, height   int
	channels, depth int
	options         Options
}

func goldenRecipes(m Method) []goldenRecipe {
	side := m.row().tileSide
	recipes := []goldenRecipe{
		{"pixel", 1, 1, 3, 8, Options{}},
		{"grey", 45, 37, 1, 8, Options{}},
		{"colour", 45, 37, 3, 8, Options{Profile: []byte("a profile"), EXIF: []byte("II*\x00")}},
		{"grey-alpha", 33, 18, 2, 8, Options{WordLength: 24}},
		{"colour-alpha", 33, 18, 4, 8, Options{WordLength: 40}},
		{"word16", 35, 19, 3, 8, Options{WordLength: 16, Quality: 60, BlockSize: 32}},
		{"word48", 35, 19, 3, 8, Options{WordLength: 48, Quality: 100, BlockSize: 4}},
		{"word56", 35, 19, 3, 8, Options{WordLength: 56, Quality: 1, BlockSize: 8}},
		{"word64", 35, 19, 1, 8, Options{WordLength: 64, Quality: 90, BlockSize: 16}},
		{"wide", side + 20, 7, 3, 8, Options{Quality: 40}},
		{"tall", 6, side + 20, 1, 8, Options{Quality: 40}},
	}
	if m.Keeps16Bits() {
		recipes = append(recipes, goldenRecipe{"grey16", 33, 18, 1, 16, Options{}}, goldenRecipe{"colour-alpha16", 33, 18, 4, 16, Options{}})
	}
	if m.HasBlockOptions() {
		recipes = append(recipes,
			goldenRecipe{"block16x4", 35, 19, 3, 8, Options{BlockSize: 16, BlockHeight: 4}},
			goldenRecipe{"block4x32", 19, 35, 4, 8, Options{BlockSize: 4, BlockHeight: 32, WordLength: 64}},
			goldenRecipe{"unquantised", 19, 11, 3, 8, Options{NoQuantise: true}},
			goldenRecipe{"unquantised8x4", side + 3, 3, 1, 8, Options{BlockHeight: 4, NoQuantise: true}})
	}
	if m == Lossless {
		recipes = append(recipes,
			goldenRecipe{"page", 150, 70, 3, 8, Options{}},
			goldenRecipe{"page-alpha16", 150, 40, 4, 16, Options{}},
			goldenRecipe{"page-grey", 150, 40, 1, 8, Options{}})
	}
	if m.IsForFrames() {
		recipes = []goldenRecipe{
			{"pixel", 1, 1, 3, 8, Options{}},
			{"grey", 33, 18, 1, 8, Options{}},
			{"colour", 33, 18, 3, 8, Options{Threshold: 4, Plays: 2}},
			{"grey-alpha", 21, 10, 2, 8, Options{Threshold: 2, WordLength: 16}},
			{"colour-alpha", 21, 10, 4, 8, Options{Threshold: 8, WordLength: 40}},
			{"exact", 21, 10, 3, 8, Options{WordLength: 64}},
			{"wide", side + 20, 4, 3, 8, Options{Threshold: 3, WordLength: 24}},
		}
	}
	if m == Lossless || m == Background {
		recipes = append(recipes, goldenRecipe{"extras", 5, 3, 3, 8, Options{Extras: sampleExtras}})
	}
	if m == Weighted {
		recipes = append(recipes,
			goldenRecipe{"article", 200, 110, 3, 8, Options{Quality: 30}},
			goldenRecipe{"article-alpha", 200, 110, 2, 8, Options{Quality: 30}},
			goldenRecipe{"banner", 2*mixed.TileSize + 500, 16, 1, 8, Options{Quality: 20}},
			goldenRecipe{"look", 270, 70, 3, 8, Options{}},
			goldenRecipe{"look-fast", 261, 35, 3, 8, Options{Effort: EffortFast, Quality: 30, WordLength: 24}},
			goldenRecipe{"look-best-grey", 37, 270, 1, 8, Options{Effort: EffortBest, Quality: 90}},
			goldenRecipe{"look-four-tiles", side + 13, side + 2, 3, 8, Options{Quality: 5, BlockSize: 32}},
			goldenRecipe{"look-half-grey", 270, 70, 3, 8, Options{Quality: 50}},
			goldenRecipe{"psnr", 270, 70, 3, 8, Options{Tune: TunePSNR}},
			goldenRecipe{"psnr-block4-alpha", 33, 18, 4, 8, Options{Tune: TunePSNR, Quality: 100, BlockSize: 4}},
			goldenRecipe{"exact", 3, 2, 4, 8, Options{Quality: 100}})
	}
	if m.HasEffort() {
		recipes = append(recipes,
			goldenRecipe{"fast", 130, 70, 3, 8, Options{Effort: EffortFast}},
			goldenRecipe{"default", 130, 70, 3, 8, Options{}},
			goldenRecipe{"best", 130, 70, 3, 8, Options{Effort: EffortBest}},
			goldenRecipe{"four-tiles", side + 13, side + 2, 3, 8, Options{Quality: 5}})
	}
	return recipes
}

// pixelHash is the SHA-256 of the stored samples, interleaved, row by row, frame after frame.
func pixelHash(t *testing.T, data []byte) string {
	frames := []*raster.Image{decoded(t, data)}
	if opened(t, data).Info().Method.IsForFrames() {
		var err error
		frames, err = decodedSequence(data)
		require.NoError(t, err)
	}
	var samples []byte
	for _, frame := range frames {
		samples = append(samples, frame.Pix...)
	}
	return fmt.Sprintf("%x\n", sha256.Sum256(samples))
}

func (r goldenRecipe) encode(t *testing.T, m Method) []byte {
	format, o := raster.Format{Channels: r.channels, Depth: r.depth}, r.options
	o.Method = m
	if strings.HasSuffix(r.name, "half-grey") {
		picture := samplePicture(r.width, r.height, format)
		for y := range r.height {
			for row := picture.Row(y)[3*50:]; len(row) > 0; row = row[3:] {
				row[0], row[2] = row[1], row[1]
			}
		}
		return encoded(t, picture, o)
	}
	if r.name == "banner" {
		return encoded(t, sampleBanner(r.width, r.height), o)
	}
	if strings.HasPrefix(r.name, "article") {
		return encoded(t, sampleArticle(r.width, r.height, 64, format), o)
	}
	if strings.HasPrefix(r.name, "page") {
		return encoded(t, samplePage(r.width, r.height, format), o)
	}
	if !m.IsForFrames() {
		return encoded(t, samplePicture(r.width, r.height, format), o)
	}
	o.KeyInterval = 4
	data, _ := encodedSequence(t, scenes(r.width, r.height, format, 6), o)
	return data
}

func create(t *testing.T, path string, data []byte) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	require.NoError(t, err)
	_, err = file.Write(data)
	require.NoError(t, err)
	require.NoError(t, file.Close())
}

func TestGoldenFilesExistForEveryMethod(t *testing.T) {
	eachMethod(t, func(t *testing.T, m Method) {
		for _, r := range goldenRecipes(m) {
			stem := filepath.Join(goldenFolder, m.String()+"_"+r.name)
			if _, err := os.Stat(stem + ".nrp"); err != nil && *addGolden {
				data := r.encode(t, m)
				create(t, stem+".sha256", []byte(pixelHash(t, data)))
				create(t, stem+".nrp", data)
			}
			require.FileExists(t, stem+".nrp", "see %s/README.md", goldenFolder)
		}
	})
}

func TestGoldenFilesDecodeToTheirHashes(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(goldenFolder, "*.nrp"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			want, err := os.ReadFile(strings.TrimSuffix(path, ".nrp") + ".sha256")
			require.NoError(t, err)
			require.Equal(t, strings.TrimSpace(string(want)), strings.TrimSpace(pixelHash(t, data)))
		})
	}
}
