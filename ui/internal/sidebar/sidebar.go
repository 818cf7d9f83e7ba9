// Package sidebar is the side of a picture's or a sequence's workspace: settings and notices at the top, and warnings
// and the result at the bottom.
package sidebar

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/codec"
	"nrp-studio/ui/internal/adapt"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/settings"
	"nrp-studio/ui/wording"
)

// Sidebar holds its parts in place.
type Sidebar struct {
	Content *fyne.Container

	controls      fyne.CanvasObject
	stored        *fyne.Container // in place of controls, for a file whose settings are fixed
	listed        []wording.Setting
	cards, urgent *fyne.Container
	notices       []Notice
	scroll        *container.Scroll
	more          *kit.Button // leads to the cards that are out of sight
}

// New returns a sidebar with controls above and sections below. panel, if the controls hold one, scrolls with them.
func New(panel *settings.Panel, controls fyne.CanvasObject, sections ...fyne.CanvasObject) *Sidebar {
	s := &Sidebar{controls: controls, stored: kit.Column(4), cards: kit.Column(4), urgent: kit.Column(4)}
	s.more = kit.NewFlatButton("", theme.MoveDownIcon(), func() {
		s.scroll.ScrollToBottom()
		s.Arrange()
	})
	s.more.Hide()
	below := kit.Column(0, s.more, kit.Inset(settings.Margin, 2, s.urgent))
	for _, section := range sections {
		below.Objects = append(below.Objects, widget.NewSeparator(), kit.Inset(settings.Margin, kit.Gap, section))
	}
	content := settings.NewSidebar(panel, kit.Column(4, container.NewStack(controls, s.stored), s.cards), below)
	s.scroll, s.Content = scrollIn(content), adapt.New(content, s.pointBelow)
	s.scroll.OnScrolled = func(fyne.Position) {
		shown := s.more.Visible()
		if s.pointBelow(); shown != s.more.Visible() {
			kit.Arrange(content)
		}
	}
	return s
}

func scrollIn(object fyne.CanvasObject) *container.Scroll {
	if c, ok := object.(*fyne.Container); ok {
		for _, inner := range c.Objects {
			if scroll := scrollIn(inner); scroll != nil {
				return scroll
			}
		}
	}
	scroll, _ := object.(*container.Scroll)
	return scroll
}

// Arrange lays the sidebar out again, after a part has changed its height.
func (s *Sidebar) Arrange() { kit.Arrange(s.Content) }

// ShowStored lists a file's settings in place of the controls. Nil brings the controls back.
func (s *Sidebar) ShowStored(options *codec.Options) {
	var listed []wording.Setting
	if options != nil {
		listed = wording.Settings(*options)
	}
	if slices.Equal(listed, s.listed) {
		return
	}
	s.listed, s.stored.Objects = listed, []fyne.CanvasObject{kit.NewHeading(lang.L("Settings of this file"))}
	for _, setting := range listed {
		AddRow(s.stored, setting.Name).SetText(setting.Value)
	}
	kit.SetVisible(s.controls, options == nil)
	kit.SetVisible(s.stored, options != nil)
	s.Arrange()
}

// AddRow adds a named figure to a column.
func AddRow(column *fyne.Container, name string) (value *kit.Text) {
	row, value := kit.NewFigureRow(name)
	column.Add(row)
	return value
}
