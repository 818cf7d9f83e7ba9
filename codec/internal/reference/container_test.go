package reference

// docs/format.md: The file, and Alpha.

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

const (
	weighted = iota
	nrp
	aop
	lossless
	polyadic
	backgroundWeighted
	background
	repacked
)

var tileSides = [...]int{512, 256, 256, 1024, 512, 384, 384, 512}

const noQuantisation = 1 << 7

var knownTools = map[int]int{weighted: layersTool | secondModel | perceptual, nrp: noQuantisation, aop: noQuantisation}

type header struct {
	method, channels, depth                  int
	sequence, exact                          bool
	quality, blockSize, wordLength, tileSize int
	width, height, threshold, plays          int
	version, tools, blockHeight              int
}

func (h header) colours() int { return 1 + 2*is(h.channels >= 3) }

type frame struct {
	pixels                 planes
	key                    bool
	duration, offset, size int
	tiles                  [][]byte
}

func (f frame) timing() int { return 2*f.duration + is(f.key) }

type file struct {
	header
	profile, exif  []byte
	wrapping, jpeg []byte
	optional       map[byte]stream
	frames         []frame
}

func decodeFile(data []byte) file {
	in := stream(data)
	offset := func() int { return len(data) - len(in) }
	must(string(in.take(4)) == "\x89NRP", "the file starts with the signature")
	version := in.byte()
	f := file{header: readHeader(in.chunk('H')), optional: map[byte]stream{}}
	must(version == f.version, "the version is the lowest that holds the header")

	for in[0] != 'F' {
		switch kind := in[0]; kind {
		case 'P':
			f.profile = in.chunk(kind)
		case 'J':
			must(f.method == repacked, "only jpeg has a wrapping")
			f.wrapping = append(f.wrapping, in.chunk(kind)...)
		case 'X':
			f.exif = in.chunk(kind)
		default:
			must(kind >= 'a' && kind <= 'z', "an unknown chunk is optional")
			f.optional[kind] = in.chunk(kind)
		}
	}

	var previous planes
	for len(f.frames) == 0 || f.sequence && in[0] == 'F' {
		start := offset()
		next := readFrame(f.header, &in, previous)
		next.offset, next.size = start, offset()-start
		f.frames, previous = append(f.frames, next), next.pixels
	}

	if f.method == repacked {
		f.frames[0].pixels, f.jpeg = decodeRepacked(f.header, f.wrapping, f.frames[0].tiles)
	}
	if f.sequence {
		start := offset()
		index := in.chunk('I')
		for _, frame := range f.frames {
			must(index.varint() == frame.timing() && index.varint() == frame.size, "the index agrees with the frames")
		}
		index.finish()
		must(in.unsigned(8) == uint64(start), "the trailer points to the index")
	}
	in.finish()
	return f
}

func (s *stream) checksum(of []byte) {
	must(s.unsigned(4) == uint64(crc32.ChecksumIEEE(of)), "the checksum holds")
}

// chunk returns the body of the next chunk.
func (s *stream) chunk(kind byte) stream {
	start := *s
	must(s.byte() == int(kind), "the chunk is of kind "+string(kind))
	body := s.take(s.varint())
	s.checksum(start[:len(start)-len(*s)])
	return body
}

func readHeader(in stream) header {
	method, flags := in.byte(), in.byte()
	h := header{
		method: method, channels: flags&3 + 1, depth: 8 << (flags >> 2 & 1), sequence: flags>>3&1 == 1,
		quality: in.byte(), blockSize: in.byte(), wordLength: in.byte(), tileSize: 32 * in.byte(),
		width: in.varint(), height: in.varint(),
	}
	if h.sequence {
		h.threshold, h.plays = in.varint(), in.varint()
	}
	if flags>>7 == 1 {
		h.tools, h.blockHeight = in.varint(), in.varint()
		must(h.tools+h.blockHeight > 0, "an extended header needs its extension")
	}
	h.exact = flags>>6&1 == 1
	h.version = 1 + is(flags>>6 != 0 || method > background)
	in.finish()

	must(h.tools&^knownTools[method] == 0, "the tools are the method's")
	oblong := (method == nrp || method == aop) && slices.Contains([]int{4, 8, 16, 32}, h.blockHeight) && h.blockHeight != h.blockSize
	must(h.blockHeight == 0 || oblong, "the block height is allowed")
	if h.exact || h.hasLayers() {
		must(method == weighted && h.blockSize == 0 && h.tileSize == 1024, "layers are weighted's, with free blocks and large tiles")
		must(!h.exact || h.tools == 0, "an exact file has no tools")
	} else {
		must(h.tileSize == tileSides[method], "the tile side matches the method")
	}
	must(h.depth == 8 || method == lossless, "only lossless has 16 bits")
	must(h.sequence == (method == backgroundWeighted || method == background), "the sequence flag matches the method")
	must(flags>>4&3 <= 2*is(method == weighted), "only weighted has an effort")
	must(h.wordLength%8 == 0 && h.wordLength >= 16 && h.wordLength <= 64, "the word length is allowed")
	if method <= aop {
		must((h.quality == 0) == (h.tools&noQuantisation != 0) && h.quality <= 100, "the quality is in range")
		must(slices.Contains([]int{4, 8, 16, 32}, h.blockSize) || h.blockSize == 0 && method == weighted, "the block size is allowed")
	} else {
		must(h.quality == 0 && h.blockSize == 0, "only a transform method has a quality and a block size")
	}
	return h
}

func readFrame(h header, in *stream, previous planes) frame {
	f := frame{pixels: newPlanes(h.width, h.height, h.channels), key: true}
	body := in.chunk('F')
	if h.sequence {
		timing := body.varint()
		f.duration, f.key = timing/2, timing%2 == 1
	}
	must(f.key || previous != nil, "the first frame is a key frame")

	for y := 0; y < h.height; y += h.tileSize {
		for x := 0; x < h.width; x += h.tileSize {
			data := in.take(body.varint())
			if h.version == 1 {
				in.checksum(data)
			} else {
				in.checksum(append(binary.BigEndian.AppendUint32(nil, uint32(len(f.tiles))), data...))
			}
			if f.tiles = append(f.tiles, data); h.method == repacked {
				continue // its tiles are decoded together
			}
			width, height := min(h.tileSize, h.width-x), min(h.tileSize, h.height-y)
			old := newPlanes(width, height, h.channels)
			if !f.key {
				for c := range old {
					old[c] = previous[c].cut(x, y, width, height)
				}
			}
			for c, plane := range decodeTile(h, data, old, f.key) {
				f.pixels[c].paste(x, y, plane)
			}
		}
	}
	body.finish()

	if h.method == weighted && !h.exact {
		across := (h.width + h.tileSize - 1) / h.tileSize
		blends := gridOf(h.width, h.height, func(x, y int) int {
			return is(!h.hasLayers() || f.tiles[y/h.tileSize*across+x/h.tileSize][0] == 0)
		})
		for c := range h.colours() {
			f.pixels[c] = seams(h, f.pixels[c], blends)
		}
	}
	return f
}

// decodeTile returns a tile of the shape of old, which is zeros in a key frame.
func decodeTile(h header, data stream, old planes, key bool) planes {
	width, height := old[0].width, old[0].height
	switch {
	case h.hasLayers():
		return decodeLayers(h, data, old)
	case h.method == lossless, h.exact, h.method == background && key:
		return decodeLossless(h, data, width, height, h.channels)
	case h.method == polyadic:
		return decodePolyadic(h, data, width, height, h.channels)
	case h.method == background:
		return decodeBackground(h, data, old)
	case h.method == backgroundWeighted:
		return decodeBackgroundWeighted(h, data, old, key)
	}

	decodeColour := decodeNRP
	if h.method == weighted {
		decodeColour = decodeWeighted
	}
	if h.channels == h.colours() {
		return decodeColour(h, data, width, height, h.colours())
	}
	colour := decodeColour(h, data.take(data.varint()), width, height, h.colours())
	return append(colour, decodeLossless(h, data, width, height, 1)...)
}
