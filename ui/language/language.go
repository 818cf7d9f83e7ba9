// Package language loads the translations. Text is written in English, as a literal in lang.L("…"), and is
// formatted after it is translated, so that a file's name is never read as a template.
package language

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/assets"
)

// Language is a language of the window.
type Language string

// The languages.
const (
	FollowSystem Language = ""
	English      Language = "en"
	Ukrainian    Language = "uk"
)

// Use makes lang.L answer in a language from now on.
func Use(language Language) error {
	system := lang.SystemLocale()
	if language == FollowSystem {
		language = Language(system.LanguageString()[:2])
	}
	texts, err := ukrainian()
	if err != nil {
		return err
	}
	// Spelling out "other" keeps a text such as "Zero" from being read as a plural form.
	messages := make(map[string]map[string]string, len(texts))
	for english, text := range texts {
		if language != Ukrainian {
			text = english
		}
		messages[english] = map[string]string{"other": text}
	}
	data, err := json.Marshal(messages)
	if err != nil {
		return err
	}
	// Fyne always looks under the system's locale, so the chosen texts are filed there.
	for _, locale := range []fyne.Locale{fyne.Locale(English), fyne.Locale(system.LanguageString())} {
		if err := lang.AddTranslationsForLocale(data, locale); err != nil {
			return fmt.Errorf("translations for %s: %w", locale, err)
		}
	}
	return nil
}

func ukrainian() (map[string]string, error) {
	names, err := fs.Glob(assets.Translations, "translations/*.uk.json")
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	for _, name := range names {
		data, err := assets.Translations.ReadFile(name)
		if err != nil {
			return nil, err
		}
		var area map[string]string
		if err := json.Unmarshal(data, &area); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		maps.Copy(texts, area)
	}
	return texts, nil
}
