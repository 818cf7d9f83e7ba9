// Package timeline is what the window does with a sequence of frames, without its widgets: it encodes the whole
// clip in the background, and shows, plays and previews single frames meanwhile.
package timeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"nrp-studio/app"
	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
	"nrp-studio/internal/bulk"
)

// State is what there is to show.
type State struct {
	Name        string
	OutputPath  string       // where Save suggests
	Original    *frames.Clip // nil for a .nrp file until its original is attached
	SourceBytes int64
	Info        frames.Info
	Options     codec.Options
	Keep        picture.Keep // how much of the clip's metadata goes into the file
	Stored      bool         // the result is an opened file, so its options are fixed

	Frames   []codec.FrameInfo // those encoded so far
	Count    int               // of all frames; an estimate until Result is set
	Result   *frames.File      // nil until the whole clip is encoded with Options
	Encoding bool

	Index   int   // the frame that is asked for
	Shot    *Shot // the latest frame that is ready
	Playing bool
}

// Picture is the frame in view, as the views take it. It has no Document until the first frame is ready.
func (s *State) Picture() app.State {
	if s.Shot == nil {
		return app.State{}
	}
	return app.State{Document: s.Shot.document, Result: s.Shot.result, Playing: s.Playing}
}

// ForecastBytes is the size of the file, judged by the frames so far until it is whole.
func (s *State) ForecastBytes() int64 {
	if s.Result != nil {
		return s.Result.Stored().Size
	}
	if len(s.Frames) == 0 {
		return 0
	}
	last := s.Frames[len(s.Frames)-1]
	return (last.Offset + last.Bytes) * int64(s.Count) / int64(len(s.Frames))
}

// Session is one open sequence. Its methods and callbacks belong to the thread of its job pool.
type Session struct {
	State
	OnChange func()
	OnError  func(error)

	path            string
	encoder, viewer *job.Job
	closeFiles      context.CancelFunc // those that Result and partial read
	loader          *loader
	partial         frames.Partial
	awaitedSince    time.Time // zero unless a frame is on its way
	countKnown      bool
	previewing      bool // the latest request was for a preview
}

// Open reads the first frame of a clip. It belongs on a worker; Start then begins the session.
func Open(ctx context.Context, clip frames.Clip, options codec.Options) (*Session, error) {
	if err := bulk.CheckFiles(ctx, clip.Files...); err != nil {
		return nil, err
	}
	s := &Session{State: State{Name: filepath.Base(clip.Path), OutputPath: clip.OutputPath(), Options: options}}
	s.path, s.loader, s.closeFiles = clip.Path, new(loader), func() {}
	if clip.Kind == frames.Sequence {
		file, err := frames.OpenFile(clip.Path)
		if err != nil {
			return nil, err
		}
		s.Stored, s.Options, s.Info = true, file.Stored().Options, file.Info()
		s.renewFiles()(file)
		s.finish(file)
		return s, nil
	}
	info, err := clip.Peek(ctx)
	if err != nil {
		return nil, err
	}
	s.Original, s.SourceBytes, s.Info, s.Count = &clip, clip.Bytes(), info, max(info.Count, 1)
	return s, nil
}

// Start shows the first frame and starts encoding.
func (s *Session) Start(pool *job.Pool) {
	s.encoder, s.viewer = pool.NewJob(), pool.NewJob()
	if s.Stored {
		s.look()
	} else {
		s.Encode()
	}
}

// Close ends the session's work and closes its files.
func (s *Session) Close() {
	s.encoder.Cancel()
	s.viewer.Cancel()
	s.loader.close()
	s.closeFiles()
	s.Result, s.partial = nil, frames.Partial{}
}

// renewFiles closes the files of the former encoding, and returns what takes charge of the next one's. A worker may
// call that, even after it was cancelled.
func (s *Session) renewFiles() (adopt func(io.Closer)) {
	s.closeFiles()
	inUse, closeFiles := context.WithCancel(context.Background())
	s.closeFiles = closeFiles
	return func(file io.Closer) { context.AfterFunc(inUse, func() { _ = file.Close() }) }
}

// SetOptions previews the frame in view with new options, and encodes the clip again.
func (s *Session) SetOptions(options codec.Options) {
	if !s.Stored {
		s.Options = options
		s.Encode()
	}
}

// SetKeep encodes the clip again with more or less of its metadata.
func (s *Session) SetKeep(keep picture.Keep) {
	s.Keep = keep
	s.SetOptions(s.Options)
}

// settleTime keeps a moving slider from starting the long job at every step.
const settleTime = 200 * time.Millisecond

// Encode starts encoding the whole clip.
func (s *Session) Encode() {
	s.Frames, s.Result, s.partial, s.Encoding = nil, nil, frames.Partial{}, true
	encoding, adopt := s.newEncoding(), s.renewFiles()
	s.encoder.Start(func(t job.Task) {
		if !t.Rest(settleTime) {
			return
		}
		file, err := encoding.Aside(t, func(part frames.Partial) {
			if len(part.Frames) == 1 {
				adopt(part.Hold())
			}
			t.Update(func() { s.advance(part) })
		})
		if err == nil {
			adopt(file)
		}
		t.Post(func() {
			s.Encoding = false
			if err != nil {
				s.OnError(err)
			} else {
				s.Info = encoding.Info
				s.finish(file)
				s.settleShot()
			}
			s.OnChange()
		})
	})
	s.look()
}

func (s *Session) newEncoding() *frames.Encoding {
	e := &frames.Encoding{Clip: *s.Original, Options: s.Options, Info: frames.Info{Format: s.Info.Format}}
	e.Strip, e.StripGPS = s.Keep.Flags()
	return e
}

// TakeResult returns what gives a worker the whole file with the present options. If that is not ready, or
// the session is closed, the worker makes it, so that a save does not depend on the session. The worker closes it.
func (s *Session) TakeResult() func(context.Context, frames.Progress) (*frames.File, error) {
	if result := s.Result; result != nil {
		result.Hold()
		return func(context.Context, frames.Progress) (*frames.File, error) { return result, nil }
	}
	if s.Stored {
		return func(context.Context, frames.Progress) (*frames.File, error) { return frames.OpenFile(s.path) }
	}
	encoding := s.newEncoding()
	return func(ctx context.Context, progress frames.Progress) (*frames.File, error) {
		encoding.Progress = progress
		return encoding.Aside(ctx, nil)
	}
}

// StopEncoding gives up the whole clip. Single frames are still previewed.
func (s *Session) StopEncoding() {
	s.encoder.Cancel()
	s.Encoding = false
	s.OnChange()
}

func (s *Session) advance(part frames.Partial) {
	s.partial, s.Frames, s.Count = part, part.Frames, max(s.Count, len(part.Frames))
	s.settleShot()
	s.OnChange()
}

func (s *Session) finish(file *frames.File) {
	s.Result, s.Frames, s.partial = file, file.Frames(), frames.Partial{}
	s.Count, s.countKnown = len(s.Frames), true
	s.Index = min(s.Index, s.Count-1)
}

// settleShot replaces a preview once the file has reached its frame.
func (s *Session) settleShot() {
	if !s.Playing && s.Index < len(s.Frames) && s.previewing {
		s.look()
	}
}

// Attach names the original of an opened file, once CheckOriginal has accepted it.
func (s *Session) Attach(clip frames.Clip) {
	s.Original, s.SourceBytes = &clip, clip.Bytes()
	s.look()
}

// CheckOriginal refuses a clip that cannot be the original of frames like these. It belongs on a worker.
func CheckOriginal(ctx context.Context, clip frames.Clip, want frames.Info) error {
	if err := bulk.CheckFiles(ctx, clip.Files...); err != nil {
		return err
	}
	info, err := clip.Peek(ctx)
	if err == nil && info.Size != want.Size {
		err = fmt.Errorf("%s: its frames are %dx%d, not %dx%d", clip.Path, info.Size.X, info.Size.Y, want.Size.X, want.Size.Y)
	}
	return err
}

// patience is how long a seek lets the one before it run. Quick ones finish, so that scrubbing shows frames.
const patience = 500 * time.Millisecond

// Seek pauses at a frame.
func (s *Session) Seek(index int) {
	s.Pause()
	if index = min(max(index, 0), s.Count-1); index != s.Index {
		if !s.awaitedSince.IsZero() && time.Since(s.awaitedSince) > patience {
			s.viewer.Cancel()
			s.awaitedSince = time.Time{}
		}
		s.Index = index
		s.look()
	}
}

// Play runs from the frame in view, or from the start if that is the last.
func (s *Session) Play() {
	s.Playing = true
	if s.Index == s.Count-1 {
		s.Index = 0
	}
	s.look()
}

// Pause stops at the frame in view.
func (s *Session) Pause() {
	if !s.Playing {
		return
	}
	s.Playing = false
	s.viewer.Cancel()
	if s.Shot != nil {
		s.Index = s.Shot.Index
	}
	s.look()
}

func (s *Session) look() {
	s.show(s.Index, time.Now())
	s.OnChange()
}

// show makes a frame and puts it in view, no sooner than due.
func (s *Session) show(index int, due time.Time) {
	wanted := request{
		index: index, name: s.Name, original: s.Original, info: s.Info, options: s.Options, result: s.Result, partial: s.partial,
	}
	s.previewing = index >= len(s.Frames)
	if s.awaitedSince.IsZero() {
		s.awaitedSince = time.Now()
	}
	s.viewer.Follow(func(t job.Task) {
		shot, err := s.loader.load(t, wanted)
		if t.Rest(time.Until(due)) {
			t.Post(func() { s.receive(index, shot, err, due) })
		}
	})
}

func (s *Session) receive(index int, shot *Shot, err error, due time.Time) {
	defer s.OnChange()
	s.awaitedSince = time.Time{}
	switch {
	case errors.Is(err, io.EOF) && index > 0: // the estimate of the count was too high
		s.Count, s.Playing = min(s.Count, index), false
		s.Index = min(s.Index, s.Count-1)
		s.look()
		return
	case errors.Is(err, fs.ErrClosed): // it was asked of a former encoding, and its successor is on its way
		return
	case err != nil:
		s.Playing = false
		if !s.Encoding { // the encoder meets the same fault, and reports it once
			s.OnError(err)
		}
		return
	}
	s.Shot = shot
	if !s.Playing {
		return
	}
	s.Index, s.Count = index, max(s.Count, index+1)
	if index == s.Count-1 && s.countKnown {
		s.Playing = false
		return
	}
	next := due.Add(playingTime(shot.Duration))
	if now := time.Now(); next.Before(now) { // a slow machine plays slowly, as every frame needs the one before
		next = now
	}
	s.show(index+1, next)
}

// playingTime gives a frame without a duration the tenth of a second that browsers give it.
func playingTime(d time.Duration) time.Duration {
	if d == 0 {
		return 100 * time.Millisecond
	}
	return d
}
