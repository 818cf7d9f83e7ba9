package timeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"io"
	"sync"

	"golang.org/x/sync/errgroup"

	"nrp-studio/app"
	"nrp-studio/app/frames"
	"nrp-studio/app/metrics"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

// Shot is one frame, ready to be shown. It is never changed once made.
type Shot struct {
	codec.FrameInfo
	Index   int
	Options codec.Options // resolved

	// Final is false for a preview, which is coded after the frame before it alone, as if that were a key frame.
	Final bool

	Decoded  *app.Pixels
	Original *app.Pixels   // in the format of Decoded; nil if there is none
	Previous *raster.Image // the previous decoded frame; nil for a key frame
	TileSize int
	Damage   []codec.Damage

	document *app.Document
	result   *app.Result
}

// Detail reports the whole way of the block that holds a pixel. It belongs on a worker.
func (s *Shot) Detail(_ context.Context, at image.Point, channel int) (*inspect.Detail, error) {
	return s.result.File.Detail(at, channel)
}

// Measure returns the PSNR and the largest error of any sample. It belongs on a worker, and needs the original.
func (s *Shot) Measure(ctx context.Context) (psnr float64, largestError int, err error) {
	original, decoded := s.Original.Stored, s.Decoded.Stored
	for y := range decoded.Height {
		row := original.Row(y)
		for i, v := range decoded.Row(y) {
			largestError = max(largestError, int(max(v, row[i])-min(v, row[i])))
		}
	}
	psnr, err = metrics.PSNR(ctx, original, decoded)
	return psnr, largestError, err
}

// request is what a shot is made from.
type request struct {
	index    int
	name     string
	original *frames.Clip
	info     frames.Info
	options  codec.Options
	result   *frames.File   // the whole file, or else
	partial  frames.Partial // as much as there is
}

// loader makes shots, one at a time, and keeps what makes the next one quick.
type loader struct {
	lock      sync.Mutex
	closed    bool
	originals cursor
	display   *picture.Display

	opened frames.Partial
	draft  *frames.File // opened, as a file
}

// close does not wait for a shot that is being cancelled.
func (l *loader) close() {
	go func() {
		l.lock.Lock()
		defer l.lock.Unlock()
		l.closed = true
		l.originals.close()
	}()
}

func (l *loader) load(ctx context.Context, r request) (*Shot, error) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.closed {
		return nil, context.Canceled
	}
	if l.display == nil {
		l.display = picture.NewDisplay(r.info.Profile)
	}
	shot := &Shot{Index: r.index, Final: r.result != nil || r.index < len(r.partial.Frames)}
	var file *frames.File
	var err error
	index := r.index
	if shot.Final {
		file, err = l.fileFor(r)
	} else {
		file, err = l.preview(ctx, r)
		index = min(index, 1)
	}
	if err != nil {
		return nil, err
	}
	var reading errgroup.Group
	reading.Go(func() error { return l.addOriginal(ctx, shot, r.original, file.Info()) })
	err = cmp.Or(l.addDecoded(ctx, shot, file, index), reading.Wait())
	shot.document = &app.Document{Name: r.name, Size: r.info.Size, Original: shot.Original, Opened: shot.result}
	return shot, err
}

func (l *loader) fileFor(r request) (*frames.File, error) {
	if r.result != nil {
		l.opened, l.draft = frames.Partial{}, nil
		return r.result, nil
	}
	if !r.partial.Extends(l.opened) || r.index >= len(l.opened.Frames) {
		draft, err := r.partial.Open()
		if err != nil {
			return nil, err
		}
		l.opened, l.draft = r.partial, draft
	}
	return l.draft, nil
}

// preview encodes the frame and the one before it, in memory.
func (l *loader) preview(ctx context.Context, r request) (*frames.File, error) {
	before, err := l.originals.frame(ctx, r.original, max(r.index-1, 0))
	if err != nil {
		return nil, err
	}
	frame, err := l.originals.frame(ctx, r.original, r.index)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	writer, err := codec.NewSequenceWriter(&data, &r.options)
	if err != nil {
		return nil, err
	}
	before.Pixels, frame.Pixels = frames.InOneFormat(before.Pixels, frame.Pixels)
	for _, f := range []frames.Frame{before, frame}[:min(r.index+1, 2)] {
		if _, err := writer.WriteFrame(ctx, f.Pixels, f.Duration); err != nil {
			return nil, err
		}
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return frames.ReadFile(bytes.NewReader(data.Bytes()), int64(data.Len()), r.original.Path)
}

func (l *loader) addDecoded(ctx context.Context, shot *Shot, file *frames.File, index int) error {
	stored := file.Stored()
	shot.FrameInfo, shot.Options, shot.TileSize = file.Frames()[index], stored.Options, stored.TileSize
	inspected, err := file.Inspect(ctx, index)
	if err == nil && !shot.Key {
		shot.Previous, _, err = file.Frame(ctx, index-1)
	}
	var decoded *raster.Image
	if err == nil {
		decoded, shot.Damage, err = file.Frame(ctx, index)
	}
	if err != nil {
		return err
	}
	shot.result = app.NewResult(inspected, decoded, shot.Damage, l.display)
	shot.result.Frame, shot.Decoded = &app.Frame{FrameInfo: shot.FrameInfo, Index: shot.Index}, &shot.result.Pixels
	return nil
}

func (l *loader) addOriginal(ctx context.Context, shot *Shot, clip *frames.Clip, info frames.Info) error {
	if clip == nil {
		return nil
	}
	frame, err := l.originals.frame(ctx, clip, shot.Index)
	switch {
	case errors.Is(err, io.EOF): // an attached original may be shorter
		return nil
	case err != nil:
		return err
	case frame.Pixels.Bounds().Size() == info.Size:
		shot.Original = new(app.NewPixels(frame.Pixels.Convert(info.Format), l.display))
	}
	return nil
}
