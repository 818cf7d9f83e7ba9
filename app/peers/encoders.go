package peers

import (
	"bytes"
	"context"
	_ "unsafe" // for go:linkname

	"github.com/gen2brain/webp"

	"nrp-studio/app/internal/jpegenc"
	"nrp-studio/app/internal/wasmavif"
	"nrp-studio/app/internal/worker"
	"nrp-studio/internal/raster"
)

// encoder describes a peer, and what its format can hold.
type encoder struct {
	name, extension, library string
	maxSide, maxPixels       int
	grey, alpha, slow        bool
	encode                   func(ctx context.Context, m *raster.Image, quality int) ([]byte, error)
}

var encoders = [...]encoder{
	JPEG: {
		name: "JPEG", extension: ".jpg", library: "own encoder, as cjpeg -optimize",
		maxSide: 65535, maxPixels: 1 << 28, grey: true, encode: encodeJPEG,
	},
	WebP: {
		name: "WebP", extension: ".webp", library: "libwebp 1.4.0, method 4",
		maxSide: 16383, maxPixels: 1 << 27, alpha: true, slow: true, encode: encodeWebP,
	},
	AVIF: {
		name: "AVIF", extension: ".avif", library: "libavif 1.1.1 with libaom 3.10.0, speed 6, 4:4:4",
		maxSide: 32768, maxPixels: 1 << 25, alpha: true, slow: true, encode: encodeAVIF,
	},
}

const avifSpeed = 6 // the default of avifenc; speed 9 takes a quarter of the time, and would flatter us

func encodeJPEG(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
	return jpegenc.Encode(ctx, m, quality, jpegenc.Half)
}

func encodeAVIF(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
	return wasmavif.Encode(ctx, m, quality, avifSpeed)
}

// The library prefers a libwebp of the system's, unless built with the tag nodynamic. Results must not depend on that.
//
//go:linkname useSystemWebP github.com/gen2brain/webp.dynamic
var useSystemWebP bool

type webpRequest struct {
	Pixels  *raster.Image
	Quality int
}

var webpEncoder = worker.New("WebP encoder", func(r webpRequest) ([]byte, error) {
	useSystemWebP = false
	var file bytes.Buffer
	err := webp.Encode(&file, r.Pixels.Standard(), webp.Options{Quality: r.Quality, Method: webp.DefaultMethod})
	return file.Bytes(), err
})

func encodeWebP(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
	return webpEncoder.Call(ctx, webpRequest{m, quality})
}
