// Package settings is the panel that chooses how pictures are compressed.
package settings

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/compress"
	"nrp-studio/app/search"
	"nrp-studio/codec"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

// Margin is the space at each side of the sidebar's contents.
const Margin = 12

// Width is the width of the sidebar's contents.
const Width = kit.SidebarWidth - 2*Margin

const (
	lowestQuality, highestQuality = 1, 100

	fieldGap = 6
)

var methods, wordLengths, efforts = codec.StillMethods(), codec.WordLengths(), codec.Efforts()

// field is a control with its name above and its explanation below.
type field struct {
	*fyne.Container
	value, explanation *kit.Text
}

func newField(name string, control fyne.CanvasObject, explanation string) *field {
	f := &field{value: kit.NewHeading(""), explanation: kit.NewCaption(explanation).With(kit.Wrap)}
	f.value.Alignment, f.value.Colour = fyne.TextAlignTrailing, theme.ColorNamePrimary
	f.explanation.Resize(fyne.NewSize(Width, 0))
	f.Container = kit.Column(2, container.NewStack(kit.NewHeading(name), f.value), control, f.explanation)
	return f
}

func (f *field) explain(text string) { f.explanation.SetText(text) }

// Panel holds the controls. Those that do not apply to the method are hidden.
type Panel struct {
	Content *fyne.Container

	settings compress.Settings
	changed  func(compress.Settings)
	remember func()
	dragging bool

	ownQuality int // the user's, while a target moves the slider

	methods     []codec.Method // on offer
	method      *kit.Select
	quality     *kit.Slider
	block, word *kit.Choice
	target      *targetField
	more        *more
	scroll      *container.Scroll
	height      float32 // as the scroll last saw it

	methodField, qualityField, blockField, wordField *field
}

// NewPanel returns a panel that tells changed of the user's changes, and remembers them in preferences.
func NewPanel(preferences fyne.Preferences, changed func(compress.Settings)) *Panel {
	p := &Panel{changed: changed, methods: methods}
	p.remember = func() {
		own := p.settings
		own.Options.Quality = p.ownQuality
		Remember(preferences, own)
	}
	p.method = kit.NewSelect(p.methodNames(), p.setMethod)
	p.quality = kit.NewSlider(lowestQuality, highestQuality, func(quality int) {
		p.dragging = true // each stored preference is a write to disk
		p.setQuality(quality)
		p.dragging = false
	})
	p.quality.OnChangeEnded = func(float64) { p.remember() }
	p.block = kit.NewChoice(nil, func(i int) { p.change(func(o *codec.Options) { o.BlockSize = p.blockSizes()[i] }) })
	p.word = kit.NewChoice(numbers(wordLengths), func(i int) { p.change(func(o *codec.Options) { o.WordLength = wordLengths[i] }) })
	p.target = newTargetField(p.setTarget, p.arrange)
	p.more = newMore(p.newExtras(), p.revealMore)

	p.methodField = newField(lang.L("Method"), p.method, "")
	p.qualityField = newField(lang.L("Quality factor"), kit.Column(2, p.quality, p.target.Container), "")
	p.blockField = newField(lang.L("Block size"), p.block, "")
	p.wordField = newField(lang.L("Word length"), p.word, "")
	p.Content = kit.Column(fieldGap, p.methodField.Container, p.qualityField.Container, p.blockField.Container, p.wordField.Container,
		p.more.Container)
	p.Set(Recall(preferences))
	return p
}

// OfferJPEG says whether the method jpeg is among the choices. Set shows that.
func (p *Panel) OfferJPEG(offered bool) {
	if p.methods = methods; offered {
		p.methods = slices.Insert(slices.Clone(methods), slices.Index(methods, codec.Lossless)+1, codec.JPEG)
	}
}

func (p *Panel) methodNames() (names []string) {
	for _, method := range p.methods {
		names = append(names, method.String()+" – "+wording.MethodUse(method))
	}
	return names
}

func numbers(values []int) []string {
	labels := make([]string, len(values))
	for i, value := range values {
		labels[i] = wording.BlockSize(value)
	}
	return labels
}

// Settings returns what the panel shows.
func (p *Panel) Settings() compress.Settings { return p.settings }

// Set shows settings, without telling of a change.
func (p *Panel) Set(s compress.Settings) {
	if p.settings = s; !s.Target.IsSet() {
		p.ownQuality = s.Options.Quality
	}
	o := p.resolved()
	transform := o.Method.IsTransform()
	p.method.Set(p.methodNames(), slices.Index(p.methods, o.Method))
	p.methodField.explain(wording.MethodLine(o.Method))
	p.blockField.explain(wording.BlockSizeHint(o.Method))
	p.wordField.explain(wording.WordLengthHint(o.Method))
	p.quality.Mark(o.Quality)
	p.qualityField.value.SetText(strconv.Itoa(o.Quality))
	if labels := numbers(p.blockSizes()); transform && !slices.Equal(labels, p.block.Options()) {
		p.block.Set(labels, 0)
	}
	p.block.SetSelected(slices.Index(p.blockSizes(), o.BlockSize))
	p.word.SetSelected(slices.Index(wordLengths, o.WordLength))
	p.target.show(s.Target)
	kit.SetVisible(p.qualityField.Container, o.HasQuality())
	kit.SetVisible(p.blockField.Container, transform)
	kit.SetVisible(p.wordField.Container, o.Method != codec.JPEG)
	p.arrange()
}

func (p *Panel) arrange() {
	p.more.show()
	p.qualityField.explain(cmp.Or(p.target.explanation(), lang.L("Higher keeps more detail, in a larger file.")))
	kit.Arrange(p.Content)
	if p.scroll == nil {
		return
	}
	var least float32 // the notices and figures may not crowd an active target out of a low window
	if p.settings.Target.IsSet() {
		least = p.qualityField.Position().Y + p.qualityField.MinSize().Height
	}
	p.scroll.SetMinSize(fyne.NewSize(0, least))
	if height := p.Content.MinSize().Height; height != p.height {
		p.height = height
		p.scroll.Refresh()
	}
}

// revealMore scrolls as far as More settings needs when it opens, and back when it folds.
func (p *Panel) revealMore() {
	if p.arrange(); p.scroll != nil {
		hidden := p.Content.MinSize().Height + 2*fieldGap - p.scroll.Size().Height
		p.scroll.ScrollToOffset(fyne.NewPos(0, max(min(hidden, p.more.Position().Y), 0)))
	}
}

func (p *Panel) blockSizes() []int { return p.settings.Options.Method.BlockSizes() }

// resolved fills in the defaults, which differ from method to method.
func (p *Panel) resolved() codec.Options {
	o, _ := p.settings.Options.Resolve() // the controls offer valid values alone
	return o
}

// Adopt takes settings from elsewhere as if the user had chosen them.
func (p *Panel) Adopt(s compress.Settings) {
	p.settings = s
	p.commit()
}

func (p *Panel) setMethod(index int) {
	p.change(func(o *codec.Options) { o.Method = p.methods[index] })
}

func (p *Panel) setTarget(target search.Target) {
	if p.settings.Target = target; !target.IsSet() {
		p.settings.Options.Quality = p.ownQuality
	}
	p.commit()
}

// setQuality drops the target, which would override it.
func (p *Panel) setQuality(quality int) {
	quality = min(max(quality, lowestQuality), highestQuality)
	if quality != p.resolved().Quality {
		p.settings.Target = search.Target{}
		p.change(func(o *codec.Options) { o.Quality = quality })
	}
}

func (p *Panel) change(edit func(*codec.Options)) {
	if edit(&p.settings.Options); !p.settings.Options.HasQuality() {
		p.settings.Target, p.settings.Options.Quality = search.Target{}, p.ownQuality
	}
	p.commit()
}

func (p *Panel) commit() {
	p.Set(p.settings)
	if !p.dragging {
		p.remember()
	}
	p.changed(p.settings)
}

// NewSidebar lays out the side of a workspace: above, which holds the panel and scrolls if it must, and below.
func NewSidebar(p *Panel, above, below fyne.CanvasObject) *fyne.Container {
	scroll := container.NewVScroll(kit.Inset(Margin, fieldGap, above))
	if p != nil {
		p.scroll = scroll
	}
	column := kit.Sized(kit.SidebarWidth, kit.Frame(kit.Edges{Bottom: below}, scroll))
	return kit.On(kit.ColourPanel, kit.Frame(kit.Edges{Right: widget.NewSeparator()}, column))
}

var qualityKeys = map[fyne.KeyName]int{keys.Less: -1, keys.More: 1, keys.MuchLess: -10, keys.MuchMore: 10}

// HandleKey implements view.KeyHandler.
func (p *Panel) HandleKey(key fyne.KeyName) bool {
	o := p.resolved()
	switch {
	case key == keys.NextMethod:
		p.setMethod((slices.Index(p.methods, o.Method) + 1) % len(p.methods))
	case key == keys.NextWordLength && o.Method != codec.JPEG:
		p.word.Cycle(1)
	case key == keys.NextBlockSize && o.Method.IsTransform():
		p.block.Cycle(1)
	case qualityKeys[key] != 0 && o.HasQuality():
		p.setQuality(o.Quality + qualityKeys[key])
	default:
		return false
	}
	return true
}
