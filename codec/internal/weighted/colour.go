package weighted

import (
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

// colourSpace turns RGB into luma and two colour differences, and back.
type colourSpace struct{ toPlanes, toRGB kernel.ColourMatrix }

// From the second on, the factors of a difference are multiples of 256, so that grey has none at all.
var (
	firstSpace = colourSpace{
		kernel.ColourMatrix{{1280, 1792, 1024}, {1672, 0, -1672}, {-965, 1930, -965}},
		kernel.ColourMatrix{{4096, 4704, -3803}, {4096, -314, 4890}, {4096, -5331, -3803}},
	}
	// orthogonalSpace keeps the errors of its planes from adding up in RGB.
	orthogonalSpace = colourSpace{
		kernel.ColourMatrix{{1365, 1366, 1365}, {1792, 0, -1792}, {-1024, 2048, -1024}},
		kernel.ColourMatrix{{4096, 4681, -2731}, {4096, 0, 5461}, {4096, -4681, -2731}},
	}
	// perceptualSpace has the eye's luma, so that coarse colour leaves brightness alone. Its differences are
	// red against cyan, and green against blue.
	perceptualSpace = colourSpace{
		kernel.ColourMatrix{{1104, 2664, 328}, {1536, -768, -768}, {-512, 2048, -1536}},
		kernel.ColourMatrix{{4096, 7089, -2670}, {4096, -2274, 2011}, {4096, -5394, -7351}},
	}
)

func spaceFor(tools method.Tools) *colourSpace {
	switch {
	case tools.Has(method.Perceptual):
		return &perceptualSpace
	case tools.Has(method.SecondModel):
		return &orthogonalSpace
	}
	return &firstSpace
}

func (c *colourSpace) split(planes []plane, tile *raster.Image) {
	for y := range tile.Height {
		luma := planes[0].from(0, y)
		if len(planes) == 1 {
			for x, level := range tile.Row(y) {
				luma[x] = kernel.Sample(level)
			}
			continue
		}
		kernel.SplitColour(luma, planes[1].from(0, y), planes[2].from(0, y), tile.Row(y), &c.toPlanes)
	}
}

func (c *colourSpace) join(tile *raster.Image, planes []plane) {
	for y := range tile.Height {
		row, luma := tile.Row(y), planes[0].from(0, y)
		if len(planes) == 1 {
			for x := range row {
				row[x] = kernel.Level(luma[x])
			}
			continue
		}
		kernel.JoinColour(row, luma, planes[1].from(0, y), planes[2].from(0, y), &c.toRGB)
	}
}
