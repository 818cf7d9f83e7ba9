// Package nrp is the transform methods of the papers, nrp and aop. They differ only in how runs become words.
// Its sub-packages are the stages in order: colour, dct, quantise, runs. See docs/format/nrp.md.
package nrp

import (
	"image"

	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/nrp/colour"
	"nrp-studio/codec/internal/nrp/dct"
	"nrp-studio/codec/internal/nrp/quantise"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/internal/raster"
)

// TileSize is the side of a tile.
const TileSize = 256

// Coder codes Grey8 and RGB8 tiles at a fixed block size.
type Coder struct {
	Code runs.Code
}

// pipeline holds the stages for one tile.
type pipeline struct {
	block     *colour.Block
	transform *dct.Transform
	tables    []quantise.Table // by channel
	levels    []int16
	runs      *runs.Coder
}

func (c Coder) newPipeline(channels int, p method.Params) pipeline {
	n := p.BlockSize
	tables := []quantise.Table{quantise.New(p.Quality, n, 0)}
	if channels > 1 {
		chroma := quantise.New(p.Quality, n, 1)
		tables = append(tables, chroma, chroma)
	}
	return pipeline{colour.NewBlock(n), dct.New(n), tables, make([]int16, n*n), runs.NewCoder(c.Code, n, p.WordLength)}
}

// EncodeTile implements method.Coder.
func (c Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	s, w, n := c.newPipeline(tile.Channels, p), bitio.NewWriter(dst), p.BlockSize
	for top := 0; top < tile.Height; top += n {
		var leftDC [3]int16
		for left := 0; left < tile.Width; left += n {
			s.block.Split(tile, left, top, n)
			for channel, table := range s.tables {
				s.transform.Forward(s.block[channel])
				table.Quantise(s.levels, s.block[channel])
				s.levels[0], leftDC[channel] = s.levels[0]-leftDC[channel], s.levels[0]
				s.runs.Write(&w, s.levels)
			}
		}
	}
	return w.Finish()
}

// DecodeTile implements method.Coder.
func (c Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	s, r, n := c.newPipeline(tile.Channels, p), bitio.NewReader(data), p.BlockSize
	report := newReport(probe, tile, n, s.tables)
	for top := 0; top < tile.Height; top += n {
		var leftDC [3]int16
		for left := 0; left < tile.Width; left += n {
			rect := image.Rect(left, top, left+n, top+n)
			for channel, table := range s.tables {
				if !s.runs.Read(&r, s.levels, report.enter(rect, channel, r.Position())) || r.Overrun() {
					return method.ErrCorrupt
				}
				report.leave(s.levels)
				dropPlanes(s.levels, p.DropPlanes)
				s.levels[0] += leftDC[channel]
				leftDC[channel] = s.levels[0]
				table.Restore(s.block[channel], s.levels)
				report.restored(s.block[channel])
				s.transform.Inverse(s.block[channel])
				report.inverted(s.block[channel])
			}
			s.block.Join(tile, left, top, n)
		}
	}
	if !r.AtEnd() {
		return method.ErrCorrupt
	}
	report.finish(8*int64(len(data)) - r.Position())
	return nil
}

// dropPlanes clears planes of the levels as they are coded, so a loss in one DC carries on along its row.
func dropPlanes(levels []int16, planes uint32) {
	if planes == 0 {
		return
	}
	for cell, level := range levels {
		if level < 0 {
			levels[cell] = -(-level &^ int16(planes))
		} else {
			levels[cell] = level &^ int16(planes)
		}
	}
}
