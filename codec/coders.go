package codec

import (
	"nrp-studio/codec/internal/container"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/mixed"
	"nrp-studio/internal/raster"
)

// coderOf returns what codes the tiles of a still picture, or of a key frame, under a header.
func coderOf(h *container.Header) method.Coder {
	coder := Method(h.Method).tileCoder(h.Format)
	switch {
	case h.Exact:
		return mixed.Pixels{}
	case hasLayers(h):
		return mixed.Coder{Transform: coder}
	}
	return coder
}

// tileCoder returns what codes the tiles of a still picture, or of a key frame, in format f.
func (m Method) tileCoder(f raster.Format) method.Coder {
	switch row := m.row(); {
	case m.IsForFrames():
		return keyFrames{row.frames}
	case m.IsTransform() && f.HasAlpha():
		return exactAlpha{row.still}
	default:
		return row.still
	}
}

// keyFrames lets a method for frames code a picture on its own.
type keyFrames struct{ frames method.FrameCoder }

func (k keyFrames) EncodeTile(dst []byte, tile *raster.Image, p method.Params) []byte {
	return k.frames.EncodeFrame(dst, raster.New(tile.Width, tile.Height, tile.Format), tile, nil, p)
}

func (k keyFrames) DecodeTile(tile *raster.Image, data []byte, p method.Params, probe *method.Probe) error {
	return k.frames.DecodeFrame(tile, nil, data, p, probe)
}
