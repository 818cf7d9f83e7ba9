// Package wasmavif decodes and encodes AVIF with libavif, compiled to WebAssembly and run in a worker process.
package wasmavif

import (
	"bytes"
	"context"
	"errors"
	"image"

	"github.com/gen2brain/avif"

	"nrp-studio/app/internal/worker"
	"nrp-studio/internal/raster"
)

type decodeRequest struct {
	File   []byte
	Format raster.Format
}

type encodeRequest struct {
	Pixels         *raster.Image
	Quality, Speed int
}

var (
	decoder = worker.New("AVIF decoder", decode)
	encoder = worker.New("AVIF encoder", encode)
)

// Decode returns a still picture as stored, in a format without alpha. The caller has checked its size.
func Decode(ctx context.Context, file []byte, format raster.Format) (*raster.Image, error) {
	return decoder.Call(ctx, decodeRequest{file, format})
}

// Encode returns a 4:4:4 file of an 8-bit picture, with exact alpha. speed is libaom's, from 1 to 10.
func Encode(ctx context.Context, m *raster.Image, quality, speed int) ([]byte, error) {
	return encoder.Call(ctx, encodeRequest{m, quality, speed})
}

func decode(r decodeRequest) (*raster.Image, error) {
	chooseBuiltIn()
	decoded, err := avif.DecodeAll(bytes.NewReader(r.File))
	// The library passes over a frame that it cannot decode. Only a decoded still has a duration, of one second.
	if err != nil || len(decoded.Image) != 1 || decoded.Delay[0] != 1 {
		return nil, errors.New("its AV1 data cannot be decoded")
	}
	size := decoded.Image[0].Bounds().Size()
	out := &raster.Image{Width: size.X, Height: size.Y}
	switch m := decoded.Image[0].(type) {
	case *image.RGBA:
		out.Format, out.Stride, out.Pix = raster.Format{Channels: 4, Depth: 8}, m.Stride, m.Pix
	case *image.RGBA64:
		out.Format, out.Stride, out.Pix = raster.Format{Channels: 4, Depth: 16}, m.Stride, m.Pix
	}
	return out.Convert(r.Format), nil
}

func encode(r encodeRequest) ([]byte, error) {
	chooseBuiltIn()
	var file bytes.Buffer
	options := avif.Options{Quality: r.Quality, QualityAlpha: 100, Speed: r.Speed, ChromaSubsampling: image.YCbCrSubsampleRatio444}
	err := avif.Encode(&file, r.Pixels.Standard(), options)
	return file.Bytes(), err
}
