package codec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"time"

	"nrp-studio/codec/internal/container"
	"nrp-studio/internal/raster"
)

// DefaultKeyInterval stands for a KeyInterval of 0.
const DefaultKeyInterval = 30

// FrameInfo describes a stored frame. Times are whole microseconds.
type FrameInfo struct {
	Key             bool // it is decoded without the frames before it
	Start, Duration time.Duration
	Offset, Bytes   int64 // its place in the file
}

// SequenceWriter writes a .nrp file frame by frame. It holds two frames of pixels, however many it has written.
type SequenceWriter struct {
	out     io.Writer
	options Options

	header       container.Header
	file         *container.Writer // nil before the first frame
	shown, spare *raster.Image     // shown is what the decoder has after the last frame
	tiles        [][]byte
	count, keyAt int
	elapsed      time.Duration
	failure      error
}

var errClosed = errors.New("the sequence is closed")

// NewSequenceWriter returns a writer for a method that IsForFrames. Weighted, the zero Method, stands for BackgroundWeighted.
func NewSequenceWriter(w io.Writer, o *Options) (*SequenceWriter, error) {
	options := *cmp.Or(o, new(Options))
	options.Method = cmp.Or(options.Method, BackgroundWeighted)
	options, err := options.Resolve()
	if err != nil {
		return nil, err
	}
	if !options.Method.IsForFrames() {
		return nil, fmt.Errorf("the method %s does not code frames", options.Method)
	}
	return &SequenceWriter{out: w, options: options}, nil
}

// WriteFrame adds a frame that is shown for duration. The first frame fixes the size and the channels; there is
// alpha if it is an *image.NRGBA or not opaque. A later frame of another size, or with more channels, is refused.
// Samples are rounded to 8 bits. After a refusal, or once ctx is done, the file is as it was before the call.
func (s *SequenceWriter) WriteFrame(ctx context.Context, m image.Image, duration time.Duration) (FrameInfo, error) {
	source, err := s.accept(m, duration)
	if err != nil {
		return FrameInfo{}, err
	}
	key := s.count == 0 || s.count-s.keyAt >= cmp.Or(s.options.KeyInterval, DefaultKeyInterval) ||
		isSceneCut(source, s.shown, s.options.Threshold)
	coder, params := s.options.Method.row().frames, s.options.params()
	err = eachTile(ctx, len(s.tiles), s.options.Progress, func(i int) error {
		rect := s.header.TileRect(i)
		s.tiles[i] = coder.EncodeFrame(s.tiles[i][:0], s.spare.View(rect), source.View(rect), previousTile(s.shown, rect, key), params)
		return nil
	})
	if err != nil {
		return FrameInfo{}, err
	}
	return s.store(key, duration.Round(time.Microsecond))
}

func previousTile(previous *raster.Image, rect image.Rectangle, key bool) *raster.Image {
	if key {
		return nil
	}
	return previous.View(rect)
}

// accept returns m in the sequence's format.
func (s *SequenceWriter) accept(m image.Image, duration time.Duration) (*raster.Image, error) {
	if err := cmp.Or(s.failure, container.CheckSize(m.Bounds().Dx(), m.Bounds().Dy())); err != nil {
		return nil, err
	}
	source, h := raster.From(m), &s.header
	if s.count == 0 {
		*h = s.options.header(source)
		if _, mayBeClear := m.(*image.NRGBA); mayBeClear {
			h.Format.Channels = 4
		}
		s.shown, s.spare = raster.New(h.Width, h.Height, h.Format), raster.New(h.Width, h.Height, h.Format)
		s.tiles = make([][]byte, h.TileCount())
	}
	switch {
	case duration < 0 || duration > container.MaxDuration:
		return nil, fmt.Errorf("frame %d cannot last %v", s.count+1, duration)
	case source.Width != h.Width || source.Height != h.Height:
		return nil, fmt.Errorf("frame %d is %d x %d, but the first is %d x %d", s.count+1, source.Width, source.Height, h.Width, h.Height)
	case source.Colours() > h.Format.Colours() || source.HasAlpha() && !h.Format.HasAlpha():
		return nil, fmt.Errorf("frame %d has colour or transparency, which the first has not", s.count+1)
	}
	return source.Convert(h.Format), nil
}

func (s *SequenceWriter) store(key bool, duration time.Duration) (FrameInfo, error) {
	if s.file == nil {
		if s.file, s.failure = container.NewWriter(s.out, &s.header); s.failure != nil {
			return FrameInfo{}, s.failure
		}
	}
	info := FrameInfo{Key: key, Start: s.elapsed, Duration: duration, Offset: s.file.Offset()}
	if info.Bytes, s.failure = s.file.Frame(key, duration, s.tiles); s.failure != nil {
		return FrameInfo{}, s.failure
	}
	if key {
		s.keyAt = s.count
	}
	s.shown, s.spare, s.count, s.elapsed = s.spare, s.shown, s.count+1, s.elapsed+duration
	return info, nil
}

// Close writes the index of frames, of which there must be one at least. It does not close the underlying writer.
func (s *SequenceWriter) Close() error {
	switch {
	case s.failure != nil:
		return s.failure
	case s.file == nil:
		return errors.New("a sequence needs a frame")
	}
	s.failure = errClosed
	return s.file.Close()
}

// isSceneCut reports whether most samples are much further from the previous frame than from their neighbours.
func isSceneCut(frame, previous *raster.Image, threshold int) bool {
	const rowStep, sampleStep, noise = 4, 5, 8
	distance := func(a, b byte) int { return int(max(a, b) - min(a, b)) }
	changed, all := 0, 0
	for y := 0; y < frame.Height; y += rowStep {
		now, old := frame.Row(y), previous.Row(y)
		for at := frame.Channels; at < len(now); at += sampleStep {
			if at%frame.Channels == frame.Colours() {
				continue
			}
			if all++; distance(now[at], old[at]) > threshold+noise+distance(now[at], now[at-frame.Channels]) {
				changed++
			}
		}
	}
	return 2*changed > all
}
