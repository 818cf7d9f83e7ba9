package settings

import (
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/compress"
	"nrp-studio/app/picture"
	"nrp-studio/ui/kit"
)

// The aims of an export.
const (
	likeResult = iota
	byQuality
	bySize
)

var exportFormats = compress.ExportFormats()

// ExportPanel holds the controls of an export.
type ExportPanel struct {
	Content *fyne.Container

	settings compress.Settings
	changed  func()

	format, aim *kit.Choice
	quality     *kit.Slider
	size        *entry
	sizeKind    targetKind
	shrink      *kit.Check
	original    *kit.Check
	hasOriginal bool
	extras      []extra

	formatField, aimField *field
}

// NewExportPanel returns a panel for files that look like the result of s. Enter and Escape in its size field go on
// to the window.
func NewExportPanel(preferences fyne.Preferences, s compress.Settings, changed func()) *ExportPanel {
	p := &ExportPanel{settings: s, changed: changed, size: newEntry(), sizeKind: targetKinds()[0]}
	names := make([]string, len(exportFormats))
	for i, format := range exportFormats {
		names[i] = string(format)
	}
	p.format = kit.NewChoice(names, func(i int) {
		preferences.SetString("export format", names[i])
		p.commit()
	})
	p.format.SetSelected(max(slices.Index(names, preferences.String("export format")), 0))
	p.aim = kit.NewChoice([]string{lang.L("Same look"), lang.L("Quality"), lang.L("Size")}, func(aim int) {
		if p.commit(); aim == bySize {
			p.Focus(fyne.CurrentApp().Driver().CanvasForObject(p.aim))
		}
	})
	const usualQuality = 80
	p.quality = kit.NewSlider(lowestQuality, highestQuality, func(int) { p.commit() })
	p.quality.Mark(usualQuality)
	p.size.SetPlaceHolder(lang.L("Or type a size, e.g. 500 kB"))
	p.size.passes = true
	p.size.OnChanged = func(text string) {
		if p.aim.SetSelected(bySize); text == "" {
			p.aim.SetSelected(likeResult)
		}
		p.commit()
	}
	p.shrink = kit.NewCheck(lang.L("Fewer pixels if it looks better"), func(bool) { p.commit() })
	p.shrink.Mark(true)

	p.original = kit.NewCheck(lang.L("The original file, byte for byte"), func(bool) { p.commit() })

	p.formatField = newField(lang.L("Format"), p.format, "")
	p.aimField = newField(lang.L("Aim"), kit.Column(4, p.aim, p.quality, p.size, p.shrink), "")
	p.Content = kit.Column(fieldGap, p.formatField.Container, p.original, p.aimField.Container)
	p.extras = []extra{newResize(&p.settings, p.commit), newMetadata(&p.settings, p.commit)}
	for _, e := range p.extras {
		p.Content.Add(e.object)
	}
	p.show()
	return p
}

// OfferOriginal chooses a repacked JPEG's own bytes, until the user asks for something else.
func (p *ExportPanel) OfferOriginal() {
	p.hasOriginal = true
	p.format.SetSelected(slices.Index(exportFormats, picture.JPEG))
	p.original.Mark(true)
	p.show()
}

// WantsOriginal reports whether the panel asks for those bytes, in place of what Export describes.
func (p *ExportPanel) WantsOriginal() bool { return p.offersOriginal() && p.original.Checked }

func (p *ExportPanel) offersOriginal() bool {
	return p.hasOriginal && exportFormats[p.format.Selected()] == picture.JPEG
}

// Export returns what the panel asks for. It is not complete while a size is wanted and none can be read.
func (p *ExportPanel) Export() (e compress.Export, complete bool) {
	e = compress.Export{Settings: p.settings, Format: exportFormats[p.format.Selected()]}
	switch {
	case e.Format == picture.PNG, p.WantsOriginal():
	case p.aim.Selected() == byQuality:
		e.Quality = int(p.quality.Value)
	case p.aim.Selected() == bySize:
		e.Target, complete = p.sizeKind.read(p.size.Text)
		e.Shrink = p.shrink.Checked
		return e, complete
	}
	return e, true
}

// Follow takes the .nrp settings that a file should look like. The panel's own choices stay.
func (p *ExportPanel) Follow(s compress.Settings) {
	p.settings.Options, p.settings.Target = s.Options, s.Target
}

// Focus sends what is typed next to the size field. Fyne does not know a panel's canvas until it has drawn it.
func (p *ExportPanel) Focus(on fyne.Canvas) {
	if p.aimField.Visible() && p.size.Visible() {
		p.size.focusOn(on)
	}
}

func (p *ExportPanel) commit() {
	p.show()
	p.changed()
}

func (p *ExportPanel) show() {
	e, complete := p.Export()
	p.formatField.explain(map[picture.Format]string{
		picture.JPEG: lang.L("Opens everywhere. Has no transparency."),
		picture.WebP: lang.L("Smaller than JPEG. Browsers open it."),
		picture.AVIF: lang.L("The smallest, and slow to make."),
		picture.PNG:  lang.L("Exact, and large."),
	}[e.Format])
	aim, value, explanation := p.aim.Selected(), "", lang.L("Looks as good as the compressed picture.")
	switch {
	case aim == byQuality:
		value, explanation = strconv.Itoa(e.Quality), lang.L("Each format has its own scale.")
	case aim == bySize && complete:
		value, explanation = fmt.Sprintf(lang.L("at most %s"), kit.Bytes(e.Target.Bytes)), lang.L("The best quality that fits this size.")
	case aim == bySize:
		explanation = p.sizeKind.prompt()
	}
	p.aimField.value.SetText(value)
	p.aimField.explain(explanation)
	kit.SetVisible(p.original, p.offersOriginal())
	kit.SetVisible(p.aimField.Container, e.Format != picture.PNG && !p.WantsOriginal())
	kit.SetVisible(p.quality, aim == byQuality)
	kit.SetVisible(p.size, aim != byQuality)
	kit.SetVisible(p.shrink, aim == bySize)
	for _, extra := range p.extras {
		extra.show()
		kit.SetVisible(extra.object, !p.WantsOriginal())
	}
	kit.Arrange(p.Content)
}
