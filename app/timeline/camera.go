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

	file      *frames.File
	fileIndex int
}

// Detail reports the whole way of the block that holds a pixel. It belongs on a worker.
func (s *Shot) Detail(ctx context.Context, at image.Point, channel int) (*inspect.Detail, error) {
	return s.file.Detail(ctx, s.fileIndex, at, channel)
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

// order is what a shot is made from.
type order struct {
	index    int
	original *frames.Clip
	info     frames.Info
	options  codec.Options
	result   *frames.File   // the whole file, or else
	partial  frames.Partial // as much as there is
}

// camera makes shots, one at a time, and keeps what makes the next one quick.
type camera struct {
	lock      sync.Mutex
	closed    bool
	originals cursor
	display   *picture.Display

	opened frames.Partial
	draft  *frames.File // opened, as a file
}

// close does not wait for a shot that is being cancelled.
func (c *camera) close() {
	go func() {
		c.lock.Lock()
		defer c.lock.Unlock()
		c.closed = true
		c.originals.close()
	}()
}

func (c *camera) shoot(ctx context.Context, o order) (*Shot, error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.closed {
		return nil, context.Canceled
	}
	if c.display == nil {
		c.display = picture.NewDisplay(o.info.Profile)
	}
	shot := &Shot{Index: o.index, fileIndex: o.index, Final: o.result != nil || o.index < len(o.partial.Frames)}
	var err error
	if shot.Final {
		shot.file, err = c.fileFor(o)
	} else {
		shot.file, err = c.preview(ctx, o)
		shot.fileIndex = min(o.index, 1)
	}
	if err != nil {
		return nil, err
	}
	var reading errgroup.Group
	reading.Go(func() error { return c.addOriginal(ctx, shot, o.original) })
	return shot, cmp.Or(c.addDecoded(ctx, shot), reading.Wait())
}

func (c *camera) fileFor(o order) (*frames.File, error) {
	if o.result != nil {
		c.opened, c.draft = frames.Partial{}, nil
		return o.result, nil
	}
	if !o.partial.Extends(c.opened) || o.index >= len(c.opened.Frames) {
		draft, err := o.partial.Open()
		if err != nil {
			return nil, err
		}
		c.opened, c.draft = o.partial, draft
	}
	return c.draft, nil
}

// preview encodes the frame and the one before it, in memory.
func (c *camera) preview(ctx context.Context, o order) (*frames.File, error) {
	before, err := c.originals.frame(ctx, o.original, max(o.index-1, 0))
	if err != nil {
		return nil, err
	}
	frame, err := c.originals.frame(ctx, o.original, o.index)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	writer, err := codec.NewSequenceWriter(&data, &o.options)
	if err != nil {
		return nil, err
	}
	before.Pixels, frame.Pixels = frames.InOneFormat(before.Pixels, frame.Pixels)
	for _, f := range []frames.Frame{before, frame}[:min(o.index+1, 2)] {
		if _, err := writer.WriteFrame(ctx, f.Pixels, f.Duration); err != nil {
			return nil, err
		}
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return frames.ReadFile(bytes.NewReader(data.Bytes()), int64(data.Len()), o.original.Path)
}

func (c *camera) addDecoded(ctx context.Context, shot *Shot) error {
	stored := shot.file.Stored()
	shot.FrameInfo, shot.Options, shot.TileSize = shot.file.Frames()[shot.fileIndex], stored.Options, stored.TileSize
	var err error
	if !shot.Key {
		if shot.Previous, _, err = shot.file.Frame(ctx, shot.fileIndex-1); err != nil {
			return err
		}
	}
	var decoded *raster.Image
	if decoded, shot.Damage, err = shot.file.Frame(ctx, shot.fileIndex); err != nil {
		return err
	}
	shot.Decoded = new(app.NewPixels(decoded, c.display))
	return nil
}

func (c *camera) addOriginal(ctx context.Context, shot *Shot, clip *frames.Clip) error {
	if clip == nil {
		return nil
	}
	frame, err := c.originals.frame(ctx, clip, shot.Index)
	info := shot.file.Info()
	switch {
	case errors.Is(err, io.EOF): // an attached original may be shorter
		return nil
	case err != nil:
		return err
	case frame.Pixels.Bounds().Size() == info.Size:
		shot.Original = new(app.NewPixels(frame.Pixels.Convert(info.Format), c.display))
	}
	return nil
}
