package settings

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/codec"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

// extra is a control under More settings.
type extra struct {
	object fyne.CanvasObject
	// show brings the control up to the panel's settings. unusual names a value that is not the default, so that it
	// stays in sight while More settings is folded.
	show func() (applies bool, unusual string)
}

func (p *Panel) newExtras() []extra {
	return []extra{
		p.newEffort(),
		p.newTune(),
		p.newBlockHeight(),
		p.newNoQuantise(),
		p.unlessJPEG(newResize(&p.settings, p.commit)),
		p.unlessJPEG(newMetadata(&p.settings, p.commit)),
		p.newJPEGLimits(),
	}
}

func (p *Panel) unlessJPEG(e extra) extra {
	return extra{e.object, func() (bool, string) {
		applies, unusual := e.show()
		return applies && p.settings.Options.Method != codec.JPEG, unusual
	}}
}

// newJPEGLimits stands in for the controls that the method jpeg sets aside, and stays in sight if one of them is in use.
func (p *Panel) newJPEGLimits() extra {
	text := lang.L("jpeg keeps every byte, so the size and all metadata stay, a location too.")
	caption := kit.NewCaption(text).With(kit.Wrap)
	caption.Resize(fyne.NewSize(Width, 0))
	return extra{caption, func() (bool, string) {
		s, used := p.settings, p.settings.ForMethod()
		return s.Options.Method == codec.JPEG, when(s.Keep() != used.Keep() || s.Box != used.Box, text)
	}}
}

func (p *Panel) newEffort() extra {
	names := []string{lang.L("Fast"), lang.L("Default"), lang.L("Best")}
	choice := kit.NewChoice(names, func(i int) { p.change(func(o *codec.Options) { o.Effort = efforts[i] }) })
	return extra{newField(lang.L("Effort"), choice, lang.L("More effort usually gives a smaller file.")).Container, func() (bool, string) {
		o := p.resolved()
		choice.SetSelected(slices.Index(efforts, o.Effort))
		return o.Method.HasEffort(), when(o.Effort != codec.EffortDefault, lang.L("Effort")+": "+names[max(choice.Selected(), 0)])
	}}
}

func (p *Panel) newBlockHeight() extra {
	heights := codec.BlockSizes()
	names := append([]string{lang.L("square")}, numbers(heights[1:])...)
	choice := kit.NewChoice(names, func(i int) { p.change(func(o *codec.Options) { o.BlockHeight = heights[i] }) })
	return extra{newField(lang.L("Block height"), choice, lang.L("Block size is then the width.")).Container, func() (bool, string) {
		o := p.resolved()
		choice.SetSelected(slices.Index(heights, p.settings.Options.BlockHeight))
		return o.Method.HasBlockOptions(), when(o.BlockHeight != 0, lang.L("Block size")+": "+wording.Block(o))
	}}
}

func (p *Panel) newNoQuantise() extra {
	check := kit.NewCheck(lang.L("No quantisation (error 3 at most)"), func(on bool) {
		p.change(func(o *codec.Options) { o.NoQuantise = on })
	})
	return extra{check, func() (bool, string) {
		o := p.resolved()
		check.Mark(o.NoQuantise)
		return o.Method.HasBlockOptions(), when(o.NoQuantise, check.Text)
	}}
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// more is the part of the panel that folds.
type more struct {
	*fyne.Container
	extras  []extra
	summary *kit.Text
	body    *fyne.Container
}

func newMore(extras []extra, toggled func()) *more {
	m := &more{extras: extras, summary: kit.NewCaption("").With(kit.Wrap), body: kit.Column(fieldGap)}
	for _, e := range extras {
		m.body.Add(e.object)
	}
	m.summary.Colour = theme.ColorNamePrimary
	m.summary.Resize(fyne.NewSize(Width, 0))
	m.Container = kit.Column(2, kit.Row(kit.NewFold(lang.L("More settings"), m.body, toggled)), m.summary, m.body)
	return m
}

func (m *more) isOpen() bool { return m.body.Visible() }

func (m *more) show() {
	var summary []string
	for _, e := range m.extras {
		applies, unusual := e.show()
		if kit.SetVisible(e.object, applies); applies && unusual != "" {
			summary = append(summary, unusual)
		}
	}
	m.summary.SetText(strings.Join(summary, wording.Dot))
	kit.SetVisible(m.summary, len(summary) > 0 && !m.isOpen())
}
