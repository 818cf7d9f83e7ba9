package settings

import (
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app/search"
	"nrp-studio/ui/kit"
)

// targetKind is a line of the list beside the target's value.
type targetKind struct {
	name, example, explanation string

	parse func(text string) (target search.Target, ok bool)
	value func(search.Target) float64 // 0 for a target of another kind
}

func targetKinds() []targetKind {
	latin := strings.NewReplacer("к", "k", "м", "m", "г", "g", "б", "b")
	return []targetKind{
		{
			name: lang.L("Target .nrp size"), example: lang.L("e.g. 200 kB"),
			explanation: lang.L("Sizes the .nrp. For a file to send, use Export."),
			parse: func(text string) (search.Target, bool) {
				bytes, err := search.ParseSize(latin.Replace(strings.ToLower(text)))
				return search.Target{Bytes: bytes}, err == nil
			},
			value: func(t search.Target) float64 { return float64(t.Bytes) },
		},
		{
			name: lang.L("Target look"), example: lang.L("e.g. 80"),
			explanation: lang.L("SSIMULACRA 2: 70 is high, 90 looks lossless."),
			parse: func(text string) (search.Target, bool) {
				score, ok := parsePositive(text)
				return search.Target{SSIMULACRA2: score}, ok && score <= 100
			},
			value: func(t search.Target) float64 { return t.SSIMULACRA2 },
		},
		{
			name: lang.L("Target PSNR"), example: lang.L("e.g. 38"), explanation: lang.L("The smallest file with so many decibels."),
			parse: func(text string) (search.Target, bool) {
				decibels, ok := parsePositive(text)
				return search.Target{PSNR: decibels}, ok
			},
			value: func(t search.Target) float64 { return t.PSNR },
		},
	}
}

// read is parse for what is typed, which may have a decimal comma.
func (k targetKind) read(typed string) (search.Target, bool) {
	return k.parse(strings.ReplaceAll(strings.TrimSpace(typed), ",", "."))
}

// prompt is shown while what is typed cannot be read.
func (k targetKind) prompt() string { return lang.L("Type a number") + ", " + k.example }

func parsePositive(text string) (number float64, ok bool) {
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil && number > 0 && !math.IsInf(number, 0)
}

// targetField is the row under the slider: a kind of target, and its value. An empty value is no target.
type targetField struct {
	*fyne.Container
	kinds   []targetKind
	kind    *kit.Select
	value   *entry
	drop    *kit.Button
	active  search.Target
	changed func(search.Target)
	retyped func()
}

func newTargetField(changed func(search.Target), retyped func()) *targetField {
	t := &targetField{kinds: targetKinds(), changed: changed, retyped: retyped, value: newEntry()}
	names := make([]string, len(t.kinds))
	for i, kind := range t.kinds {
		names[i] = kind.name
	}
	t.kind = kit.NewSelect(names, func(int) {
		if t.chosen().value(t.active) == 0 {
			t.value.SetText("")
		}
		t.refresh()
		t.value.focus()
	})
	t.drop = kit.NewFlatButton("", theme.CancelIcon(), func() {
		t.value.SetText("")
		kit.Unfocus(t.value)
	})
	t.value.OnChanged = func(string) { t.apply() }
	t.value.left = func() {
		if _, ok := t.parse(); !ok {
			t.write()
		}
	}
	const kindWidth = 144
	t.Container = kit.Frame(kit.Edges{Left: kit.Sized(kindWidth, t.kind), Right: t.drop}, kit.Inset(2, 0, t.value))
	t.refresh()
	return t
}

func (t *targetField) chosen() targetKind { return t.kinds[t.kind.SelectedIndex()] }

func (t *targetField) parse() (target search.Target, ok bool) {
	if strings.TrimSpace(t.value.Text) == "" {
		return target, true
	}
	return t.chosen().read(t.value.Text)
}

func (t *targetField) apply() {
	if target, ok := t.parse(); ok && target != t.active {
		t.active = target
		t.changed(target)
	}
	t.refresh()
	t.retyped()
}

// show takes a target that was set elsewhere. The one that is being typed is left as it is spelled.
func (t *targetField) show(target search.Target) {
	if target != t.active {
		t.active = target
		t.write()
	}
}

func (t *targetField) write() {
	text := ""
	for i, kind := range t.kinds {
		if value := kind.value(t.active); value > 0 {
			t.kind.Set(t.kind.Options, i)
			text = strconv.FormatFloat(value, 'f', -1, 64)
			break
		}
	}
	t.value.SetText(text)
	t.refresh()
}

func (t *targetField) refresh() {
	t.value.SetPlaceHolder(t.chosen().example)
	kit.SetVisible(t.drop, t.value.Text != "")
	kit.Arrange(t.Container)
}

// explanation is empty while there is no target.
func (t *targetField) explanation() string {
	if _, ok := t.parse(); !ok {
		return t.chosen().prompt()
	}
	if t.active.IsSet() {
		return t.chosen().explanation
	}
	return ""
}
