package app

import (
	"bytes"
	"context"
	"errors"
	"time"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/search"
	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/internal/raster"
)

// encodeShare is roughly how much of the time to make a result goes to the encoder.
const encodeShare = 0.7

// Result is a .nrp file, or one frame of it, and what decoding that gives. It is never changed once made.
type Result struct {
	Pixels
	Data    []byte // the whole file; nil for a frame
	Frame   *Frame // nil for a still
	File    *codec.File
	Survey  *survey.Survey // reads File on request, and keeps what it has read
	Options codec.Options  // as the file states them, with its metadata
	Elapsed time.Duration  // to encode; 0 for a file that was opened
	Damage  []codec.Damage
	Missed  *search.UnreachableError // set if this is only the nearest to a target
}

// Frame is the place of a result in its sequence.
type Frame struct {
	codec.FrameInfo
	Index int
}

// NewResult gathers what file was decoded to. It belongs on a worker.
func NewResult(file *codec.File, decoded *raster.Image, damage []codec.Damage, display *picture.Display) *Result {
	r := &Result{Pixels: NewPixels(decoded, display), File: file, Options: file.Info().Options, Damage: damage}
	if r.JPEG() != nil {
		r.Options = picture.Restored(decoded, file.Info()).Options(r.Options)
	}
	r.Survey, _ = survey.New(file, decoded) // a lost index of tiles is among the damage
	return r
}

// JPEG describes the JPEG that the result holds. It is nil under any other method.
func (r *Result) JPEG() *codec.JPEGInfo { return r.File.Info().JPEG }

// CodedChannels is the number of channels that the views tell apart.
func (r *Result) CodedChannels() int { return r.File.Info().CodedChannels() }

// Bytes is what the result takes in its file.
func (r *Result) Bytes() int64 {
	if r.Frame != nil {
		return r.Frame.Bytes
	}
	return int64(len(r.Data))
}

// Picture returns the reconstruction with its metadata, for export.
func (r *Result) Picture() *picture.Picture {
	return picture.Stored(r.Stored, r.Options)
}

// decode makes a result from the bytes alone. With a nil display, it takes the file's own profile.
func decode(ctx context.Context, data []byte, o codec.DecodeOptions, display *picture.Display) (*Result, error) {
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	restored, damage, err := compress.Restore(ctx, file, &o)
	if err != nil {
		return nil, err
	}
	if display == nil {
		display = picture.NewDisplay(restored.Profile)
	}
	result := NewResult(file, restored.Pixels, damage, display)
	result.Data = data
	return result, nil
}

// compress makes the result of settings. If their target cannot be met, it makes the nearest.
func (d *Document) compress(ctx context.Context, s compress.Settings, progress func(share float64)) (*Result, error) {
	start := time.Now()
	data, _, err := compress.Encode(ctx, d.Source, s.ForMethod(), func(share float64) { progress(encodeShare * share) })
	missed, isMissed := errors.AsType[*search.UnreachableError](err)
	if isMissed {
		data = missed.Nearest.Data
	} else if err != nil {
		return nil, err
	}
	elapsed := time.Since(start)
	result, err := decode(ctx, data, codec.DecodeOptions{Progress: func(done, total int) {
		progress(encodeShare + (1-encodeShare)*float64(done)/float64(total))
	}}, d.display)
	if err != nil {
		return nil, err
	}
	result.Elapsed, result.Missed = elapsed, missed
	return result, nil
}
