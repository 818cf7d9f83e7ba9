package codec

import (
	"context"
	"fmt"
	"sync/atomic"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/ladder"
	"nrp-studio/codec/internal/polyadic"
	"nrp-studio/internal/raster"
)

// Ladder writes the numbers of an NRP, AOP, JPEG or Polyadic file in other codes, and returns what the file would take in
// each, with its header, metadata and checksums as they are. progress, which may be nil, is as in DecodeOptions.
func (f *File) Ladder(ctx context.Context, progress func(done, total int)) ([]inspect.Rung, error) {
	switch f.info.Method {
	case NRP, AOP:
		return f.blockLadder(ctx, ladder.New(f.params().Block(), f.info.WordLength), f.nrpBlocks, progress)
	case JPEG:
		return f.blockLadder(ctx, ladder.New(jpegBlock, NRP.row().wordLength), f.jpegBlocks, progress)
	case Polyadic:
		return f.runLadder(ctx, progress)
	default:
		return nil, fmt.Errorf("the method %s has no ladder", f.info.Method)
	}
}

// blockSource returns the quantised blocks of a tile, and the bytes that the file spends on them.
type blockSource func(tile int) (blocks []ladder.Blocks, stored int64, err error)

// blockLadder reads each tile twice, which costs less than keeping the picture's levels.
func (f *File) blockLadder(ctx context.Context, l *ladder.Ladder, source blockSource, progress func(int, int)) ([]inspect.Rung, error) {
	tiles := f.container.TileCount()
	err := eachTile(ctx, tiles, nil, func(tile int) error {
		blocks, _, err := source(tile)
		if err == nil {
			l.Learn(blocks)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	shared := l.Fit()
	var growth [len(ladder.Codes)]atomic.Int64
	err = eachTile(ctx, tiles, progress, func(tile int) error {
		blocks, stored, err := source(tile)
		for i := 0; i < len(growth) && err == nil; i++ {
			growth[i].Add(int64(len(l.Encode(ladder.Codes[i], blocks))) - stored)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	rungs := make([]inspect.Rung, len(growth))
	for i, code := range ladder.Codes {
		rungs[i] = inspect.Rung{Code: code, Bytes: f.info.Size + growth[i].Load() + int64(len(shared[code]))}
	}
	return rungs, nil
}

func (f *File) nrpBlocks(tile int) (blocks []ladder.Blocks, stored int64, err error) {
	survey, err := f.Survey(tile)
	if err != nil {
		return nil, 0, err
	}
	size, bits := f.params().Block(), survey.Shared[inspect.Side]
	for channel, plane := range survey.Levels {
		levels := make([]int16, 0, len(plane.Values))
		for row := plane.Values; len(row) > 0; row = row[size.Y*plane.Stride:] {
			var dc int16
			for left := 0; left < plane.Stride; left += size.X {
				dc += row[left]
				row[left] = dc
				for y := range size.Y {
					levels = append(levels, row[y*plane.Stride+left:][:size.X]...)
				}
			}
		}
		blocks = append(blocks, ladder.Blocks{Channel: channel, Across: plane.Stride / size.X, Levels: levels})
		bits += survey.Costs[channel].Total()
	}
	return blocks, int64(bits) / 8, nil
}

func (f *File) runLadder(ctx context.Context, progress func(done, total int)) ([]inspect.Rung, error) {
	tiles, err := f.container.Tiles(0)
	if err != nil {
		return nil, err
	}
	var plain, lengths atomic.Int64
	err = eachTile(ctx, len(tiles), progress, func(i int) error {
		rect := f.container.TileRect(i)
		pixels := raster.New(rect.Dx(), rect.Dy(), f.container.Format)
		if err := f.decodeTile(pixels, nil, 0, i, tiles[i], f.params(), nil); err != nil {
			return err
		}
		plain.Add(int64(len(polyadic.PlainRuns(pixels))) - tiles[i].Length)
		lengths.Add(int64(len(polyadic.PackedLengths(pixels, f.info.WordLength))) - tiles[i].Length)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return []inspect.Rung{
		{Code: inspect.CodePlainRuns, Bytes: f.info.Size + plain.Load()},
		{Code: inspect.CodePolyadicLengths, Bytes: f.info.Size + lengths.Load()},
		{Code: inspect.CodePolyadic, Bytes: f.info.Size},
	}, nil
}
