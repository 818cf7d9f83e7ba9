package ui

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/internal/version"
	"nrp-studio/ui/help"
	"nrp-studio/ui/internal/keys"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/language"
	"nrp-studio/ui/wording"
)

// menus is the menu bar, made from the actions.
type menus struct {
	window  *Window
	bar     *fyne.MainMenu
	entries []entry
}

type entry struct {
	action
	item *fyne.MenuItem
}

func newMenus(w *Window) *menus {
	m := &menus{window: w}
	m.bar = fyne.NewMainMenu(
		m.menu(lang.L("File"), w.fileActions()),
		m.menu(lang.L("Edit"), w.editActions()),
		m.menu(lang.L("View"), w.viewActions()),
		m.menu(lang.L("Help"), w.helpActions()))
	w.window.SetMainMenu(m.bar)
	return m
}

func (m *menus) menu(label string, actions []action) *fyne.Menu {
	menu := fyne.NewMenu(label)
	for _, a := range actions {
		item := &fyne.MenuItem{Label: a.label, IsSeparator: a.label == "", IsQuit: a.quits}
		if a.run != nil {
			item.Action = func() { m.run(a) }
		}
		if a.chord.Key != "" {
			item.Shortcut = &desktop.CustomShortcut{KeyName: a.chord.Key, Modifier: a.chord.Modifier}
		}
		if a.children != nil {
			item.ChildMenu = m.menu("", a.children)
		}
		menu.Items, m.entries = append(menu.Items, item), append(m.entries, entry{a, item})
	}
	return menu
}

// run does the checks that Fyne leaves out for shortcuts, which fire for disabled items and under dialogs too.
func (m *menus) run(a action) {
	if !m.window.covered() && (a.enabled == nil || a.enabled()) {
		a.run()
	}
}

// handleChord runs an action whose shortcut Fyne shows in a menu but does not act on: a bare key, Copy or Paste.
func (m *menus) handleChord(chord keys.Chord) bool {
	for _, e := range m.entries {
		if e.chord == chord {
			m.run(e.action)
			return true
		}
	}
	return false
}

// refresh rebuilds the bar only if it must, since that closes an open menu.
func (m *menus) refresh() {
	changed := false
	for _, e := range m.entries {
		disabled, checked := e.enabled != nil && !e.enabled(), e.checked != nil && e.checked()
		changed = changed || disabled != e.item.Disabled || checked != e.item.Checked
		e.item.Disabled, e.item.Checked = disabled, checked
	}
	if changed {
		m.window.window.SetMainMenu(m.bar)
	}
}

func (w *Window) recentActions() []action {
	var actions []action
	for _, path := range w.memory.recent() {
		label := wording.ShortName(path) + "  –  " + wording.ShortName(filepath.Dir(path))
		actions = append(actions, action{label: label, run: func() { w.Open(path) }})
	}
	if len(actions) == 0 {
		return []action{{label: lang.L("No recent files"), enabled: func() bool { return false }}}
	}
	return append(actions, action{}, action{label: lang.L("Clear the list"), run: func() {
		w.memory.setRecent([]string{})
		w.rebuildMenus()
	}})
}

func (w *Window) addRecent(path string) {
	w.memory.addRecent(path)
	w.rebuildMenus()
}

func (w *Window) rebuildMenus() {
	w.menus = newMenus(w)
	w.menus.refresh()
}

// option is one of several menu items, of which the current one is ticked.
func option[T comparable](w *Window, label string, value T, current func() T, choose func(T)) action {
	return action{label: label, checked: func() bool { return current() == value }, run: func() {
		choose(value)
		w.Changed()
	}}
}

func (w *Window) themeActions() []action {
	choose := func(to kit.Appearance) {
		w.memory.setAppearance(to)
		w.app.Settings().SetTheme(kit.Theme(to))
	}
	return []action{
		option(w, lang.L("As the system"), kit.FollowSystem, w.memory.appearance, choose),
		option(w, lang.L("Light"), kit.Light, w.memory.appearance, choose),
		option(w, lang.L("Dark"), kit.Dark, w.memory.appearance, choose),
	}
}

func (w *Window) languageActions() []action {
	choose := func(to language.Language) {
		w.memory.setLanguage(to)
		w.Tell(lang.L("Language"), lang.L("The language changes at the next start."))
	}
	return []action{
		option(w, lang.L("As the system"), language.FollowSystem, w.memory.language, choose),
		option(w, "English", language.English, w.memory.language, choose),
		option(w, "Українська", language.Ukrainian, w.memory.language, choose),
	}
}

func (w *Window) showHelp() {
	if w.help == nil {
		w.help = help.NewWindowWithin(w.app, keys.Groups(), w.room())
		w.help.SetOnClosed(func() { w.help = nil })
	}
	w.help.Show()
	w.help.RequestFocus()
}

func (w *Window) showAbout() {
	w.Tell(fmt.Sprintf("%s %s", Title, version.Number),
		lang.L("Compresses a picture while you move a slider, and shows where every bit went. Free software under the MIT licence.")+
			"\n\n"+lang.L("Sample photograph: Rachel Michetti, courtesy of Pikolo Espresso Bar, CC0.")+
			"\n"+lang.L("The Ukrainian translation is machine-made."))
}
