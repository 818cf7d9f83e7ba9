// Package ssimulacra computes SSIMULACRA 2, version 2.1, the perceptual metric by Jon Sneyers (Cloudinary) and the
// JPEG XL project. The algorithm and its fitted constants are theirs; docs/metrics.md describes it.
//
// The rounding errors of the authors' recursive blur are part of the published scale: exact arithmetic scores a faint
// distortion up to 5 points higher. So the float32 operations here keep their order. A product that must be rounded
// before it is added is written float32(a*b), which forbids the compiler to fuse it.
package ssimulacra

import (
	"context"
	"image"
	"math"
	"runtime"
	"slices"

	"nrp-studio/app/internal/bands"
)

const (
	channels  = 3
	maxScales = 6
	leastSide = 8 // a picture is halved only while both sides are this long
)

// Source gives row y of a picture as planes of linear sRGB. It is called concurrently.
type Source func(dst Row, y int)

// Row is a run of pixels, as one slice for each channel.
type Row [channels][]float32

// norms holds a figure for each error map (structure, added edges, lost edges): three means, then three 4-norms.
type norms [6]float64

// weights has a row for each scale of each channel.
var weights = [channels * maxScales]norms{
	// X
	{0, 0.000737660671, 0, 0, 0.000779348168, 0},
	{0, 0.000437115573, 0, 1.10417264, 0.000662848341, 0.000152316328},
	{0, 0.00164064375, 0, 1.84224555, 11.4411726, 0},
	{0.000798910944, 0.000176816438, 0, 1.8787595, 10.9490699, 0},
	{0.000728934699, 0.967793708, 0, 0.000140034243, 0.998176698, 0.000319497559},
	{0.000455099211, 0, 0, 0.00136487662, 0, 0},
	// Y
	{0, 0, 0, 7.46689033, 0, 17.445834},
	{0.000623560163, 0, 0, 6.68367815, 0.00037724408, 1.02788994},
	{225.205153, 0, 0, 19.2132382, 0.00114015246, 0.00123775564},
	{176.393176, 0, 0, 24.43301, 0.285208026, 0.000448543692},
	{0, 0, 0, 34.7790634, 44.8356253, 0},
	{0, 0, 0, 0, 0, 0},
	// B - Y
	{0, 0.000868055657, 0, 0, 0, 0},
	{0, 0.000531319187, 0, 0.000165338142, 0, 0},
	{0, 0, 0, 0.00041791718, 0.00172908282, 0},
	{0.00208270058, 0, 0, 8.82698276, 23.1924334, 0},
	{95.1080499, 0.986397803, 0.983438279, 0.0012286405, 171.266726, 0.980785887},
	{0, 0, 0, 0.000513006459, 0, 0.000108540579},
}

// negligible is the weight under which a channel of a scale is left out. That halves the work, and moves a score by under 0.01.
const negligible = 0.001

// scale is one size of the two pictures.
type scale struct {
	size    image.Point
	weights [channels]*norms // nil for a channel that is left out
}

func scalesOf(size image.Point) []scale {
	scales := []scale{{size: size}}
	for len(scales) < maxScales && (len(scales) == 1 || min(size.X, size.Y) >= leastSide) {
		size = size.Add(image.Pt(1, 1)).Div(2)
		scales = append(scales, scale{size: size})
	}
	for s := range scales {
		for c := range channels {
			// With fewer scales the authors' program takes the rows in order all the same, and so the scores agree.
			if row := &weights[c*len(scales)+s]; slices.Max(row[:]) > negligible {
				scales[s].weights[c] = row
			}
		}
	}
	return scales
}

// Score compares two pictures of one size. It is 100 for equal ones, and falls without a bound.
// It reads them row by row, so its memory follows their width alone.
func Score(ctx context.Context, size image.Point, original, distorted Source) (float64, error) {
	scales := scalesOf(size)
	levels := make([]*level, len(scales))
	for s := range levels {
		levels[s] = newLevel(scales[s])
	}
	// The blur runs from edge to edge, so the work divides by scale: the first takes as long as all the others.
	pyramids := [][]*level{levels}
	if runtime.GOMAXPROCS(0) > 1 {
		pyramids = [][]*level{levels[:1], append([]*level{newLevel(scale{size: size})}, levels[1:]...)}
	}
	err := bands.Run(ctx, len(pyramids), 1, func(i, _ int) error {
		return scan(ctx, pyramids[i], [2]Source{original, distorted})
	})
	if err != nil {
		return 0, err
	}
	distance := 0.0
	for _, l := range levels {
		for _, c := range l.channels {
			distance += c.distance()
		}
	}
	d := 0.9562382616834844 * distance
	d *= 2.326765642916932 + d*(-0.020884521182843837+d*6.248496625763138e-05)
	return 100 - 10*math.Pow(d, 0.6276336467831387), nil
}
