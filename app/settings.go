package app

import (
	"nrp-studio/app/compress"
	"nrp-studio/app/search"
	"nrp-studio/codec"
)

// SettingsOf returns the settings that would give a file these options. The metadata comes from each picture.
func SettingsOf(o codec.Options, strip bool) compress.Settings {
	o.Profile, o.EXIF, o.Extras = nil, nil, codec.Extras{}
	if o.Tune == codec.TuneLook { // the same file, but a target PSNR may still tune for itself
		o.Tune = codec.TuneAuto
	}
	return compress.Settings{Options: o, Strip: strip}
}

// AsLossless returns settings with the lossless method, and so without a target.
func AsLossless(s compress.Settings) compress.Settings {
	s.Options.Method, s.Target = codec.Lossless, search.Target{}
	return s
}

// AsJPEG returns settings with the method jpeg, and so without a target.
func AsJPEG(s compress.Settings) compress.Settings {
	s.Options.Method, s.Target = codec.JPEG, search.Target{}
	return s
}

// IsJPEG reports whether the document's source is a JPEG file, which the method jpeg can take.
func (d *Document) IsJPEG() bool { return d.Source != nil && d.Source.JPEGFile() != nil }

// suit puts the default method in the place of one that the document, which may be nil, cannot take.
func (d *Document) suit(s compress.Settings) compress.Settings {
	if d != nil && s.Options.Method == codec.JPEG && !d.IsJPEG() {
		s.Options.Method = codec.Weighted
	}
	return s
}
