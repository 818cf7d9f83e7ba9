package nrp

import (
	"math/rand/v2"

	"nrp-studio/codec/internal/nrp/colour"
	"nrp-studio/codec/internal/nrp/dct"
	"nrp-studio/internal/raster"
)

// largestError is how far a sample may be off without quantisation.
const largestError = 3

// errorGuard keeps that promise where rounding to the nearest would not: a lone pixel of a large flat block spreads
// over so many coefficients that all of them round to 0.
type errorGuard struct {
	*pipeline
	samples *colour.Block
	decoded *raster.Image
	chance  *rand.PCG
}

func newErrorGuard(s *pipeline, f raster.Format) *errorGuard {
	return &errorGuard{s, colour.NewBlock(s.size.X * s.size.Y), raster.New(s.size.X, s.size.Y, f), rand.NewPCG(0, 0)}
}

// hold rounds the block's coefficients again until its levels give back source closely enough. Each goes up with the
// chance of its fraction, which makes the errors independent and of mean 0 whatever the picture, so few rounds fail.
func (g *errorGuard) hold(source *raster.Image) {
	for !g.isClose(source) {
		for channel := range g.tables {
			for cell, coefficient := range g.block[channel] {
				g.levels[channel][cell] = int16((coefficient + int64(g.chance.Uint64()>>(64-dct.Fraction))) >> dct.Fraction)
			}
		}
	}
}

func (g *errorGuard) isClose(source *raster.Image) bool {
	for channel, table := range g.tables {
		table.Restore(g.samples[channel], g.levels[channel])
		g.transform.Inverse(g.samples[channel])
	}
	g.samples.Join(g.decoded, g.decoded.Bounds())
	for y := range source.Height {
		decoded := g.decoded.Row(y)
		for i, sample := range source.Row(y) {
			if max(sample, decoded[i])-min(sample, decoded[i]) > largestError {
				return false
			}
		}
	}
	return true
}
