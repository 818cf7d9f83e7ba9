package compare

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/metrics"
	"nrp-studio/app/peers"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// source is what a side shows. From firstPeer on, the sources are those of peers.All.
type source int

const (
	original source = iota
	current
	pinned
	firstPeer
)

// side is one of the two things that are compared, with its heading.
type side struct {
	*view.Context
	changed func()
	state   app.State
	source  source
	first   source // shown at the start, and whenever the chosen one is gone
	offered []source
	caption Caption // of a picture that is neither an original nor a result

	matching *job.Job
	wanted   match
	rival    *app.Rival // the former one while waiting
	waiting  bool
	share    float64
	expected time.Duration
	failure  error
	whole    bool // the user waits for the peer on all of a large picture

	choice                 *kit.Select
	title, figures, detail *kit.Text
	export, all            *kit.Button
	heading                *fyne.Container
}

func newSide(shared *view.Context, first source, changed func()) *side {
	s := &side{Context: shared, changed: changed, first: first, source: first, matching: shared.Jobs.NewJob()}
	s.choice = kit.NewSelect(nil, func(index int) {
		s.source, s.whole = s.offered[index], false
		s.follow(s.state)
		changed()
		shared.Reexplain()
	})
	s.title, s.figures, s.detail = kit.NewHeading(""), kit.NewText("").With(kit.Shorten), kit.NewCaption("").With(kit.Shorten)
	s.export = kit.NewFlatButton(lang.L("Export"), theme.UploadIcon(), s.exportRival)
	s.all = kit.NewFlatButton(lang.L("Whole picture"), nil, func() {
		s.whole = true
		s.follow(s.state)
	})
	shared.Scene.Watch(func() {
		if !s.wanted.part.Empty() {
			s.follow(s.state)
		}
	})
	line := kit.Frame(kit.Edges{Left: s.title}, kit.Inset(kit.Gap, 0, s.figures))
	s.heading = kit.Inset(kit.Gap, 4, kit.Frame(kit.Edges{Right: container.NewCenter(s.export, s.all)}, kit.Column(0, line, s.detail)))
	return s
}

func (s source) peer() peers.Peer { return peers.All[s-firstPeer] }

func (s source) name() string {
	switch s {
	case original:
		return lang.L("Original")
	case current:
		return lang.L("Reconstruction")
	case pinned:
		return lang.L("Pinned")
	default:
		return fmt.Sprintf(lang.L("%s, same size"), s.peer().Name())
	}
}

// follow brings the side up to a state. One without a document puts it to rest.
func (s *side) follow(state app.State) {
	s.state = state
	if state.Document == nil {
		s.whole = false
		s.startMatch(match{})
		return
	}
	s.offer()
	switch {
	case s.source < firstPeer || state.Result == nil:
		s.startMatch(match{})
	case !state.Busy:
		s.startMatch(match{s.source.peer(), state.Document, state.Result, s.part()})
	case s.waiting:
		s.matching.Cancel() // our own encoder needs the processor, and the size is about to change
		s.wanted.result = nil
	}
	s.describe()
}

func (s *side) offer() {
	s.offered = []source{original, current}
	if s.state.Pinned != nil {
		s.offered = append(s.offered, pinned)
	}
	for i := range peers.All {
		s.offered = append(s.offered, firstPeer+source(i))
	}
	if s.state.Document.Original == nil {
		s.offered = []source{s.first}
	}
	if !slices.Contains(s.offered, s.source) {
		s.source = s.first
	}
	names := make([]string, len(s.offered))
	for i, offered := range s.offered {
		names[i] = offered.name()
	}
	s.choice.Set(names, slices.Index(s.offered, s.source))
}

func (s *side) layer() viewport.Layer {
	state := s.state
	switch {
	case s.source == original && state.Document.Original != nil:
		return viewport.Picture(state.Document.Original.Shown)
	case s.source == pinned:
		return viewport.Picture(state.Pinned.Shown)
	case s.source >= firstPeer && s.rival != nil:
		return s.rivalLayer()
	case s.source != current:
		return nil
	}
	var whole, part viewport.Layer
	if state.Result != nil {
		whole = viewport.Picture(state.Result.Shown)
	}
	if state.Preview != nil {
		part = viewport.PictureAt(state.Preview.Shown, state.Preview.Rect.Min)
	}
	return viewport.Stack(whole, part)
}

func (s *side) describe() {
	title, figures, detail := s.source.name(), "", ""
	state := s.state
	switch {
	case s.caption != nil:
		title, figures, detail = s.caption()
	case s.source == original:
		figures, detail = wording.SourceSize(state.Document), wording.Document(state.Document)
		if full := state.Document.FullSize(); full != state.Document.Size {
			figures, detail = figures+wording.Dot+wording.Dimensions(full), fmt.Sprintf(lang.L("Reduced to %s"), detail)
		}
	case s.source == pinned:
		figures = figuresOf(len(state.Pinned.Data), state.Pinned.Metrics, state.Pinned.Score)
		detail = wording.Options(state.Pinned.Options)
	case s.source >= firstPeer:
		title, figures, detail = s.describeRival()
	case state.Preview != nil:
		figures, detail = lang.L("quick preview of the visible part"), wording.Options(state.Preview.Options)
	case state.Result == nil && state.Busy:
		figures = lang.L("compressing…")
	case state.Result != nil:
		figures, detail = figuresOf(int(state.Result.Bytes()), state.Metrics, state.Score), wording.Options(state.Result.Options)
	}
	s.title.SetText(title)
	s.figures.SetText(figures)
	s.figures.SetMuted(s.waiting || s.source == current && state.Busy)
	s.detail.SetText(detail)
	kit.SetVisible(s.export, s.rival != nil && !s.waiting && s.rival.Part.Empty())
	kit.SetVisible(s.all, !s.wanted.part.Empty())
	kit.Arrange(s.heading)
}

func figuresOf(bytes int, measured *metrics.Result, score *float64) string {
	if measured == nil {
		return kit.Bytes(int64(bytes))
	}
	return wording.ScoredFigures(int64(bytes), measured.PSNR, measured.SSIM, score)
}
