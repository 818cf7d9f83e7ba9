// Package assets holds the files that are built into the window.
package assets

import "embed"

// Translations has a file <area>.<language>.json for each area of the window. It maps the English text to its
// translation.
//
//go:embed translations/*.json
var Translations embed.FS

// Icon is icon.svg as a PNG of 256 pixels.
//
//go:embed icon.png
var Icon []byte

// Sample is the picture that the window starts with: a photograph by Rachel Michetti, courtesy of
// Pikolo Espresso Bar, CC0, as shipped with scikit-image.
//
//go:embed coffee.png
var Sample []byte

// SampleName is the sample's file name.
const SampleName = "coffee.png"
