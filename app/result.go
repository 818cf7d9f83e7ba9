package app

import (
	"bytes"
	"context"
	"errors"
	"image"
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

// Result is a .nrp file and what decoding it gives. It is never changed once made.
type Result struct {
	Pixels
	Data    []byte
	File    *codec.File
	Survey  *survey.Survey // reads File on request, and keeps what it has read
	Options codec.Options  // as the file states them, with its profile and EXIF
	Elapsed time.Duration  // to encode; 0 for a file that was opened
	Damage  []codec.Damage
}

// Picture returns the reconstruction with its metadata, for export.
func (r *Result) Picture() *picture.Picture {
	return &picture.Picture{Pixels: r.Stored, Profile: r.Options.Profile, EXIF: r.Options.EXIF}
}

// SettingsOf returns the settings that would give a file these options. The metadata comes from each picture.
func SettingsOf(o codec.Options, strip bool) compress.Settings {
	o.Profile, o.EXIF = nil, nil
	return compress.Settings{Options: o, Strip: strip}
}

// AsLossless returns settings with the lossless method, and so without a target.
func AsLossless(s compress.Settings) compress.Settings {
	s.Options.Method, s.Target = codec.Lossless, search.Target{}
	return s
}

func isLossless(s compress.Settings) bool { return s.Options.Method == codec.Lossless }

func encode(ctx context.Context, m image.Image, o codec.Options) ([]byte, error) {
	var data bytes.Buffer
	err := codec.EncodeContext(ctx, &data, m, &o)
	return data.Bytes(), err
}

// decode makes a result from the bytes alone. With a nil display, it takes the file's own profile.
func decode(ctx context.Context, data []byte, o codec.DecodeOptions, display *picture.Display) (*Result, error) {
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	decoded, damage, err := file.Decode(ctx, &o)
	if err != nil {
		return nil, err
	}
	options := file.Info().Options
	if display == nil {
		display = picture.NewDisplay(options.Profile)
	}
	result := &Result{Pixels: NewPixels(raster.From(decoded), display), Data: data, File: file, Options: options, Damage: damage}
	result.Survey, err = survey.New(file, result.Stored)
	return result, err
}

// compress makes the result of settings. If their target cannot be met, it makes the nearest and says so.
func (d *Document) compress(ctx context.Context, s compress.Settings, progress func(share float64)) (
	result *Result, missed *search.UnreachableError, err error,
) {
	options, start := s.For(d.Source), time.Now()
	var data []byte
	if s.Target.IsSet() {
		var found search.Result
		found, err = search.Meet(ctx, d.Source.Pixels, options, s.Target, func(share float64) { progress(encodeShare * share) })
		if errors.As(err, &missed) {
			found, err = missed.Nearest, nil
		}
		data = found.Data
	} else {
		options.Progress = func(done, total int) { progress(encodeShare * float64(done) / float64(total)) }
		data, err = encode(ctx, d.Source.Pixels, options)
	}
	if err != nil {
		return nil, nil, err
	}
	elapsed := time.Since(start)
	result, err = decode(ctx, data, codec.DecodeOptions{Progress: func(done, total int) {
		progress(encodeShare + (1-encodeShare)*float64(done)/float64(total))
	}}, d.display)
	if err != nil {
		return nil, nil, err
	}
	result.Elapsed = elapsed
	return result, missed, nil
}
