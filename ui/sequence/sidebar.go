package sequence

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/frames"
	"nrp-studio/app/job"
	"nrp-studio/app/timeline"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

const unknown = "–"

// sidebar has the settings at the top, and at the bottom the figures of the frame in view and of the file.
type sidebar struct {
	content  *fyne.Container
	settings *settings.FramesPanel // nil for an opened file
	notices  *kit.Text
	resume   *kit.Button

	measuring *job.Job
	measured  *timeline.Shot

	kind, frameSize, psnr, largest     *kit.Text
	size, exact, bits, toRaw, toSource *kit.Text
}

func newSidebar(session *timeline.Session, preferences fyne.Preferences, jobs *job.Pool, openStill func()) *sidebar {
	s := &sidebar{measuring: jobs.NewJob(), notices: kit.NewParagraph("", settings.Width)}
	s.notices.Colour = theme.ColorNameWarning
	s.resume = kit.NewButton(lang.L("Encode all frames"), nil, session.Encode)
	above := kit.Column(4)
	if session.Stored {
		above.Add(kit.NewHeading(lang.L("Settings of this file")))
		for _, setting := range wording.Settings(session.Options) {
			addRow(above, setting.Name).SetText(setting.Value)
		}
	} else {
		s.settings = settings.NewFramesPanel(preferences, session.Options, session.SetOptions)
		above.Add(s.settings.Content)
	}
	if !session.Stored && session.Original.Kind == frames.Animation {
		above.Add(kit.Inset(0, kit.Gap, kit.NewButton(lang.L("Open the first frame as a picture"), nil, openStill)))
	}

	s.kind, s.size, s.exact = kit.NewCaption(""), kit.NewHeading(unknown), kit.NewCaption("")
	s.kind.Alignment, s.exact.Alignment, s.size.SizeName = fyne.TextAlignTrailing, fyne.TextAlignTrailing, theme.SizeNameHeadingText
	frame := kit.Column(2, container.NewStack(kit.NewHeading(lang.L("This frame")), s.kind))
	s.frameSize, s.psnr, s.largest = addRow(frame, lang.L("Size")), addRow(frame, "PSNR"), addRow(frame, lang.L("Largest error"))
	file := kit.Column(2, container.NewStack(s.size, s.exact))
	s.bits, s.toRaw = addRow(file, lang.L("Bits per pixel")), addRow(file, lang.L("Ratio to raw pixels"))
	s.toSource = addRow(file, lang.L("Ratio to source file"))
	file.Add(s.resume)
	inset := func(part fyne.CanvasObject) fyne.CanvasObject { return kit.Inset(settings.Margin, kit.Gap, part) }
	below := kit.Column(0, inset(s.notices), widget.NewSeparator(), inset(frame), widget.NewSeparator(), inset(file))
	s.content = settings.NewSidebar(nil, above, below)
	return s
}

func addRow(column *fyne.Container, name string) (value *kit.Text) {
	row, value := kit.NewFigureRow(name)
	column.Add(row)
	return value
}

func (s *sidebar) show(state *timeline.State) {
	s.showFrame(state.Shot)
	s.showFile(state)
	notices, stopped := strings.Join(noticesOf(state), " "), state.Result == nil && !state.Encoding
	if notices != s.notices.Text || stopped != s.resume.Visible() {
		s.notices.SetText(notices)
		kit.SetVisible(s.resume, stopped)
		kit.Arrange(s.content)
	}
}

func noticesOf(state *timeline.State) (notices []string) {
	if state.Shot != nil && len(state.Shot.Damage) > 0 {
		notices = append(notices, wording.Damage(state.Shot.Damage))
	}
	if state.Info.Faulty {
		notices = append(notices, lang.L("ffmpeg met damage in the video. Some frames may be wrong or missing."))
	}
	if state.Info.Reduced {
		notices = append(notices, lang.L("Frames are reduced to 8 bits a sample."))
	}
	if !state.Stored && state.Result != nil && state.Result.Stored().Size > state.SourceBytes {
		notices = append(notices, fmt.Sprintf(lang.L("The result is larger than the source file, which has %s."), kit.Bytes(state.SourceBytes)))
	}
	return notices
}

func (s *sidebar) showFrame(shot *timeline.Shot) {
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
	s.measuring.Follow(func(t job.Task) {
		psnr, largest := unknown, unknown
		if shot.Original != nil {
			if decibels, levels, err := shot.Measure(t); err == nil { // it fails only when cancelled
				psnr, largest = kit.PSNR(decibels), strconv.Itoa(levels)
			}
		}
		t.Post(func() {
			s.psnr.SetText(psnr)
			s.largest.SetText(largest)
		})
	})
}

// showFile forecasts the size from the frames so far, until the file is whole.
func (s *sidebar) showFile(state *timeline.State) {
	texts, bytes := map[*kit.Text]string{}, state.ForecastBytes()
	if bytes > 0 {
		pixels := float64(state.Info.Size.X*state.Info.Size.Y) * float64(state.Count)
		texts[s.size], texts[s.bits] = kit.Bytes(bytes), fmt.Sprintf("%.3f", 8*float64(bytes)/pixels)
		texts[s.toRaw] = kit.Ratio(pixels * float64(state.Info.Format.PixelBytes()) / float64(bytes))
		if state.Original != nil {
			texts[s.toSource] = kit.Ratio(float64(state.SourceBytes) / float64(bytes))
		}
	}
	if state.Result != nil {
		s.exact.SetText(fmt.Sprintf(lang.L("%s bytes"), kit.Count(bytes)))
	} else {
		s.exact.SetText(lang.L("not final…"))
	}
	for _, figure := range []*kit.Text{s.size, s.bits, s.toRaw, s.toSource} {
		figure.SetText(cmp.Or(texts[figure], unknown))
		figure.SetMuted(state.Result == nil)
	}
}
