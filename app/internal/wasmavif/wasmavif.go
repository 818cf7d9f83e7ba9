// Package wasmavif decodes and encodes AVIF with libavif, compiled to WebAssembly and run in a worker process.
package wasmavif

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	_ "unsafe" // for go:linkname

	"github.com/gen2brain/avif"

	"nrp-studio/app/internal/worker"
	"nrp-studio/internal/raster"
)

// The library prefers a libavif of the system's, unless built with the tag nodynamic. Results must not depend on that.
//
//go:linkname useSystemLibrary github.com/gen2brain/avif.dynamic
var useSystemLibrary bool

type decodeRequest struct {
	File      []byte
	MaxPixels int64
}

type encodeRequest struct {
	Pixels         *raster.Image
	Quality, Speed int
}

var (
	decoder = worker.New("AVIF decoder", decode)
	encoder = worker.New("AVIF encoder", encode)
)

// Decode returns the first frame as stored, in RGB and premultiplied alpha. It refuses more than maxPixels.
func Decode(ctx context.Context, file []byte, maxPixels int64) (*raster.Image, error) {
	return decoder.Call(ctx, decodeRequest{file, maxPixels})
}

// Encode returns a 4:4:4 file of an 8-bit picture, with exact alpha. speed is libaom's, from 1 to 10.
func Encode(ctx context.Context, m *raster.Image, quality, speed int) ([]byte, error) {
	return encoder.Call(ctx, encodeRequest{m, quality, speed})
}

func decode(r decodeRequest) (*raster.Image, error) {
	useSystemLibrary = false
	config, err := avif.DecodeConfig(bytes.NewReader(r.File))
	if err != nil {
		return nil, err
	}
	if int64(config.Width)*int64(config.Height) > r.MaxPixels {
		return nil, fmt.Errorf("its header claims %dx%d pixels", config.Width, config.Height)
	}
	decoded, err := avif.Decode(bytes.NewReader(r.File))
	if err != nil {
		return nil, err
	}
	out := &raster.Image{Width: config.Width, Height: config.Height}
	switch m := decoded.(type) {
	case *image.RGBA:
		out.Format, out.Stride, out.Pix = raster.Format{Channels: 4, Depth: 8}, m.Stride, m.Pix
	case *image.RGBA64:
		out.Format, out.Stride, out.Pix = raster.Format{Channels: 4, Depth: 16}, m.Stride, m.Pix
	}
	// The library reports a frame that it could not decode by leaving its buffer empty.
	if decoded.Bounds() != out.Bounds() || bytes.Count(out.Pix, []byte{0}) == len(out.Pix) && !hasAlpha(r.File) {
		return nil, errors.New("its AV1 data cannot be decoded")
	}
	return out, nil
}

func hasAlpha(file []byte) bool { return bytes.Contains(file, []byte("auxiliary:alpha")) }

func encode(r encodeRequest) ([]byte, error) {
	useSystemLibrary = false
	var file bytes.Buffer
	options := avif.Options{Quality: r.Quality, QualityAlpha: 100, Speed: r.Speed, ChromaSubsampling: image.YCbCrSubsampleRatio444}
	err := avif.Encode(&file, r.Pixels.Standard(), options)
	return file.Bytes(), err
}
