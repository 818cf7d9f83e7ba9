package repack

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unsafe"

	"github.com/klauspost/compress/flate"
	"github.com/stretchr/testify/require"

	"nrp-studio/internal/jpeg"
	"nrp-studio/internal/jpeg/jpegtest"
	"nrp-studio/internal/raster"
)

var trainingFolders = flag.String("train", "", "regenerate trained.bin from the PNG files in these folders, with commas between")

// TestRetrain regenerates trained.bin from nothing. A different table is a different format.
func TestRetrain(t *testing.T) {
	if *trainingFolders == "" {
		t.Skip("needs -train FOLDERS")
	}
	var file bytes.Buffer
	packer, err := flate.NewWriter(&file, flate.BestCompression)
	require.NoError(t, err)
	_, err = packer.Write(train(piecesOf(t, trainingFiles(t)), 2))
	require.NoError(t, err)
	require.NoError(t, packer.Close())
	require.NoError(t, os.WriteFile("trained.bin", file.Bytes(), 0o600))
}

// trainingFiles spreads qualities and samplings over the pictures.
func trainingFiles(t *testing.T) (files [][]byte) {
	qualities, samplings := []int{90, 75, 95, 85, 92, 60, 98, 80, 88, 94, 35}, []string{"2x2", "1x1", "2x2", "2x1", "2x2"}
	random := rand.New(rand.NewPCG(2, 2))
	for folder := range strings.SplitSeq(*trainingFolders, ",") {
		names, err := filepath.Glob(filepath.Join(folder, "*.png"))
		require.NoError(t, err)
		for _, name := range names {
			data, err := os.ReadFile(name)
			require.NoError(t, err)
			picture, err := png.Decode(bytes.NewReader(data))
			require.NoError(t, err)
			m := raster.From(picture).Convert(raster.RGB8).Clone()
			add := func(m *raster.Image, quality int) {
				line := fmt.Sprintf("cjpeg -quality %d -sample %s", quality, samplings[len(files)%len(samplings)])
				files = append(files, jpegtest.Run(t, line, append(fmt.Appendf(nil, "P6 %d %d 255\n", m.Width, m.Height), m.Pix...)))
			}
			for range max(3-m.Width*m.Height>>20, 2) {
				add(m, qualities[len(files)%len(qualities)])
			}
			add(asFromSensor(m, random), 91+random.IntN(8))
		}
	}
	require.NotEmpty(t, files)
	return files
}

// asFromSensor enlarges the middle of a picture and adds grain. The training pictures were reduced and are clean,
// but a camera's own files are soft and noisy.
func asFromSensor(m *raster.Image, random *rand.Rand) *raster.Image {
	side := min(m.Width, m.Height, 768)
	out, noise := raster.New(side, side, raster.RGB8), make([]float64, 3*(side+2)*(side+2))
	strength, colour, spread := 1+5*random.Float64(), 0.2+0.8*random.Float64(), 0.6*random.Float64()
	for i := 0; i < len(noise); i += 3 {
		grey := (1 - colour) * random.NormFloat64()
		for c := range 3 {
			noise[i+c] = strength * (grey + colour*random.NormFloat64())
		}
	}
	for i := range out.Pix {
		x, y, c := i/3%side, i/3/side, i%3
		v, at, down := 0.5, 3*((y+1)*(side+2)+x+1)+c, 3*(side+2)
		for n := range 4 {
			v += float64(m.Sample((m.Width-side/2+x+n%2)/2, (m.Height-side/2+y+n/2)/2, c)) / 4
		}
		out.Pix[i] = byte(min(max(v+noise[at]+spread*(noise[at-3]+noise[at+3]+noise[at-down]+noise[at+down]), 0), 255))
	}
	return out
}

func piecesOf(t *testing.T, files [][]byte) (pieces []Tile) {
	const side = 256
	for _, file := range files {
		f, planes := split(t, file)
		for y := 0; y+side <= f.Height; y += side {
			for x := 0; x+side <= f.Width; x += side {
				pieces = append(pieces, TileOf(f, planes, image.Rect(x, y, x+side, y+side)))
			}
		}
	}
	return pieces
}

// trainer fits the models by AdaGrad, with the pieces in a new order each round.
type trainer struct {
	coder           *blockCoder
	class           int
	odds, gradients [classes][modelValues]float32
	rate            float32
}

func train(pieces []Tile, rounds int) []byte {
	defer func(original func() []byte) { trained = original }(trained)
	table := make([]byte, classes*modelValues)
	trained = func() []byte { return table }
	t, random := &trainer{coder: new(blockCoder), rate: 0.2}, rand.New(rand.NewPCG(1, 1))
	for range rounds {
		for _, i := range random.Perm(len(pieces)) {
			t.coder.tile(pieces[i], stream{observer: t})
		}
		t.rate *= 0.6
	}
	for i := range table {
		table[i] = byte(int8(min(max(math.Round(float64(t.odds[i/modelValues][i%modelValues])*(1<<(16-trainedShift))), -127), 127)))
	}
	return table
}

func (t *trainer) enter(_ *stream, component, _, _ int) { t.class = min(component, classes-1) }

func (*trainer) leave(*stream, *jpeg.Block) {}

func (t *trainer) digit(_ *stream, r rows, lane int, digit uint32) uint32 {
	if lane < 0 {
		return digit
	}
	odds, gradients := &t.odds[t.class], &t.gradients[t.class]
	var places [3]uintptr
	var sum float32
	for i, r := range [...]*row{r.a, r.b, r.c} {
		places[i] = (uintptr(unsafe.Pointer(&r[lane])) - uintptr(unsafe.Pointer(&t.coder.model))) / 4
		sum += odds[places[i]]
	}
	surprise := float32(1-digit) - float32(squash[min(max(int(sum*64+oddsLimit), 0), 2*oddsLimit-1)])/(1<<16)
	for _, i := range places {
		gradients[i] += surprise * surprise
		odds[i] += t.rate * surprise / float32(math.Sqrt(float64(gradients[i]+1)))
	}
	return digit
}

func split(t testing.TB, file []byte) (*jpeg.File, []jpeg.Plane) {
	f, err := jpeg.Parse(file)
	require.NoError(t, err)
	planes, err := f.Coefficients(t.Context())
	require.NoError(t, err)
	return f, planes
}
