package settings

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

// highestThreshold is where the slider ends. The format goes on to 255, but the picture is long gone by then.
const highestThreshold = 32

var frameMethods = codec.FrameMethods()

// FramesPanel holds the controls for a sequence.
type FramesPanel struct {
	Content *fyne.Container

	options     codec.Options
	changed     func(codec.Options)
	preferences fyne.Preferences

	method                                 *kit.Select
	threshold                              *kit.Slider
	word                                   *kit.Choice
	methodField, thresholdField, wordField *field
}

// RecallFrames returns the settings that a FramesPanel last remembered.
func RecallFrames(preferences fyne.Preferences) codec.Options {
	return codec.Options{
		Method:     named(frameMethods, preferences.String("framesMethod"), codec.BackgroundWeighted),
		Threshold:  min(max(preferences.Int("threshold"), 0), highestThreshold),
		WordLength: among(preferences, "framesWord", wordLengths),
	}
}

// NewFramesPanel returns a panel that shows options, tells changed of the user's changes, and remembers them.
func NewFramesPanel(preferences fyne.Preferences, options codec.Options, changed func(codec.Options)) *FramesPanel {
	p := &FramesPanel{options: options, changed: changed, preferences: preferences}
	names := make([]string, len(frameMethods))
	for i, method := range frameMethods {
		names[i] = method.String()
	}
	p.method = kit.NewSelect(names, p.setMethod)
	p.threshold = kit.NewSlider(0, highestThreshold, p.setThreshold)
	p.threshold.OnChangeEnded = func(float64) { p.remember() }
	p.word = kit.NewChoice(numbers(wordLengths), func(i int) {
		p.options.WordLength = wordLengths[i]
		p.commit()
		p.remember()
	})
	p.methodField = newField(lang.L("Method"), p.method, "")
	p.thresholdField = newField(lang.L("Threshold"), p.threshold, lang.L("The most that a sample may be off. 0 is exact."))
	p.wordField = newField(lang.L("Word length"), p.word, "")
	p.Content = kit.Column(fieldGap, p.methodField.Container, p.thresholdField.Container, p.wordField.Container)
	p.show()
	return p
}

func (p *FramesPanel) setMethod(index int) {
	p.options.Method = frameMethods[index]
	p.commit()
	p.remember()
}

func (p *FramesPanel) setThreshold(threshold int) {
	if threshold = min(max(threshold, 0), highestThreshold); threshold != p.options.Threshold {
		p.options.Threshold = threshold
		p.commit()
	}
}

func (p *FramesPanel) commit() {
	p.show()
	p.changed(p.options)
}

func (p *FramesPanel) remember() {
	p.preferences.SetString("framesMethod", p.options.Method.String())
	p.preferences.SetInt("threshold", p.options.Threshold)
	p.preferences.SetInt("framesWord", p.options.WordLength)
}

func (p *FramesPanel) show() {
	o, _ := p.options.Resolve() // the controls offer valid values alone
	p.method.Set(p.method.Options, slices.Index(frameMethods, o.Method))
	p.methodField.explain(wording.MethodLine(o.Method))
	p.wordField.explain(wording.WordLengthHint(o.Method))
	p.threshold.Mark(o.Threshold)
	p.thresholdField.value.SetText(strconv.Itoa(o.Threshold))
	p.word.SetSelected(slices.Index(wordLengths, o.WordLength))
}

// HandleKey implements view.KeyHandler.
func (p *FramesPanel) HandleKey(key fyne.KeyName) bool {
	switch key {
	case keys.NextMethod:
		p.setMethod((p.method.SelectedIndex() + 1) % len(frameMethods))
	case keys.NextWordLength:
		p.word.Cycle(1)
	case keys.Less, keys.More:
		p.setThreshold(p.options.Threshold + qualityKeys[key])
		p.remember()
	default:
		return false
	}
	return true
}
