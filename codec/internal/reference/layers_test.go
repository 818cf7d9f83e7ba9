package reference

// docs/format/layers.md.

const layersTool = 1 << 0

func (h header) hasLayers() bool { return h.tools&layersTool != 0 }

func decodeLayers(h header, data stream, shape planes) planes {
	width, height, layout := shape[0].width, shape[0].height, data.byte()
	h.tools &^= layersTool
	switch layout {
	case 0:
		return decodeTile(h, data, shape, true)
	case 2, 3:
		return decodeLossless(h, data, width, height, h.channels)
	}
	must(layout == 1, "the layout is known")
	upper := decodeLossless(h, data.take(data.varint()), width, height, h.colours()+1)
	tile := decodeTile(h, data, shape, true)
	for c := range h.colours() {
		for i, covers := range upper[h.colours()].values {
			if covers != 0 {
				tile[c].values[i] = upper[c].values[i]
			}
		}
	}
	return tile
}
