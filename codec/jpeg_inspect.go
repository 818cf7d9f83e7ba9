package codec

import (
	"context"
	"errors"
	"image"
	"slices"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/ladder"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/nrp"
	"nrp-studio/codec/internal/repack"
)

// largestLadderLevel is four times what 8-bit samples can give.
const largestLadderLevel = 1 << 12

var jpegBlock = image.Pt(8, 8)

var errWhole = errors.New("the JPEG is stored whole, so the file holds no coefficients")

// probeJPEG decodes the coefficients of one tile, and tells probe, which may be nil, of them.
func (f *File) probeJPEG(tile int, at container.Extent, probe *method.Probe) (repack.Tile, error) {
	c, frame := f.container, f.jpeg.frame
	if f.jpeg.Whole && probe != nil && probe.Tile != nil {
		probe.Tile.Shared[inspect.Side] = float64(8 * at.Length)
		return repack.Tile{}, nil
	} else if f.jpeg.Whole {
		return repack.Tile{}, errWhole
	}
	t := repack.NewTile(frame, c.StoredRect(tile))
	if probe == nil {
		return t, f.readTile(0, tile, at, t.Decode)
	}
	corners := make([]image.Point, len(t.Planes))
	for i := range corners {
		corners[i] = repack.Blocks(frame, i, c.StoredRect(tile)).Min
	}
	stored, origin := image.Rect(0, 0, frame.Width, frame.Height), c.TileRect(tile).Min
	return t, f.readTile(0, tile, at, func(data []byte) error {
		return t.Inspect(data, probe, func(component, x, y int) image.Rectangle {
			if r := frame.BlockRect(component, corners[component].Add(image.Pt(x, y))); r.Overlaps(stored) {
				return c.Orientation.Rect(r, stored.Max).Sub(origin)
			}
			return image.Rectangle{}
		})
	})
}

// jpegBlockAt returns the block of a component that holds an upright pixel, and its tile, which need not hold that pixel.
func (f *File) jpegBlockAt(at image.Point, component int) (block image.Point, tile int) {
	c, frame := f.container, f.jpeg.frame
	stored, part := c.StoredPoint(at), &frame.Components[component]
	block = image.Pt(stored.X*part.H/frame.MaxH/8, stored.Y*part.V/frame.MaxV/8)
	return block, c.StoredTileAt(frame.BlockRect(component, block).Min)
}

// countHuffmanBits needs the whole picture, since a block's code leans on the blocks before it in every scan.
func (f *File) countHuffmanBits() ([][]uint16, error) {
	planes, _, err := f.coefficients(context.Background(), nil, &DecodeOptions{Salvage: true})
	if err != nil {
		return nil, err
	}
	return f.jpeg.frame.HuffmanBits(context.Background(), planes)
}

func (f *File) jpegDetail(at image.Point, component int) (*inspect.Detail, error) {
	if f.jpeg.Whole {
		return nil, errWhole
	}
	block, tile := f.jpegBlockAt(at, component)
	detail, err := f.detailIn(tile, at, component)
	if err != nil {
		return nil, err
	}
	bits, err := f.jpeg.huffmanBits()
	if err != nil {
		return nil, err
	}
	nrp.Price(detail, jpegBlock, NRP.row().wordLength)
	detail.HuffmanBits = int(bits[component][block.Y*f.jpeg.frame.Components[component].Across+block.X])
	return detail, nil
}

func (f *File) jpegBlocks(tile int) (blocks []ladder.Blocks, stored int64, err error) {
	tiles, err := f.container.Tiles(0)
	if err != nil {
		return nil, 0, err
	}
	t, err := f.probeJPEG(tile, tiles[tile], nil)
	for channel, plane := range t.Planes {
		levels := make([]int16, 0, 64*len(plane.Blocks))
		for i := range plane.Blocks {
			block := plane.Blocks[i].RowByRow()
			levels = append(levels, block[:]...)
		}
		if len(levels) == 0 {
			continue
		}
		if slices.Max(levels) > largestLadderLevel || slices.Min(levels) < -largestLadderLevel {
			return nil, 0, errors.New("the JPEG has coefficients that no picture gives, and the papers' codes cannot take them")
		}
		blocks = append(blocks, ladder.Blocks{Channel: channel, Across: plane.Across, Levels: levels})
	}
	return blocks, tiles[tile].Length, err
}
