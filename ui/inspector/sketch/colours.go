package sketch

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/ui/kit"
)

// Colours are those of the theme that drawings use.
type Colours struct {
	Paper, Panel, Ink, Muted, Rule, Accent color.NRGBA
}

func themeColours() Colours {
	get := func(name fyne.ThemeColorName) color.NRGBA {
		colour, _ := color.NRGBAModel.Convert(kit.Colour(name)).(color.NRGBA)
		return colour
	}
	return Colours{
		Paper: get(theme.ColorNameBackground), Panel: get(kit.ColourPanel), Ink: get(theme.ColorNameForeground),
		Muted: get(kit.ColourMuted), Rule: get(theme.ColorNameSeparator), Accent: get(theme.ColorNamePrimary),
	}
}

// Tint returns the paper with a share of colour mixed in.
func (c Colours) Tint(colour color.NRGBA, share float64) color.NRGBA {
	return Mix(c.Paper, colour, share)
}

// Mix goes a share of the way from one opaque colour to another.
func Mix(from, to color.NRGBA, share float64) color.NRGBA {
	between := func(a, b byte) byte { return byte(float64(a) + (float64(b)-float64(a))*share + 0.5) }
	return color.NRGBA{R: between(from.R, to.R), G: between(from.G, to.G), B: between(from.B, to.B), A: 0xff}
}

// Faded returns colour with a share of its opacity.
func Faded(colour color.NRGBA, share float64) color.NRGBA {
	colour.A = byte(float64(colour.A) * share)
	return colour
}

// InkOn returns black or white, whichever reads better on ground.
func InkOn(ground color.NRGBA) color.NRGBA {
	if 3*int(ground.R)+6*int(ground.G)+int(ground.B) > 1300 {
		return color.NRGBA{R: 0x14, G: 0x16, B: 0x1a, A: 0xff}
	}
	return color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
}
