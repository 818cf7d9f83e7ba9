package weighted

import (
	"nrp-studio/codec/internal/weighted/kernel"
	"nrp-studio/internal/raster"
)

// The planes are luma, red against blue and green against both. The last two are scaled so that an
// error in any plane does about as much harm in RGB.
var (
	toPlanes = kernel.ColourMatrix{{1280, 1792, 1024}, {1672, 0, -1672}, {-965, 1930, -965}}
	toRGB    = kernel.ColourMatrix{{4096, 4704, -3803}, {4096, -314, 4890}, {4096, -5331, -3803}}
)

func splitColour(planes []plane, tile *raster.Image) {
	for y := range tile.Height {
		luma := planes[0].from(0, y)
		if len(planes) == 1 {
			for x, level := range tile.Row(y) {
				luma[x] = kernel.Sample(level)
			}
			continue
		}
		kernel.SplitColour(luma, planes[1].from(0, y), planes[2].from(0, y), tile.Row(y), &toPlanes)
	}
}

func joinColour(tile *raster.Image, planes []plane) {
	for y := range tile.Height {
		row, luma := tile.Row(y), planes[0].from(0, y)
		if len(planes) == 1 {
			for x := range row {
				row[x] = kernel.Level(luma[x])
			}
			continue
		}
		kernel.JoinColour(row, luma, planes[1].from(0, y), planes[2].from(0, y), &toRGB)
	}
}
