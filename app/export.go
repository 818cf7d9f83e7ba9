package app

import (
	"bytes"
	"context"
	"errors"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/app/pyramid"
	"nrp-studio/app/search"
	"nrp-studio/codec"
)

// Exported is a file for other programs that has not been written yet.
type Exported struct {
	compress.Report
	Format picture.Format
	Data   []byte
	Shown  *pyramid.Pyramid // what Data decodes to
}

// ExportSettings returns the settings of the result, with the quality that a target has found in its place.
func (s State) ExportSettings() compress.Settings {
	if s.Busy {
		return s.Settings
	}
	settings := s.Settings
	if settings.Target.IsSet() && s.Result != nil {
		settings.Options, settings.Target = SettingsOf(s.Result.Options, false).Options, search.Target{}
	}
	return settings
}

// Export makes a file of the original, if there is one. PNG holds the reconstruction.
func (s State) Export(ctx context.Context, e compress.Export, watch compress.Watch) (*Exported, error) {
	source, err := s.exportSource(ctx, e, watch)
	if err != nil {
		return nil, err
	}
	made := &Exported{Format: e.Format}
	watch.Decoded = func(p *picture.Picture) { made.Shown = NewPixels(p.Pixels, picture.NewDisplay(p.Profile)).Shown }
	e.Settings.Measure = true
	if made.Data, made.Report, err = e.Encode(ctx, source, watch); err != nil {
		return nil, err
	}
	return made, nil
}

// HasOriginalJPEG reports whether the result is a repacked JPEG, or is about to be.
func (s State) HasOriginalJPEG() bool { return s.Settings.Options.Method == codec.JPEG }

// ExportOriginalJPEG gives back the file that was repacked, byte for byte.
func (s State) ExportOriginalJPEG(ctx context.Context, progress func(share float64)) (*Exported, error) {
	result, err := s.Final(ctx, progress)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	if err := result.File.WriteJPEG(ctx, &data, func(done, total int) { progress(float64(done) / float64(total)) }); err != nil {
		return nil, err
	}
	made := &Exported{Format: picture.JPEG, Data: data.Bytes(), Shown: result.Shown}
	made.Before, made.After = int64(data.Len()), int64(data.Len())
	if result.Picture().Has(picture.HoldsLocation) {
		made.Notes = []picture.Note{picture.HoldsLocation}
	}
	return made, nil
}

func (s State) exportSource(ctx context.Context, e compress.Export, watch compress.Watch) (*picture.Picture, error) {
	if s.Document.Source != nil {
		d, err := s.Document.fit(ctx, e.Settings.Box)
		if err != nil {
			return nil, err
		}
		if e.Format != picture.PNG || s.Settings.Options.Method == codec.JPEG {
			return d.Source, nil
		}
		if d != s.Document || e.Settings.Keep() != s.Settings.Keep() {
			s.Document, s.Settings, s.Busy = d, e.Settings, true
		}
	}
	result, err := s.Final(ctx, watch.Progress)
	if err != nil {
		return nil, err
	}
	p := result.Picture()
	if result.JPEG() != nil { // with notes of what only the JPEG itself holds
		if len(result.Damage) > 0 && errors.Is(result.Damage[0].Err, codec.ErrNoPixels) {
			return nil, result.Damage[0].Err
		}
		p = picture.Restored(result.Stored, result.File.Info())
	}
	p.Format, p.Bytes = picture.NRP, result.Bytes()
	if s.Document.Source != nil {
		p.Bytes = s.Document.Source.Bytes
	}
	return p, nil
}
