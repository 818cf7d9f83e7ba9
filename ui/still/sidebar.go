package still

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

// sidebar has the settings at the top, and the notices and the result at the bottom.
type sidebar struct {
	content  *fyne.Container
	settings *settings.Panel
	stored   *fyne.Container // in place of settings, for a .nrp file alone
	listed   []wording.Setting
	notices  *noticeBoard
	result   *resultPanel
}

func newSidebar(panel *settings.Panel, accept func(offer)) *sidebar {
	s := &sidebar{settings: panel, stored: kit.Column(4), result: newResultPanel()}
	s.notices = &noticeBoard{content: kit.Column(4), accept: accept}
	below := kit.Column(0, kit.Inset(settings.Margin, 6, s.notices.content), widget.NewSeparator(),
		kit.Inset(settings.Margin, kit.Gap, s.result.content))
	s.content = settings.NewSidebar(panel, container.NewStack(panel.Content, s.stored), below)
	return s
}

func (s *sidebar) show(state app.State) {
	alone := state.Document.Original == nil
	kit.SetVisible(s.settings.Content, !alone)
	kit.SetVisible(s.stored, alone)
	if alone {
		s.showStored(state.Result)
	} else {
		s.settings.Set(state.ShownSettings())
	}
	s.notices.show(noticesOf(state))
	s.result.show(state)
	kit.Arrange(s.content)
}

func (s *sidebar) showStored(result *app.Result) {
	listed := wording.Settings(result.Options)
	if slices.Equal(listed, s.listed) {
		return
	}
	s.listed, s.stored.Objects = listed, []fyne.CanvasObject{kit.NewHeading(lang.L("Settings of this file"))}
	for _, setting := range listed {
		row, value := kit.NewFigureRow(setting.Name)
		value.SetText(setting.Value)
		s.stored.Add(row)
	}
}
