// Package sample stands a small mosaic in for a large picture, where an estimate will do.
package sample

import (
	"image"

	"nrp-studio/internal/raster"
)

const (
	// Pixels is about the most that a sample has.
	Pixels = 768 * 768
	// Large is the number of pixels above which a picture is sampled.
	Large = 3 * Pixels

	patchSide = 64 // the largest block of any encoder
)

// IsLarge reports whether a picture is worth sampling.
func IsLarge(m *raster.Image) bool { return m.Width*m.Height > Large }

// Of returns patches from all over a large picture, and any other picture itself. The patches keep their place
// on the grid of blocks, so that they are coded much as they would be in the whole.
func Of(m *raster.Image) *raster.Image {
	if !IsLarge(m) {
		return m
	}
	const side = 768
	whole := func(length int) int { return max(length/patchSide*patchSide, min(length, patchSide)) }
	height := min(whole(m.Height), max(side, whole(Pixels/m.Width)))
	out := raster.New(min(whole(m.Width), whole(Pixels/height)), height, m.Format)
	source := func(at, small, large int) int {
		return (2*at + patchSide) * whole(large) / (2 * max(small, patchSide)) / patchSide * patchSide
	}
	for top := 0; top < out.Height; top += patchSide {
		for left := 0; left < out.Width; left += patchSide {
			patch := out.View(image.Rect(left, top, left+patchSide, top+patchSide))
			corner := image.Pt(source(left, out.Width, m.Width), source(top, out.Height, m.Height))
			patch.CopyFrom(m.View(patch.Bounds().Add(corner)))
		}
	}
	return out
}

// Trim returns a sample, or what it was decoded to, without the rims of its patches. Halved chroma and deblocking
// bleed across the seams, which would cost WebP up to 12 points of SSIMULACRA 2.
func Trim(sample *raster.Image) *raster.Image {
	const rim = 4
	inner := image.Rect(0, 0, patchSide, patchSide).Inset(rim)
	if sample.Width < patchSide {
		inner.Min.X, inner.Max.X = 0, sample.Width
	}
	if sample.Height < patchSide {
		inner.Min.Y, inner.Max.Y = 0, sample.Height
	}
	across, down := max(sample.Width/patchSide, 1), max(sample.Height/patchSide, 1)
	out := raster.New(across*inner.Dx(), down*inner.Dy(), sample.Format)
	for i := range across * down {
		patch := sample.View(inner.Add(image.Pt(i%across, i/across).Mul(patchSide)))
		out.View(patch.Bounds().Add(image.Pt(i%across*inner.Dx(), i/across*inner.Dy()))).CopyFrom(patch)
	}
	return out
}

// Scale is how many times more pixels m has than its sample.
func Scale(m, sample *raster.Image) float64 {
	return float64(m.Width) * float64(m.Height) / float64(sample.Width*sample.Height)
}
