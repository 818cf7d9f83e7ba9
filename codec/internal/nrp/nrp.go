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
	size      image.Point // of a block
	block     *colour.Block
	transform *dct.Transform
	tables    []quantise.Table // by channel
	levels    [3][]int16       // by channel
	runs      *runs.Coder
}

func (c Coder) newPipeline(channels int, p method.Params) *pipeline {
	size := p.Block()
	cells := size.X * size.Y
	s := &pipeline{size: size, block: colour.NewBlock(cells), transform: dct.New(size), runs: runs.NewCoder(c.Code, size, p.WordLength)}
	for channel := range channels {
		if s.levels[channel] = make([]int16, cells); p.Tools.Has(method.NoQuantisation) {
			s.tables = append(s.tables, quantise.Ones(size))
		} else {
			s.tables = append(s.tables, quantise.New(p.Quality, size, channel))
		}
	}
	return s
}

// EncodeTile implements method.Coder.
func (c Coder) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	s, w := c.newPipeline(tile.Channels, p), bitio.NewWriter(dst)
	var guard *errorGuard
	if p.Tools.Has(method.NoQuantisation) {
		guard = newErrorGuard(s, tile.Format)
	}
	for top := 0; top < tile.Height; top += s.size.Y {
		var leftDC [3]int16
		for left := 0; left < tile.Width; left += s.size.X {
			rect := image.Rectangle{Max: s.size}.Add(image.Pt(left, top))
			s.block.Split(tile, rect)
			for channel, table := range s.tables {
				s.transform.Forward(s.block[channel])
				table.Quantise(s.levels[channel], s.block[channel])
			}
			if guard != nil {
				guard.hold(tile.View(rect))
			}
			for channel, levels := range s.levels[:tile.Channels] {
				levels[0], leftDC[channel] = levels[0]-leftDC[channel], levels[0]
				s.runs.Write(&w, levels)
			}
		}
	}
	return w.Finish()
}

// DecodeTile implements method.Coder.
func (c Coder) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	s, r := c.newPipeline(tile.Channels, p), bitio.NewReader(data)
	report, levels := newReport(probe, tile, s.size, s.tables), s.levels[0]
	for top := 0; top < tile.Height; top += s.size.Y {
		var leftDC [3]int16
		for left := 0; left < tile.Width; left += s.size.X {
			rect := image.Rectangle{Max: s.size}.Add(image.Pt(left, top))
			for channel, table := range s.tables {
				if !s.runs.Read(&r, levels, report.enter(rect, channel, r.Position())) || r.Overrun() {
					return method.ErrCorrupt
				}
				report.leave(levels, leftDC[channel])
				dropPlanes(levels, p.DropPlanes)
				levels[0] += leftDC[channel]
				leftDC[channel] = levels[0]
				table.Restore(s.block[channel], levels)
				report.restored(s.block[channel])
				s.transform.Inverse(s.block[channel])
				report.inverted(s.block[channel])
			}
			s.block.Join(tile, rect)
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
