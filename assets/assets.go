// Package assets holds the files that are built into the window.
package assets

import "embed"

// Translations has a file <area>.<language>.json for each area of the window. It maps the English text to its
// translation.
//
//go:embed translations/*.json
var Translations embed.FS
