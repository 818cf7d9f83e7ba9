package wording

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/codec"
)

// Channels says what the names of a result's channels stand for.
func Channels(r *app.Result) string {
	method := r.Options.Method
	text := lang.L("Channels: R, G and B are the red, green and blue of the pixels.")
	switch {
	case r.Stored.Colours() == 1:
		text = lang.L("Channels: this picture is grey, so brightness is its one colour channel.")
	case r.File == nil:
	case method == codec.Weighted:
		text += " " + lang.L("The weighted method codes Y (brightness), Co (orange against blue) and Cg (green against "+
			"purple).")
	case method == codec.JPEG:
		text += " " + lang.L("Most JPEGs code Y (brightness), Cb (how blue) and Cr (how red), the last two often at half the size.")
	case method == codec.NRP || method == codec.AOP:
		text += " " + fmt.Sprintf(lang.L("The %s method codes Y (brightness), U (red less green) and V (blue less green)."), method)
	}
	if r.Stored.HasAlpha() {
		text += " " + lang.L("Alpha is how opaque a pixel is.")
	}
	return text
}

// WordLengthHint says what a longer word does to the files of a method.
func WordLengthHint(m codec.Method) string {
	switch m {
	case codec.NRP, codec.AOP, codec.Polyadic, codec.Background:
		return lang.L("Most bits in a word. Longer tends to cost more.")
	}
	return lang.L("Bits in a word. Longer wastes a little less.")
}

// BlockSizeHint says how to choose a block size for a method.
func BlockSizeHint(m codec.Method) string {
	if m.HasAutoBlock() {
		return lang.L("Auto picks a size for each part of the picture.")
	}
	return lang.L("Large suits smooth areas, small suits edges.")
}
