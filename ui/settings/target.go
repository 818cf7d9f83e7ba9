package settings

import (
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/widget"

	"nrp-studio/app/search"
	"nrp-studio/ui/kit"
)

const (
	noTarget = iota
	sizeTarget
	psnrTarget
)

// targetField is the choice of a target, and its value.
type targetField struct {
	*field
	kind    *kit.Choice
	value   *entry
	texts   [3]string // what was last typed for each kind
	changed func(search.Target)
}

func newTargetField(changed func(search.Target)) *targetField {
	t := &targetField{changed: changed, texts: [3]string{sizeTarget: "100k", psnrTarget: "38"}, value: newEntry()}
	t.kind = kit.NewChoice([]string{lang.L("None"), lang.L("Size"), "PSNR"}, func(kind int) {
		t.value.SetText(t.texts[kind])
		t.refresh()
		t.apply()
	})
	t.value.OnChanged = func(text string) {
		if kind := t.kind.Selected(); text != t.texts[kind] {
			t.texts[kind] = text
			t.apply()
		}
	}
	t.value.OnSubmitted = func(string) { kit.Unfocus(t.value) }
	t.field = newField(lang.L("Target"), kit.Frame(kit.Edges{Right: kit.Sized(72, kit.Inset(2, 0, t.value))}, t.kind), "")
	t.refresh()
	return t
}

func (t *targetField) parse() (target search.Target, ok bool) {
	text := strings.ReplaceAll(strings.TrimSpace(t.texts[t.kind.Selected()]), ",", ".")
	var err error
	switch t.kind.Selected() {
	case sizeTarget:
		target.Bytes, err = search.ParseSize(text)
	case psnrTarget:
		target.PSNR, err = strconv.ParseFloat(text, 64)
	default:
		return target, true
	}
	return target, err == nil && target.IsSet() && target.PSNR >= 0 && !math.IsInf(target.PSNR, 0)
}

func (t *targetField) apply() {
	target, ok := t.parse()
	if ok {
		t.changed(target)
	}
	t.refresh()
}

// clear shows that there is no target, unless the user is in the middle of typing one.
func (t *targetField) clear() {
	if _, ok := t.parse(); ok && t.kind.Selected() != noTarget {
		t.kind.SetSelected(noTarget)
		t.value.SetText("")
		t.refresh()
	}
}

func (t *targetField) refresh() {
	kit.SetEnabled(t.value, t.kind.Selected() != noTarget)
	_, ok := t.parse()
	switch {
	case !ok:
		t.explain(lang.L("Type a size such as 200k, or decibels such as 40."))
	case t.kind.Selected() == sizeTarget:
		t.explain(lang.L("The best quality that fits this size."))
	case t.kind.Selected() == psnrTarget:
		t.explain(lang.L("The smallest file with so many decibels."))
	default:
		t.explain(lang.L("Lets the program find the quality factor."))
	}
}

// entry is a text box that Escape leaves.
type entry struct{ widget.Entry }

func newEntry() *entry {
	e := &entry{}
	e.Scroll, e.Wrapping = fyne.ScrollNone, fyne.TextWrapOff
	e.ExtendBaseWidget(e)
	return e
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		kit.Unfocus(e)
	} else {
		e.Entry.TypedKey(key)
	}
}
