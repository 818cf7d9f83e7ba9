package compare

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"strings"
	"time"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/job"
	"nrp-studio/app/peers"
	"nrp-studio/app/safefile"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

const (
	// matchDelay keeps the slow peers from starting at every stop of a slider.
	matchDelay = 250 * time.Millisecond
	// matchTolerance is how far a peer's size may be from ours before the heading points it out.
	matchTolerance = 0.05
)

// match is a peer's task: to come near the size of a result, or of a part of it.
type match struct {
	peer     peers.Peer
	document *app.Document
	result   *app.Result
	part     image.Rectangle
}

// part is what the peer should work on; empty for the whole picture. One that still suits the view is kept.
func (s *side) part() image.Rectangle {
	visible, former := s.Scene.Frame().Visible(), s.wanted.part
	switch {
	case s.whole:
		return image.Rectangle{}
	case !former.Empty() && s.wanted.peer == s.source.peer() && (visible.In(former) || former.In(visible)):
		return former
	}
	return s.state.Document.PeerPart(s.source.peer(), visible)
}

func (s *side) startMatch(wanted match) {
	if wanted == s.wanted {
		return
	}
	if wanted.peer != s.wanted.peer || wanted.document != s.wanted.document {
		s.rival = nil
	}
	s.wanted, s.waiting, s.share, s.expected, s.failure = wanted, wanted.document != nil, 0, 0, nil
	if !s.waiting {
		s.matching.Cancel()
		return
	}
	state, slow := s.state, s.whole
	s.matching.Start(func(task job.Task) {
		if !task.Rest(matchDelay) {
			return
		}
		if slow {
			const tries = 3
			once, _ := wanted.peer.Time(task, wanted.document.Source.Pixels) // the match will meet the error too
			task.Post(func() { s.expected = tries * once; s.describe() })
		}
		rival, err := state.MatchPeer(task, wanted.peer, wanted.part, func(share float64) {
			task.Update(func() { s.share = share; s.describe() })
		})
		task.Post(func() {
			s.rival, s.failure, s.waiting = rival, err, false
			s.describe()
			s.changed()
		})
	})
}

// rivalLayer sets a part in the darkened original, so that it is plain which pixels are the peer's.
func (s *side) rivalLayer() viewport.Layer {
	rival, d := s.rival, s.state.Document
	if rival.Part.Empty() {
		return viewport.Picture(rival.Shown)
	}
	darken := func(c *viewport.Canvas) { c.Fill(image.Rectangle{Max: d.Size}, color.NRGBA{A: 0xa0}) }
	return viewport.Stack(viewport.Picture(d.Original.Shown), darken, viewport.PictureAt(rival.Shown, rival.Part.Min))
}

func (s *side) describeRival() (title, figures, detail string) {
	title, detail = s.source.peer().Name(), wording.Encoder(s.source.peer().Encoder())
	if !s.wanted.part.Empty() {
		title = fmt.Sprintf(lang.L("%s, part in sight"), title)
	}
	switch {
	case s.failure != nil:
		return title, lang.L("cannot be made"), wording.Error(s.failure)
	case s.waiting || s.rival == nil:
		if s.expected > 5*time.Second {
			detail = wording.Wait(s.expected) + wording.Dot + detail
		}
		return title, fmt.Sprintf(lang.L("matching the size… %.0f%%"), 100*s.share), detail
	}
	detail = fmt.Sprintf(lang.L("quality %d"), s.rival.Quality) + wording.Dot + detail
	if !s.rival.Part.Empty() {
		detail = fmt.Sprintf(lang.L("we score %s there"), wording.Score(s.rival.OurScore)) + wording.Dot + detail
	}
	if excess := float64(len(s.rival.Data))/float64(max(s.rival.OurBytes, 1)) - 1; max(excess, -excess) > matchTolerance && !s.state.Busy {
		detail = fmt.Sprintf(lang.L("nearest size is %+.0f%%"), 100*excess) + wording.Dot + detail
	}
	return title, figuresOf(len(s.rival.Data), &s.rival.Metrics, &s.rival.Score), detail
}

func (s *side) exportRival() {
	data, peer, d := s.rival.Data, s.source.peer(), s.state.Document
	request := view.SaveRequest{
		Title:     fmt.Sprintf(lang.L("Export %s"), peer.Name()),
		Suggested: d.Sibling(fmt.Sprintf("-q%d%s", s.rival.Quality, peer.Extension())),
		Kinds:     []view.FileKind{{Name: peer.Name(), Extensions: []string{strings.TrimPrefix(peer.Extension(), ".")}}},
	}
	s.Host.AskSavePath(request, func(path string) {
		s.Host.Write(path, func(ctx context.Context, _ func(float64)) error {
			return safefile.WriteBytes(d.AsSource(ctx), path, safefile.Replace, data)
		})
	})
}
