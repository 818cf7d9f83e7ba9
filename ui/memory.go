package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"nrp-studio/ui/kit"
	"nrp-studio/ui/language"
)

const mostRecentFiles = 10

// memory is what the window keeps from one run to the next.
type memory struct{ fyne.Preferences }

func (m memory) language() language.Language      { return language.Language(m.String("language")) }
func (m memory) setLanguage(to language.Language) { m.SetString("language", string(to)) }
func (m memory) appearance() kit.Appearance       { return kit.Appearance(m.String("appearance")) }
func (m memory) setAppearance(to kit.Appearance)  { m.SetString("appearance", string(to)) }
func (m memory) folder() string                   { return m.String("folder") }
func (m memory) setFolder(to string)              { m.SetString("folder", to) }
func (m memory) recent() []string                 { return m.StringList("recent") }
func (m memory) setRecent(paths []string)         { m.SetStringList("recent", paths) }

func (m memory) addRecent(path string) {
	others := slices.DeleteFunc(slices.Clone(m.recent()), func(other string) bool { return other == path })
	m.setRecent(append([]string{path}, others[:min(len(others), mostRecentFiles-1)]...))
}

// windowSize is at first what a screen of 1280x720 leaves inside the frame of a window.
func (m memory) windowSize() fyne.Size {
	if size := m.FloatList("window"); len(size) == 2 {
		return fyne.NewSize(float32(size[0]), float32(size[1]))
	}
	return fyne.NewSize(1270, 690)
}

func (m memory) setWindowSize(size fyne.Size) {
	m.SetFloatList("window", []float64{float64(size.Width), float64(size.Height)})
}
