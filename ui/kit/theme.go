// Package kit holds the theme and the small widgets that all parts of the window share.
package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The colours that the theme adds to Fyne's.
const (
	ColourBackdrop fyne.ThemeColorName = "backdrop" // behind pictures; a neutral grey, so that it tints nothing
	ColourPanel    fyne.ThemeColorName = "panel"    // behind settings and bars
	ColourMuted                        = theme.ColorNamePlaceHolder
)

// Appearance is the user's choice between the light and the dark theme.
type Appearance string

// The appearances.
const (
	FollowSystem Appearance = ""
	Light        Appearance = "light"
	Dark         Appearance = "dark"
)

// shortcutAlpha looks opaque, and keeps the shortcuts in menus readable: Fyne draws them with the low byte of
// 95% of the text's 16-bit alpha, which for an opaque colour is a mere fifth.
const shortcutAlpha = 0xff6a

type shades struct{ light, dark uint32 } // 0xRRGGBBAA

var colours = map[fyne.ThemeColorName]shades{
	ColourBackdrop:                     {0xe4e4e4ff, 0x141414ff},
	ColourPanel:                        {0xf4f5f7ff, 0x25272bff},
	ColourMuted:                        {0x626873ff, 0x9da3aeff},
	theme.ColorNameBackground:          {0xffffffff, 0x1d1f22ff},
	theme.ColorNameForeground:          {0x1d2128ff, 0xe8eaedff},
	theme.ColorNamePrimary:             {0x1668c7ff, 0x5aa7f5ff},
	theme.ColorNameHyperlink:           {0x1668c7ff, 0x5aa7f5ff},
	theme.ColorNameForegroundOnPrimary: {0xffffffff, 0x0d1620ff},
	theme.ColorNameFocus:               {0x1668c755, 0x5aa7f566},
	theme.ColorNameSelection:           {0x1668c730, 0x5aa7f540},
	theme.ColorNameButton:              {0xe6e8ecff, 0x35383eff},
	theme.ColorNameDisabledButton:      {0xeef0f2ff, 0x2b2d32ff},
	theme.ColorNameDisabled:            {0xa0a5aeff, 0x686d76ff},
	theme.ColorNameInputBackground:     {0xe6e8ecff, 0x35383eff},
	theme.ColorNameInputBorder:         {0xb9bec7ff, 0x565b64ff},
	theme.ColorNameSeparator:           {0xd9dce1ff, 0x383b41ff},
	theme.ColorNameMenuBackground:      {0xffffffff, 0x2d3035ff},
	theme.ColorNameOverlayBackground:   {0xffffffff, 0x25272bff},
	theme.ColorNameWarning:             {0xa85400ff, 0xf0b050ff},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           13,
	theme.SizeNameCaptionText:    11,
	theme.SizeNameSubHeadingText: 15,
	theme.SizeNameHeadingText:    22,
	theme.SizeNameInnerPadding:   6,
	theme.SizeNameInlineIcon:     18,
	theme.SizeNameLineSpacing:    2,
}

type studioTheme struct {
	fyne.Theme
	appearance Appearance
}

// Theme returns the program's theme: Fyne's, more compact and in our colours.
func Theme(appearance Appearance) fyne.Theme {
	return studioTheme{Theme: theme.DefaultTheme(), appearance: appearance}
}

func (t studioTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.appearance {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	case FollowSystem:
	}
	pair, ok := colours[name]
	if !ok {
		return t.Theme.Color(name, variant)
	}
	rgba := pair.dark
	if variant == theme.VariantLight {
		rgba = pair.light
	}
	colour := color.NRGBA{R: byte(rgba >> 24), G: byte(rgba >> 16), B: byte(rgba >> 8), A: byte(rgba)}
	if name == theme.ColorNameForeground {
		r, g, b, _ := colour.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: shortcutAlpha}
	}
	return colour
}

func (t studioTheme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return t.Theme.Size(name)
}

// Colour returns a colour of the present theme. Ask again at every refresh, as the theme may change.
func Colour(name fyne.ThemeColorName) color.Color {
	settings := fyne.CurrentApp().Settings()
	current := settings.Theme()
	if _, ours := current.(studioTheme); !ours {
		current = Theme(FollowSystem)
	}
	return current.Color(name, settings.ThemeVariant())
}
