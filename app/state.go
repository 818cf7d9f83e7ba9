// Package app is what the window does, without its widgets: the open document, its settings and its result.
package app

import (
	"context"

	"nrp-studio/app/compress"
	"nrp-studio/app/metrics"
	"nrp-studio/app/search"
	"nrp-studio/codec"
)

// State is what there is to show, of a picture or of one frame of a sequence.
// Workers may keep what it points to; a pointer that is the same means no change.
type State struct {
	Document *Document // nil until something is open
	Settings compress.Settings

	Result  *Result         // nil until the document's first result; the former one while Busy
	Metrics *metrics.Result // of Result; nil until measured, and without an original
	Score   *float64        // SSIMULACRA 2 of a still's Result; it arrives after Metrics
	Pinned  *Pinned
	Playing bool // the next frame is about to take the place of this one

	Busy     bool     // a result for Settings is on its way
	Progress float64  // of that result, from 0 to 1
	Preview  *Preview // a part of the picture under newer settings than Result's; only while Busy

	Failure       error                    // why Settings gave no result
	Missed        *search.UnreachableError // set if Result is only the nearest to the target
	LosslessBytes int                      // the size under lossless, once known, if the picture looks like a screenshot
	RepackedBytes int                      // the size under jpeg, once known, if the source is a JPEG
}

// Pinned is an earlier result, kept for comparison.
type Pinned struct {
	*Result
	Metrics *metrics.Result
	Score   *float64
}

// ShownSettings is Settings with the quality that the search for a target has found.
func (s State) ShownSettings() compress.Settings {
	settings := s.Settings
	if settings.Target.IsSet() && s.Result != nil && s.Result.Options.Quality > 0 {
		settings.Options.Quality = s.Result.Options.Quality
	}
	return settings
}

// CanPin reports whether there is a finished result that is not pinned yet.
func (s State) CanPin() bool {
	return !s.Busy && s.Metrics != nil && (s.Pinned == nil || s.Pinned.Result != s.Result)
}

// LargerThanSource reports whether the result has more bytes than the file that it was made from.
func (s State) LargerThanSource() bool {
	return s.Result != nil && s.Document.Source != nil && int64(len(s.Result.Data)) > s.Document.Source.Bytes
}

// LosslessIsSmaller reports whether the picture is a screenshot that lossless would store in fewer bytes.
func (s State) LosslessIsSmaller() bool {
	return s.Result != nil && s.LosslessBytes > 0 && s.LosslessBytes < len(s.Result.Data) && s.Settings.Options.Method != codec.Lossless
}

// RepackingSaves returns the share of a JPEG source that the method jpeg would save, or 0 if that is not known or is chosen.
func (s State) RepackingSaves() float64 {
	if s.RepackedBytes == 0 || s.Settings.Options.Method == codec.JPEG {
		return 0
	}
	return max(1-float64(s.RepackedBytes)/float64(s.Document.Source.Bytes), 0)
}

// Final returns the result of Settings, and makes it if it is still on its way.
func (s State) Final(ctx context.Context, progress func(share float64)) (*Result, error) {
	if !s.Busy {
		return s.Result, s.Failure
	}
	d, err := s.Document.fit(ctx, s.Settings.ForMethod().Box)
	if err != nil {
		return nil, err
	}
	return d.compress(ctx, s.Settings, progress)
}
