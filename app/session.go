package app

import (
	"image"
	"time"

	"nrp-studio/app/compress"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
)

// previewRest holds back the whole of a large picture, so that a moving slider gets the processor for previews.
const previewRest = 100 * time.Millisecond

// Session keeps a document's result in step with the settings. It belongs to the thread of its pool's dispatcher.
type Session struct {
	state   State
	chosen  compress.Settings // the user's own; an opened .nrp file shows the file's
	visible image.Rectangle
	changed func()

	whole, preview, advice, pinning *job.Job
	previewed                       image.Rectangle // the part last asked of preview
	request                         int             // counts changes of settings
	wholeWaits                      bool            // for the preview of the last request
}

// NewSession returns an empty session, which calls changed after every change of its state.
func NewSession(pool *job.Pool, settings compress.Settings, changed func()) *Session {
	return &Session{
		state: State{Settings: settings}, chosen: settings, changed: changed,
		whole: pool.NewJob(), preview: pool.NewJob(), advice: pool.NewJob(), pinning: pool.NewJob(),
	}
}

// State returns what there is to show now.
func (s *Session) State() State { return s.state }

// SetDocument drops all work and results, and starts on a document. It may be nil.
func (s *Session) SetDocument(d *Document) {
	s.whole.Cancel()
	s.preview.Cancel()
	s.advice.Cancel()
	s.pinning.Cancel()
	s.state = State{Document: d, Settings: d.suit(s.chosen)}
	switch {
	case d == nil:
	case d.Opened != nil && d.Opened.Stored.Bounds().Max == d.Size: // and not resized since
		s.state.Result, s.state.Settings = d.Opened, SettingsOf(d.Opened.Options, s.chosen.Strip)
		s.state.Settings.StripGPS = s.chosen.StripGPS
		s.state.Settings.Box, _ = boxFor(d.FullSize(), d.Size)
		if d.Original != nil {
			s.whole.Start(func(task job.Task) { s.measure(task, d, d.Opened) })
		}
	default:
		s.encode()
	}
	s.changed()
}

// SetSettings cancels the running job and starts the next. It does nothing to a .nrp file without its original.
func (s *Session) SetSettings(settings compress.Settings) {
	d := s.state.Document
	if d != nil && d.Original == nil {
		return
	}
	s.chosen, s.state.Settings = settings, d.suit(settings)
	if d != nil {
		s.encode()
	}
	s.changed()
}

// SetVisible says which part of the picture is in sight. On a large picture, that part follows the settings first.
func (s *Session) SetVisible(visible image.Rectangle) {
	s.visible = visible
	if s.state.Busy && !visible.In(s.previewed) && s.state.Document.fits(s.state.Settings.ForMethod().Box) {
		s.startPreview()
	}
}

// Pin keeps the result for comparison with later ones.
func (s *Session) Pin() {
	if !s.state.CanPin() {
		return
	}
	d, pinned := s.state.Document, Pinned{Result: s.state.Result, Metrics: s.state.Metrics, Score: s.state.Score}
	s.state.Pinned = new(pinned)
	s.pinning.Cancel()
	if pinned.Score == nil { // the next setting would cancel the job that is scoring it now
		s.pinning.Start(func(task job.Task) {
			pinned.Score = d.score(task, pinned.Result)
			task.Post(func() { s.state.Pinned = &pinned; s.changed() })
		})
	}
	s.changed()
}

func (s *Session) encode() {
	s.whole.Cancel()
	s.state.Busy, s.state.Progress, s.state.Failure = true, 0, nil
	s.request++
	if s.wholeWaits = s.state.Document.fits(s.state.Settings.ForMethod().Box); s.wholeWaits {
		s.startPreview()
	} else {
		s.resize()
	}
}

// resize puts a document of the size that the settings ask for in place of this one, and starts on that.
func (s *Session) resize() {
	const typingRest = 300 * time.Millisecond
	d, box := s.state.Document, s.state.Settings.ForMethod().Box
	s.preview.Cancel()
	s.whole.Start(func(task job.Task) {
		if !task.Rest(typingRest) {
			return
		}
		fitted, err := d.fit(task, box)
		task.Post(func() {
			if err != nil {
				s.state.Busy, s.state.Failure = false, err
			} else {
				s.advice.Cancel()
				s.pinning.Cancel()
				s.state = State{Document: fitted, Settings: s.state.Settings}
				s.encode()
			}
			s.changed()
		})
	})
}

// startWhole starts on the whole picture after a rest, unless that has been done for these settings.
func (s *Session) startWhole(rest time.Duration) {
	if !s.wholeWaits {
		return
	}
	s.wholeWaits = false
	d, settings := s.state.Document, s.state.Settings
	s.whole.Start(func(task job.Task) {
		if !task.Rest(rest) {
			return
		}
		result, err := d.compress(task, settings, func(share float64) {
			task.Update(func() { s.state.Progress = share; s.changed() })
		})
		task.Post(func() {
			s.preview.Cancel()
			state := &s.state
			if state.Result, state.Missed, state.Failure = result, nil, err; err == nil {
				state.Missed = result.Missed
			}
			state.Busy, state.Preview, state.Metrics, state.Score = false, nil, nil, nil
			s.changed()
		})
		if err == nil {
			s.measure(task, d, result)
		}
	})
}

func (s *Session) measure(task job.Task, d *Document, result *Result) {
	measured, err := metrics.Compare(task, d.Original.Stored, result.Stored)
	if err != nil {
		return // it was cancelled: the sizes are known to agree
	}
	task.Post(func() {
		s.state.Metrics = &measured
		s.tryExactMethod()
		s.changed()
	})
	score := d.score(task, result)
	task.Post(func() { s.state.Score = score; s.changed() })
}

// score returns the SSIMULACRA 2 of a result, or nil if it was cancelled.
func (d *Document) score(task job.Task, result *Result) *float64 {
	score, err := metrics.NewOriginal(d.Source.Pixels, d.Source.Profile).SSIMULACRA2(task, result.Stored, result.Options.Profile)
	if err != nil {
		return nil
	}
	return &score
}

// startPreview encodes the visible part, if the picture and the view call for that, and then the whole.
func (s *Session) startPreview() {
	d, settings, request := s.state.Document, s.state.Settings, s.request
	part := d.previewPart(s.visible, settings)
	s.previewed = part
	if part.Empty() {
		s.preview.Cancel()
		s.state.Preview = nil
		s.startWhole(0)
		return
	}
	s.preview.Follow(func(task job.Task) {
		preview, _ := d.preview(task, part, settings) // the whole picture's job will meet an error too, and report it
		task.Post(func() {
			s.state.Preview = preview
			if request == s.request {
				s.startWhole(previewRest)
			}
			s.changed()
		})
	})
}

// tryExactMethod finds out, once for a JPEG or a screenshot, what the method that loses nothing would need.
func (s *Session) tryExactMethod() {
	d, settings, size := s.state.Document, AsLossless(s.state.Settings), &s.state.LosslessBytes
	if d.IsJPEG() {
		settings, size = AsJPEG(settings).ForMethod(), &s.state.RepackedBytes
	} else if !d.screenshot {
		return
	}
	if *size > 0 || settings.Options.Method == s.state.Settings.Options.Method {
		return
	}
	s.advice.Start(func(task job.Task) {
		if data, _, err := compress.Encode(task, d.Source, settings, nil); err == nil {
			task.Post(func() { *size = len(data); s.changed() })
		}
	})
}
