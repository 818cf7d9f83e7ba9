package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/ui/kit"
	"nrp-studio/ui/view"
	"nrp-studio/ui/viewport"
	"nrp-studio/ui/wording"
)

// progress is something that the window is busy with, if it has a label.
type progress struct {
	label  string
	share  float64
	cancel func()
}

// progressSource is what the window can be busy with. The first that is busy is shown.
type progressSource int

const (
	fromWriting progressSource = iota
	fromOpening
	fromCopying
	fromAsking
	fromWorkspace
	sources
)

// statusBar shows what the window is busy with, what is under the pointer, and the zoom.
type statusBar struct {
	window  *Window
	content *fyne.Container

	busy    [sources]progress
	said    string              // stands until other work starts
	tone    fyne.ThemeColorName // of what is said
	message *kit.Text
	meter   *kit.Meter
	cancel  *kit.Button
	pointer *kit.Text

	shared *view.Context
	camera *fyne.Container
	grid   *kit.Check
	zoom   *kit.Text
}

func newStatusBar(w *Window) *statusBar {
	s := &statusBar{window: w, message: kit.NewText("").With(kit.Shorten), meter: kit.NewMeter()}
	s.pointer, s.zoom = kit.NewText("").With(kit.Shorten), kit.NewText("")
	s.message.Colour, s.zoom.Alignment = kit.ColourMuted, fyne.TextAlignCenter
	s.cancel = kit.NewFlatButton("", theme.CancelIcon(), func() { s.current().cancel() })
	s.grid = kit.NewCheck(lang.L("Grid"), func(bool) { w.toggleGrid() })
	s.camera = container.NewHBox(s.grid,
		kit.NewFlatButton("", theme.ZoomOutIcon(), w.onScene((*viewport.Scene).ZoomOut)),
		kit.Sized(52, s.zoom),
		kit.NewFlatButton("", theme.ZoomInIcon(), w.onScene((*viewport.Scene).ZoomIn)),
		kit.NewFlatButton(lang.L("Fit"), nil, w.onScene((*viewport.Scene).Fit)),
		kit.NewFlatButton("1:1", nil, w.onScene(actualSize)))
	activity := kit.Sized(kit.SidebarWidth, kit.Frame(kit.Edges{Right: s.cancel}, kit.Inset(12, 7, s.message)))
	top := container.NewStack(kit.Frame(kit.Edges{Top: widget.NewSeparator()}, container.NewWithoutLayout()), s.meter)
	s.content = kit.On(kit.ColourPanel,
		kit.Frame(kit.Edges{Top: top, Left: activity, Right: kit.Inset(4, 0, s.camera)}, kit.Inset(kit.Gap, 0, s.pointer)))
	s.refreshActivity()
	return s
}

func actualSize(scene *viewport.Scene) { scene.SetZoom(1) }

func (s *statusBar) current() progress {
	for _, p := range s.busy {
		if p.label != "" {
			return p
		}
	}
	return progress{}
}

func (s *statusBar) setProgress(source progressSource, p progress) {
	if p.label != "" && s.busy[source].label == "" {
		s.said = ""
	}
	s.busy[source] = p
	s.refreshActivity()
}

func (s *statusBar) say(text string) {
	s.said, s.tone = text, theme.ColorNameForeground
	s.refreshActivity()
}

func (s *statusBar) warn(text string) {
	s.said, s.tone = text, theme.ColorNameWarning
	s.refreshActivity()
}

func (s *statusBar) refreshActivity() {
	p := s.current()
	text, colour := p.label, kit.ColourMuted
	if s.said != "" {
		text, colour = strings.TrimSuffix(s.said+wording.Dot+p.label, wording.Dot), s.tone
	}
	if text != s.message.Text || colour != s.message.Colour {
		s.message.Text, s.message.Colour = text, colour
		s.message.Refresh()
	}
	s.meter.SetShare(p.share)
	if cancellable := p.cancel != nil; cancellable != s.cancel.Visible() {
		kit.SetVisible(s.cancel, cancellable)
		s.content.Refresh()
	}
}

// follow turns the zoom controls to the context of another workspace, which may be nil.
func (s *statusBar) follow(shared *view.Context) {
	s.shared = shared
	if shared != nil {
		shared.Scene.OnMove = s.refreshZoom
	}
}

func (s *statusBar) refreshCamera() {
	kit.SetVisible(s.camera, s.shared != nil)
	if s.shared != nil {
		kit.SetEnabled(s.grid, s.window.workspace.Can(view.Grid))
		s.grid.Mark(s.shared.Grid)
		s.refreshZoom()
	}
}

func (s *statusBar) refreshZoom() {
	if s.shared == nil {
		return
	}
	percent := 100 * s.shared.Scene.Frame().Zoom
	if percent < 10 {
		s.zoom.SetText(fmt.Sprintf("%.1f%%", percent))
	} else {
		s.zoom.SetText(fmt.Sprintf("%.0f%%", percent))
	}
}
