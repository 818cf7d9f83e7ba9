package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"time"
)

// maxMicroseconds bounds a frame's duration, at about 12 days.
const maxMicroseconds = 1 << 40

// MaxDuration is the longest that a frame can last.
const MaxDuration = maxMicroseconds * time.Microsecond

// Frame is a frame's entry in the index. Its extent holds its tile index and its tiles.
type Frame struct {
	Extent
	Key      bool
	Duration time.Duration
}

func timedFrame(timing int64) Frame {
	return Frame{Key: timing&1 == 1, Duration: time.Duration(timing/2) * time.Microsecond}
}

// readFrame reads the tile index at offset. The tiles' extents leave out their checksums.
func (f *File) readFrame(offset int64, what string) (Frame, []Extent, error) {
	c, err := f.readChunk(offset, what)
	if err != nil {
		return Frame{}, nil, err
	}
	if !c.sound || c.kind != kindFrame {
		return Frame{}, nil, Damaged("%s fails its checksum", what)
	}
	if f.TileCount() > len(c.body) {
		return Frame{}, nil, Damaged("%s is too short for %d x %d pixels", what, f.Width, f.Height)
	}
	frame, fields := Frame{Key: true}, numbers{data: c.body}
	if f.Sequence {
		frame = timedFrame(fields.next(2*maxMicroseconds + 1))
	}
	tiles, next := make([]Extent, f.TileCount()), c.End()
	for i := range tiles {
		tiles[i] = Extent{next, fields.next(maxNumber)}
		next = tiles[i].End() + checksumSize
	}
	if !fields.done() {
		return Frame{}, nil, Damaged("%s is invalid", what)
	}
	frame.Extent = Extent{offset, next - offset}
	return frame, tiles, nil
}

func (f *File) findFrames(first int64) error {
	if f.Sequence && f.readIndex(first) {
		return nil
	}
	frame, _, err := f.readFrame(first, "the tile index")
	if err != nil {
		return err
	}
	f.Frames = []Frame{frame}
	if !f.Sequence {
		if frame.End() < f.Size {
			f.Flaw = Damaged("%d bytes follow the last tile", f.Size-frame.End())
		}
		return nil
	}
	// Without the index, each frame still says where the next one starts.
	for {
		if frame, _, err = f.readFrame(frame.End(), ""); err != nil {
			break
		}
		f.Frames = append(f.Frames, frame)
	}
	if !errors.Is(err, ErrDamaged) {
		return err
	}
	f.Flaw = Damaged("the frame index is missing or damaged; frames after frame %d may be lost", len(f.Frames))
	return nil
}

func (f *File) readIndex(first int64) bool {
	trailer, err := f.read(Extent{max(f.Size-trailerSize, 0), trailerSize}, "")
	if err != nil || binary.BigEndian.Uint64(trailer) > uint64(f.Size) {
		return false
	}
	c, err := f.readChunk(int64(binary.BigEndian.Uint64(trailer)), "")
	if err != nil || !c.sound || c.kind != kindIndex || c.End() != f.Size-trailerSize {
		return false
	}
	var frames []Frame
	fields, next := numbers{data: c.body}, first
	for len(fields.data) > 0 {
		frame := timedFrame(fields.next(2*maxMicroseconds + 1))
		frame.Extent = Extent{next, fields.next(c.Offset - next)}
		if frame.Length < int64(f.TileCount())*(1+checksumSize) {
			return false
		}
		frames, next = append(frames, frame), frame.End()
	}
	if next != c.Offset || len(frames) == 0 {
		return false
	}
	f.Frames, f.index = frames, Extent{c.Offset, f.Size - c.Offset}
	return true
}

// Tiles returns where the data of each tile of a frame lies. In a truncated file some lie past the end.
func (f *File) Tiles(frame int) ([]Extent, error) {
	what := "the tile index"
	if f.Sequence {
		what = fmt.Sprintf("the tile index of frame %d", frame+1)
	}
	found, tiles, err := f.readFrame(f.Frames[frame].Offset, what)
	if err == nil && found != f.Frames[frame] {
		return nil, Damaged("%s disagrees with the frame index", what)
	}
	return tiles, err
}

// ReadTile returns the data of a tile once its checksum holds. An error calls it what.
func (f *File) ReadTile(number int, tile Extent, what string) ([]byte, error) {
	data, err := f.read(Extent{tile.Offset, tile.Length + checksumSize}, what)
	if err != nil {
		return nil, err
	}
	data, sum := splitChecksum(data)
	if f.tileChecksum(number, data) != sum && !f.IsUnchecked() {
		return nil, Damaged("%s fails its checksum", what)
	}
	return data, nil
}
