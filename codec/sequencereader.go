package codec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"time"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// Frames describes the file's frames. A still picture is one key frame.
func (f *File) Frames() []FrameInfo {
	frames, start := make([]FrameInfo, len(f.container.Frames)), time.Duration(0)
	for i, frame := range f.container.Frames {
		frames[i] = FrameInfo{Key: frame.Key, Start: start, Duration: frame.Duration, Offset: frame.Offset, Bytes: frame.Length}
		start += frame.Duration
	}
	return frames
}

// SequenceReader decodes the frames of a file in any order. It holds two frames of pixels: the next frame and
// the one before cost one step at most, and any other is decoded from its key frame. Indices count from 0, and
// messages from 1. It is not safe for concurrent use, but a file may have many.
type SequenceReader struct {
	file           *File
	latest, before heldFrame
}

type heldFrame struct {
	index  int // -1 for none
	pixels *raster.Image
	faults []error // by tile
}

// NewSequenceReader returns a reader for a file whose method IsForFrames.
func NewSequenceReader(f *File) (*SequenceReader, error) {
	if !f.info.Method.IsForFrames() {
		return nil, fmt.Errorf("the method %s does not code frames", f.info.Method)
	}
	return &SequenceReader{file: f, latest: heldFrame{index: -1}, before: heldFrame{index: -1}}, nil
}

// Decode returns a frame that the caller may keep, with its samples as stored and of the same private type as
// the picture of File.Decode. A damaged tile stays lost until the next key frame; with Salvage it is hatched and
// reported, even if no tile is sound. Of the options, only Salvage applies.
func (r *SequenceReader) Decode(ctx context.Context, index int, o *DecodeOptions) (image.Image, []Damage, error) {
	c, salvage := r.file.container, o != nil && o.Salvage
	if c.Flaw != nil && !salvage {
		return nil, nil, c.Flaw
	}
	frame, err := r.hold(ctx, index)
	if err != nil {
		return nil, nil, err
	}
	if fault := cmp.Or(frame.faults...); fault != nil && !salvage {
		return nil, nil, fault
	}
	pixels := frame.pixels.Clone()
	return pixels, r.file.markDamage(pixels, frame.faults), nil
}

func (r *SequenceReader) checkIndex(index int) error {
	if count := r.file.info.Frames; index < 0 || index >= count {
		return fmt.Errorf("there is no frame %d: the file has 1 to %d", index+1, count)
	}
	return nil
}

func (r *SequenceReader) hold(ctx context.Context, index int) (*heldFrame, error) {
	if err := r.checkIndex(index); err != nil {
		return nil, err
	}
	if r.before.index == index {
		return &r.before, nil
	}
	next := index + 1
	for next-1 != r.latest.index {
		if next--; r.file.container.Frames[next].Key {
			break
		}
	}
	for ; next <= index; next++ {
		if err := r.step(ctx, next); err != nil {
			return nil, err
		}
	}
	return &r.latest, nil
}

// step decodes a key frame, or the frame after the latest.
func (r *SequenceReader) step(ctx context.Context, index int) error {
	c, frame := r.file.container, &r.before
	frame.index = -1
	tiles, indexFault := c.Tiles(index)
	if r.latest.pixels == nil { // this is a key frame, and nothing has been allocated
		if indexFault != nil {
			tiles = make([]container.Extent, c.TileCount()) // all fail their checksums
		}
		if err := r.file.checkClaim(ctx, tiles, true); err != nil {
			return err
		}
	}
	if frame.pixels == nil {
		frame.pixels, frame.faults = raster.New(c.Width, c.Height, c.Format), make([]error, c.TileCount())
	}
	err := eachTile(ctx, len(frame.faults), nil, func(i int) error {
		fault := indexFault
		if !c.Frames[index].Key {
			fault = cmp.Or(r.latest.faults[i], fault)
		}
		if fault == nil {
			fault = r.file.decodeTile(frame.pixels.View(c.TileRect(i)), r.latest.pixels, index, i, tiles[i], r.file.params(), nil)
		}
		if frame.faults[i] = fault; errors.Is(fault, ErrDamaged) {
			return nil
		}
		return fault
	})
	if err != nil {
		return err
	}
	frame.index = index
	r.latest, r.before = r.before, r.latest
	return nil
}

// Inspect returns the file with its Tiles, Survey and Detail turned to a frame. It has its own copy of the frame
// before, so the reader may go on meanwhile.
func (r *SequenceReader) Inspect(ctx context.Context, index int) (*File, error) {
	f, err := r.turnedTo(ctx, index)
	if err == nil && f.previous != nil {
		f.previous = &heldFrame{pixels: f.previous.pixels.Clone(), faults: slices.Clone(f.previous.faults)}
	}
	return f, err
}

// Survey is File.Survey for any frame.
func (r *SequenceReader) Survey(ctx context.Context, index, tile int) (*inspect.Tile, error) {
	f, err := r.turnedTo(ctx, index)
	if err != nil {
		return nil, err
	}
	return f.Survey(tile)
}

// Detail is File.Detail for any frame. Its Coefficients are the block's changes since the previous frame.
func (r *SequenceReader) Detail(ctx context.Context, index int, at image.Point, channel int) (*inspect.Detail, error) {
	f, err := r.turnedTo(ctx, index)
	if err != nil {
		return nil, err
	}
	return f.Detail(at, channel)
}

// turnedTo is Inspect without the copy, and holds until the reader's next step.
func (r *SequenceReader) turnedTo(ctx context.Context, index int) (*File, error) {
	f, err := &File{container: r.file.container, info: r.file.info, frame: index}, r.checkIndex(index)
	if err == nil && !f.container.Frames[index].Key {
		f.previous, err = r.hold(ctx, index-1)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}
