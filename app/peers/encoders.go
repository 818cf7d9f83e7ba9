package peers

import (
	"bytes"
	"context"
	"sync"

	"github.com/gen2brain/webp"

	"nrp-studio/app/internal/avifenc"
	"nrp-studio/app/internal/jpegenc"
	"nrp-studio/app/internal/wasmavif"
	"nrp-studio/app/internal/worker"
	"nrp-studio/app/picture"
	"nrp-studio/internal/raster"
)

// encoder describes a peer, and what its format can hold.
type encoder struct {
	format             picture.Format
	extension, library string
	maxSide, maxPixels int
	quickPixels        int // so many are matched to a size within a few seconds
	grey, alpha        bool
	encode             func(ctx context.Context, m *raster.Image, quality int) ([]byte, error)
}

var encoders = [...]encoder{
	JPEG: {
		format: picture.JPEG, extension: ".jpg", library: "own encoder, as cjpeg -optimize",
		maxSide: 65535, maxPixels: 1 << 28, quickPixels: 1 << 21, grey: true, encode: jpegWithFullChromaFrom(MaxQuality + 1),
	},
	WebP: {
		format: picture.WebP, extension: ".webp", library: "libwebp 1.4.0, method 4",
		maxSide: 16383, maxPixels: 1 << 27, quickPixels: 1 << 19, alpha: true, encode: encodeWebP,
	},
	AVIF: {
		format: picture.AVIF, extension: ".avif", library: "built-in libavif 1.1.1 with libaom 3.10.0" + avifSettings,
		maxSide: 32768, maxPixels: 1 << 25, quickPixels: 192 * 192, alpha: true, encode: encodeAVIF,
	},
}

const (
	avifSpeed    = 6 // the default of avifenc; speed 9 takes a quarter of the time, and would flatter us
	avifSettings = ", speed 6, 4:4:4"
)

var findAvifenc = sync.OnceValue(avifenc.Find)

// encoder prefers an installed avifenc to the built-in library, as the WebP package does an installed libwebp.
func (p Peer) encoder() encoder {
	e := encoders[p]
	if p == WebP && webp.Dynamic() == nil { // never under the tag nodynamic
		e.library = "the system's libwebp, method 4"
	}
	if p != AVIF || findAvifenc() == nil {
		return e
	}
	e.library, e.maxPixels, e.quickPixels = findAvifenc().Name+avifSettings, 1<<27, 3<<17
	e.encode = func(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
		return findAvifenc().Encode(ctx, m, quality, avifSpeed)
	}
	return e
}

func jpegWithFullChromaFrom(lowest int) func(context.Context, *raster.Image, int) ([]byte, error) {
	return func(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
		if quality < lowest {
			return jpegenc.Encode(ctx, m, quality, jpegenc.Half)
		}
		return jpegenc.Encode(ctx, m, quality, jpegenc.Full)
	}
}

// encodeAVIF codes colour and alpha apart, since the library would pass colour through 8-bit premultiplied alpha.
func encodeAVIF(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
	colour, err := wasmavif.Encode(ctx, m.Convert(raster.RGB8), quality, avifSpeed)
	var alpha []byte
	if err == nil && m.HasAlpha() {
		black := raster.New(m.Width, m.Height, m.Format)
		black.CopyChannel(3, m, 3)
		alpha, err = wasmavif.Encode(ctx, black, quality, avifSpeed)
	}
	if err != nil {
		return nil, err
	}
	return picture.JoinAVIF(colour, alpha)
}

type webpRequest struct {
	Pixels  *raster.Image
	Quality int
}

var webpEncoder = worker.New("WebP encoder", func(r webpRequest) ([]byte, error) {
	var file bytes.Buffer
	err := webp.Encode(&file, r.Pixels.Standard(), webp.Options{Quality: r.Quality, Method: webp.DefaultMethod})
	return file.Bytes(), err
})

func encodeWebP(ctx context.Context, m *raster.Image, quality int) ([]byte, error) {
	return webpEncoder.Call(ctx, webpRequest{m, quality})
}
