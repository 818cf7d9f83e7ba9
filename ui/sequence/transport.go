package sequence

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/timeline"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
)

// transport is the timeline with its buttons.
type transport struct {
	session *timeline.Session
	content fyne.CanvasObject

	play, back, forward *kit.Button
	playing             bool
	position, time      *kit.Text
	scale               *kit.Text
	bars                *bars
	host                view.Host
	hovered             int // the frame under the pointer, or -1
}

func newTransport(session *timeline.Session, host view.Host) *transport {
	t := &transport{session: session, host: host, hovered: -1}
	t.position, t.time, t.scale = kit.NewText(""), kit.NewCaption(""), kit.NewCaption("").With(kit.Shorten)
	t.play = kit.NewFlatButton("", theme.MediaPlayIcon(), t.toggle)
	t.back = kit.NewFlatButton("", theme.MediaSkipPreviousIcon(), func() { t.step(-1) })
	t.forward = kit.NewFlatButton("", theme.MediaSkipNextIcon(), func() { t.step(1) })
	t.bars = newBars(session.Seek, t.hover)
	place := kit.Sized(130, container.NewCenter(kit.Column(0, t.position, t.time)))
	left := container.NewHBox(container.NewCenter(container.NewHBox(t.back, t.play, t.forward)), place)
	chart := kit.Frame(kit.Edges{Bottom: t.scale}, t.bars)
	row := kit.Inset(kit.Gap, 6, kit.Frame(kit.Edges{Left: left}, chart))
	t.content = kit.On(kit.ColourPanel, kit.Frame(kit.Edges{Top: widget.NewSeparator()}, row))
	return t
}

func (t *transport) hover(index int) {
	t.hovered = index
	t.host.SetPointer(t.describe(index))
}

func (t *transport) toggle() {
	if t.session.Playing {
		t.session.Pause()
	} else {
		t.session.Play()
	}
}

func (t *transport) step(by int) { t.session.Seek(t.session.Index + by) }

func (t *transport) stepToKeyFrame(direction int) {
	known, index := t.session.Frames, t.session.Index+direction
	for index > 0 && index < len(known) && !known[index].Key {
		index += direction
	}
	t.session.Seek(index)
}

func (t *transport) handleKey(key fyne.KeyName, takeArrows bool) bool {
	switch {
	case key == keys.Play:
		t.toggle()
	case key == keys.PreviousFrame, key == fyne.KeyLeft && takeArrows:
		t.step(-1)
	case key == keys.NextFrame, key == fyne.KeyRight && takeArrows:
		t.step(1)
	case key == keys.PreviousKeyFrame:
		t.stepToKeyFrame(-1)
	case key == keys.NextKeyFrame:
		t.stepToKeyFrame(1)
	case key == keys.FirstFrame:
		t.session.Seek(0)
	case key == keys.LastFrame:
		t.session.Seek(t.session.Count - 1)
	default:
		return false
	}
	return true
}

func (t *transport) show(state *timeline.State) {
	if t.playing != state.Playing {
		t.playing = state.Playing
		icon := theme.MediaPlayIcon()
		if t.playing {
			icon = theme.MediaPauseIcon()
		}
		t.play.SetIcon(icon)
	}
	kit.SetEnabled(t.back, state.Index > 0)
	kit.SetEnabled(t.forward, state.Index < state.Count-1)
	t.position.SetText(fmt.Sprintf(lang.L("Frame %d of %d"), state.Index+1, state.Count))
	switch {
	case state.Shot == nil || state.Shot.Index != state.Index:
		t.time.SetText(lang.L("seeking…"))
	case state.Index < len(state.Frames):
		t.time.SetText(clock(state.Frames[state.Index].Start))
	default:
		t.time.SetText("")
	}
	t.bars.set(state.Frames, state.Count, state.Index)
	if t.hovered >= 0 {
		t.hover(t.hovered)
	}
	if len(state.Frames) == 0 {
		t.scale.SetText(lang.L("Bytes of each frame"))
	} else {
		text := lang.L("Bytes of each frame, from 0 to %s. Key frames are orange, and may be cut off.")
		t.scale.SetText(fmt.Sprintf(text, kit.Bytes(t.bars.top)))
	}
}

func (t *transport) describe(index int) string {
	switch known := t.session.Frames; {
	case index < 0:
		return ""
	case index >= len(known):
		return fmt.Sprintf(lang.L("Frame %d: not encoded yet"), index+1)
	case known[index].Key:
		return fmt.Sprintf(lang.L("Frame %d at %s: key frame, %s"), index+1, clock(known[index].Start), kit.Bytes(known[index].Bytes))
	default:
		return fmt.Sprintf(lang.L("Frame %d at %s: %s"), index+1, clock(known[index].Start), kit.Bytes(known[index].Bytes))
	}
}

func clock(d time.Duration) string {
	d = d.Round(10 * time.Millisecond)
	return fmt.Sprintf("%d:%05.2f", int(d.Minutes()), (d % time.Minute).Seconds())
}
