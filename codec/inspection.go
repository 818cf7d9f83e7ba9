package codec

import (
	"fmt"
	"image"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/nrp"
	"nrp-studio/internal/raster"
)

// Layout returns the parts of the file, which cover it in order.
func (f *File) Layout() []inspect.Chunk { return f.container.Layout() }

// Tiles returns the pixels and the data of each tile, row by row, as blocks of all channels.
// Every bit outside their spans is of the kind inspect.Header.
func (f *File) Tiles() ([]inspect.Block, error) {
	extents, err := f.container.Tiles(f.frame)
	tiles := make([]inspect.Block, len(extents))
	for i, e := range extents {
		tiles[i] = inspect.Block{Rect: f.container.TileRect(i), Channel: inspect.AllChannels, Span: e.Span(), Bits: float64(8 * e.Length)}
	}
	return tiles, err
}

// Survey decodes one of Tiles and reports its blocks and costs.
func (f *File) Survey(tile int) (*inspect.Tile, error) {
	if tile < 0 || tile >= f.container.TileCount() {
		return nil, fmt.Errorf("there is no tile %d among %d", tile, f.container.TileCount())
	}
	probe := &method.Probe{Tile: new(inspect.Tile)}
	err := f.probe(tile, probe)
	if err != nil && !f.container.IsUnchecked() {
		return nil, err
	}
	probe.Tile.Rect = f.container.TileRect(tile)
	return probe.Tile, err
}

// Detail decodes the tile that holds a pixel and reports the whole way of its block in one channel.
func (f *File) Detail(at image.Point, channel int) (*inspect.Detail, error) {
	if err := f.checkPlace(at, channel); err != nil {
		return nil, err
	}
	if f.jpeg != nil {
		return f.jpegDetail(at, channel)
	}
	detail, err := f.detailIn(f.container.TileAt(at), at, channel)
	if err == nil && f.info.Method.IsTransform() && len(detail.Coefficients) > 0 {
		nrp.Price(detail, detail.Rect.Size(), f.info.WordLength)
	}
	return detail, err
}

func (f *File) detailIn(tile int, at image.Point, channel int) (*inspect.Detail, error) {
	probe := &method.Probe{Detail: new(inspect.Detail), At: at.Sub(f.container.TileRect(tile).Min), Channel: channel}
	if err := f.probe(tile, probe); err != nil {
		return nil, err
	}
	return probe.Detail, nil
}

func (f *File) checkPlace(at image.Point, channel int) error {
	if !at.In(f.bounds()) {
		return fmt.Errorf("%d,%d is outside the picture of %d x %d", at.X, at.Y, f.info.Width, f.info.Height)
	}
	if channel < 0 || channel >= f.info.CodedChannels() {
		return fmt.Errorf("there is no channel %d: the picture has 0 to %d", channel, f.info.CodedChannels()-1)
	}
	return nil
}

func (f *File) probe(tile int, probe *method.Probe) error {
	var previous *raster.Image
	if f.previous != nil {
		if fault := f.previous.faults[tile]; fault != nil {
			return fault
		}
		previous = f.previous.pixels
	}
	tiles, err := f.container.Tiles(f.frame)
	if err != nil {
		return err
	}
	rect := f.container.TileRect(tile)
	pixels := raster.New(rect.Dx(), rect.Dy(), f.container.Format)
	err = f.decodeTile(pixels, previous, f.frame, tile, tiles[tile], f.params(), probe)
	probe.Move(rect.Min, 8*tiles[tile].Offset)
	return err
}
