package compare

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/ui/view"
)

// Explain implements view.Explainer.
func (v *compareView) Explain(state app.State) view.Explanation {
	result, original := state.Result, state.Document.Original
	method := result.Options.Method
	e := view.Explanation{More: lang.L("The wheel zooms and a drag pans, on both sides at once. Split and Flicker put the two in one place, " +
		"where small differences are easier to see.")}
	switch {
	case v.left.caption != nil:
		return view.Explanation{Sentence: lang.L("The two pictures in step: zoom in to see where they differ."), More: e.More}
	case original == nil && result.JPEG() != nil:
		e.Sentence = lang.L("This is an exact archive of a JPEG. Export gives that very file back.")
		return e
	case original == nil:
		e.Sentence = lang.L("The picture that this file holds. Its original is not attached.")
		return e
	case !v.showsBeforeAndAfter():
		e.Sentence = lang.L("The two pictures in step: zoom in to see where they differ.")
	case result.JPEG() != nil:
		e.Sentence = lang.L("The jpeg method gives back the very same file, and so every pixel.")
	case method.IsExact() && original.Stored.Depth == result.Stored.Depth:
		e.Sentence = fmt.Sprintf(lang.L("The %s method gives back every pixel as it was."), method)
	default:
		e.Sentence = fmt.Sprintf(lang.L("The picture before and after compression by the %s method."), method)
	}
	e.Sentence += " " + lang.L("Click the picture to follow a block into the file.")
	return e
}

func (v *compareView) showsBeforeAndAfter() bool {
	return min(v.left.source, v.right.source) == original && max(v.left.source, v.right.source) == current
}
