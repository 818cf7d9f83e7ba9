package sequence

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/internal/sidebar"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
)

// decodersDiffer is by how many levels two programs may differ on one video.
const decodersDiffer = 8

// side is the sidebar of a sequence, with the figures of the frame in view above those of the file.
type side struct {
	*sidebar.Sidebar
	settings *settings.FramesPanel // nil for an opened file
	figures  *sidebar.Figures
	resume   *kit.Button

	measuring *job.Job
	measured  *timeline.Shot
	session   *timeline.Session
	attach    func()
	saved     []sidebar.Notice
	wrong     *frames.Clip // an attached original that has proved further off than the threshold allows

	kind, frameSize, psnr, largest *kit.Text
}

func newSide(session *timeline.Session, preferences fyne.Preferences, jobs *job.Pool, openStill, attach func()) *side {
	s := &side{session: session, attach: attach, measuring: jobs.NewJob(), kind: kit.NewCaption("")}
	s.figures = sidebar.NewFigures(func() { s.Arrange() })
	s.kind.Alignment = fyne.TextAlignTrailing
	frame := kit.Column(2, container.NewStack(kit.NewHeading(lang.L("This frame")), s.kind))
	s.frameSize, s.psnr = sidebar.AddRow(frame, lang.L("Size")), sidebar.AddRow(frame, "PSNR")
	s.largest = sidebar.AddRow(frame, lang.L("Largest error"))
	s.resume = kit.NewButton(lang.L("Encode all frames"), nil, session.Encode)
	s.figures.Content.Add(s.resume)
	controls := kit.Column(4)
	s.Sidebar = sidebar.New(nil, controls, frame, s.figures.Content)
	if session.Stored {
		s.ShowStored(&session.Options)
		return s
	}
	s.settings = settings.NewFramesPanel(preferences, session.Options, session.SetOptions)
	session.Keep = settings.RecallFramesKeep(preferences)
	s.settings.OfferKeep(session.Keep, session.SetKeep)
	controls.Add(s.settings.Content)
	if session.Original.Kind == frames.Animation {
		controls.Add(kit.Inset(0, kit.Gap, kit.NewButton(lang.L("Open the first frame as a picture"), nil, openStill)))
	}
	return s
}

// show forecasts the size from the frames so far, until the file is whole.
func (s *side) show(state *timeline.State) {
	s.showFrame(state.Shot)
	file := sidebar.Totals{
		Bytes: state.ForecastBytes(), SourceBytes: state.SourceBytes, Format: state.Info.Format, Final: state.Result != nil,
		Pixels: int64(state.Info.Size.X*state.Info.Size.Y) * int64(state.Count),
		Remedy: lang.L("Raise Threshold to shrink it. This method is for masters, and seldom beats a video that is already compressed."),
	}
	s.figures.Show(file, map[*kit.Text]string{})
	if state.Stored || !file.Final {
		file.SourceBytes = 0 // no warning of a forecast, or of what cannot be changed
	}
	notices := sidebar.Notices(state.Picture().Result, file, state.Info.Notes())
	if state.Stored && state.Original != nil {
		notices = append(notices, sidebar.Original(state.Original.Path, state.Original == s.wrong, s.attach))
	}
	s.ShowNotices(append(notices, s.saved...))
	if stopped := !file.Final && !state.Encoding; stopped != s.resume.Visible() {
		kit.SetVisible(s.resume, stopped)
		s.Arrange()
	}
}

func (s *side) showFrame(shot *timeline.Shot) {
	if shot == s.measured {
		return
	}
	s.measured = shot
	switch {
	case !shot.Final:
		s.kind.SetText(lang.L("preview"))
	case shot.Key:
		s.kind.SetText(lang.L("key frame"))
	default:
		s.kind.SetText("")
	}
	s.frameSize.SetText(kit.Bytes(shot.Bytes))
	for _, figure := range []*kit.Text{s.frameSize, s.psnr, s.largest} {
		figure.SetMuted(!shot.Final)
	}
	original, threshold, sound := s.session.Original, s.session.Options.Threshold, len(s.session.Picture().Result.Damage) == 0
	s.measuring.Follow(func(t job.Task) {
		psnr, largest, wrong := sidebar.Unknown, sidebar.Unknown, false
		if shot.Original != nil {
			if decibels, levels, err := shot.Measure(t); err == nil { // it fails only when cancelled
				psnr, largest, wrong = kit.PSNR(decibels), strconv.Itoa(levels), sound && levels > threshold+decodersDiffer
			}
		}
		t.Post(func() {
			s.psnr.SetText(psnr)
			s.largest.SetText(largest)
			if wrong && s.session.Stored && shot == s.measured && original != s.wrong {
				s.wrong = original
				s.show(&s.session.State)
			}
		})
	})
}
