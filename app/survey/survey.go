// Package survey digests what the decoder reports about a .nrp file into maps and figures for the views.
//
// A tile is decoded when it is first asked about and is then kept in a packed form. Functions that take a context
// read the whole picture, in parallel, and belong on a worker. A damaged tile has no blocks and is blank in maps.
package survey

import (
	"context"
	"image"
	"sync"

	"nrp-studio/app/internal/bands"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Progress is told what share of the work is done. It may be nil.
type Progress func(share float64)

// Survey answers questions about one file. It is safe for concurrent use.
type Survey struct {
	file    *codec.File
	info    codec.Info
	decoded *raster.Image
	tiles   []tile
}

// New returns the survey of a file that gave the picture decoded. It decodes nothing yet.
// If the index of tiles is damaged, it returns the error beside a survey without tiles.
func New(file *codec.File, decoded *raster.Image) (*Survey, error) {
	places, err := file.Tiles()
	s := &Survey{file: file, info: file.Info(), decoded: decoded, tiles: make([]tile, len(places))}
	for i, place := range places {
		s.tiles[i] = tile{Block: place, digest: sync.OnceValue(func() *digest {
			report, err := file.Survey(i)
			if err != nil {
				return &digest{damaged: true}
			}
			return newDigest(report, s.info.CodedChannels())
		})}
	}
	return s, err
}

type tile struct {
	inspect.Block
	digest func() *digest
}

// HasCoefficients reports whether a channel is coded by a transform. Alpha never is.
func (s *Survey) HasCoefficients(channel int) bool {
	if s.info.JPEG != nil {
		return channel < len(s.info.JPEG.Components)
	}
	return s.info.Method.IsTransform() && channel < s.decoded.Colours()
}

// Source is the numbers whose planes are looked at: one channel of the file's coefficients, or of Pixels if set.
type Source struct {
	Channel int
	Pixels  *raster.Image

	// ByFrequency lays coefficients out in Bands. Otherwise each block's lie in the block's place.
	ByFrequency bool
}

// eachTile calls work for all tiles in parallel.
func (s *Survey) eachTile(ctx context.Context, progress Progress, work func(index int, t *tile)) error {
	var lock sync.Mutex
	done := 0
	return bands.Run(ctx, len(s.tiles), 1, func(index, _ int) error {
		work(index, &s.tiles[index])
		lock.Lock()
		defer lock.Unlock()
		if done++; progress != nil {
			progress(float64(done) / float64(len(s.tiles)))
		}
		return nil
	})
}

func (s *Survey) newMap() *raster.Image { return raster.New(s.info.Width, s.info.Height, raster.Grey8) }

// BlockAt returns the block that holds a pixel in a channel. One that is coded as pixels hides any under it.
func (s *Survey) BlockAt(at image.Point, channel int) (owner inspect.Block, found bool) {
	for block := range s.BlocksIn(image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}, channel) {
		if !found || block.Exact {
			owner, found = block, true
		}
	}
	return owner, found
}

// BlockOfByte returns the block that owns a byte of the file. Where blocks share it, as they share a weighted word,
// it is the one that has the most bits there.
func (s *Survey) BlockOfByte(offset int64) (owner inspect.Block, found bool) {
	overlap := func(span inspect.Span) int64 {
		return min(span.Offset+span.Length, 8*offset+8) - max(span.Offset, 8*offset)
	}
	most := 0.0
	for _, t := range s.tiles {
		if overlap(t.Span) <= 0 {
			continue
		}
		for _, list := range t.digest().blocks {
			for block := range list.all {
				if shared := overlap(block.Span); shared > 0 {
					if bits := float64(shared) * block.Bits / float64(block.Span.Length); bits > most || !found {
						owner, found, most = block, true, bits
					}
				}
			}
		}
	}
	return owner, found
}

// TileOfByte returns the pixels of the tile whose data holds a byte, or none. It decodes nothing.
func (s *Survey) TileOfByte(offset int64) image.Rectangle {
	for _, t := range s.tiles {
		if bit := 8 * offset; bit >= t.Span.Offset && bit < t.Span.Offset+t.Span.Length {
			return t.Rect
		}
	}
	return image.Rectangle{}
}
