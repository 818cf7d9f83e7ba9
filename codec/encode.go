package codec

import (
	"context"
	"fmt"
	"image"
	"io"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// Encode writes m as a .nrp file. The bytes do not depend on the number of threads.
func Encode(w io.Writer, m image.Image, o *Options) error {
	return EncodeContext(context.Background(), w, m, o)
}

// EncodeContext is Encode that stops, having written nothing, once ctx is done.
func EncodeContext(ctx context.Context, w io.Writer, m image.Image, o *Options) error {
	options, err := o.Resolve()
	if err != nil {
		return err
	}
	if options.Method == JPEG {
		return fmt.Errorf("%w: the method jpeg takes a file's bytes, through EncodeJPEG", ErrNotJPEG)
	}
	if err := container.CheckSize(m.Bounds().Dx(), m.Bounds().Dy()); err != nil {
		return err
	}
	picture := raster.From(m)
	header := options.header(picture)
	options.offerLayers(&header, picture)
	coder, params := coderOf(&header), options.params()
	tiles := make([][]byte, header.TileCount())
	err = eachTile(ctx, len(tiles), options.Progress, func(i int) error {
		tile := picture.View(header.TileRect(i)).Convert(header.Format)
		tiles[i] = coder.EncodeTile(make([]byte, 0, tile.Width*tile.Height/4), tile, params)
		return nil
	})
	if err != nil {
		return err
	}
	dropNeedlessLayers(&header, tiles)
	return writeStill(w, &header, tiles)
}

func writeStill(w io.Writer, header *container.Header, tiles [][]byte) error {
	file, err := container.NewWriter(w, header)
	if err != nil {
		return err
	}
	if _, err := file.Frame(true, 0, tiles); err != nil {
		return err
	}
	return file.Close()
}

// header describes picture under o, which is resolved.
func (o *Options) header(picture *raster.Image) container.Header {
	h := container.Header{
		Method: uint8(o.Method), Effort: uint8(o.Effort), Quality: uint8(o.Quality), Threshold: uint8(o.Threshold),
		BlockSize: uint8(o.BlockSize), BlockHeight: uint8(o.BlockHeight), WordLength: uint8(o.WordLength), TileSide: o.Method.row().tileSide,
		Format: picture.Format, Width: picture.Width, Height: picture.Height,
		Sequence: o.Method.IsForFrames(), Plays: o.Plays, Tools: uint32(o.params().Tools), Profile: o.Profile, EXIF: o.EXIF,
		Optional: o.chunks(),
	}
	if !o.Method.Keeps16Bits() {
		h.Format.Depth = 8
	}
	return h
}
