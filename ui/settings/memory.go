package settings

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"nrp-studio/app/compress"
	"nrp-studio/codec"
)

// Recall returns the settings that were last remembered, with the default for any that is missing or unknown.
func Recall(preferences fyne.Preferences) compress.Settings {
	o := codec.Options{
		Quality:    min(max(preferences.Int("quality"), 0), highestQuality),
		BlockSize:  among(preferences, "block", codec.BlockSizes()),
		WordLength: among(preferences, "word", wordLengths),

		BlockHeight: among(preferences, "block-height", codec.BlockSizes()),
		NoQuantise:  preferences.Bool("no-quantise"),
	}
	o.Method = named(methods, preferences.String("method"), codec.Weighted)
	o.Effort = named(efforts, preferences.String("effort"), codec.EffortDefault)
	o.Tune = named(tunes, preferences.String("tune"), codec.TuneAuto)
	return compress.Settings{Options: o, Strip: preferences.Bool("strip"), StripGPS: preferences.Bool("stripGPS")}
}

func among(preferences fyne.Preferences, key string, values []int) int {
	if value := preferences.Int(key); slices.Contains(values, value) {
		return value
	}
	return 0
}

func named[T fmt.Stringer](values []T, name string, fallback T) T {
	for _, value := range values {
		if value.String() == name {
			return value
		}
	}
	return fallback
}

// Remember keeps settings for the next start. A target belongs to its picture, and is not kept.
func Remember(preferences fyne.Preferences, s compress.Settings) {
	preferences.SetString("method", s.Options.Method.String())
	preferences.SetInt("quality", s.Options.Quality)
	preferences.SetInt("block", s.Options.BlockSize)
	preferences.SetInt("block-height", s.Options.BlockHeight)
	preferences.SetBool("no-quantise", s.Options.NoQuantise)
	preferences.SetInt("word", s.Options.WordLength)
	preferences.SetString("effort", s.Options.Effort.String())
	preferences.SetString("tune", s.Options.Tune.String())
	preferences.SetBool("strip", s.Strip)
	preferences.SetBool("stripGPS", s.StripGPS)
}
