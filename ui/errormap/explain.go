package errormap

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/app/difference"
	"nrp-studio/ui/view"
)

// Explain implements view.Explainer.
func (v *errorView) Explain(state app.State) view.Explanation {
	e := view.Explanation{More: lang.L("Errors are in levels of 255, and mostly too small to see, so the gain multiplies them. " +
		"The chart counts the samples that have each error. SSIM compares the structure around each pixel instead: 1 is the same.")}
	result, subject := state.Result, lang.L("the second picture")
	if result.File != nil {
		subject = lang.L("the reconstruction")
	}
	switch kind := v.request().Kind; {
	case result.File != nil && state.Metrics != nil && state.Metrics.MaxError == 0:
		e.Sentence = lang.L("Every pixel came back as it was, so the map of errors is blank.")
	case kind == difference.Signed:
		e.Sentence = fmt.Sprintf(lang.L("Where %s is lighter (orange) or darker (blue) than the original."), subject)
	case kind == difference.SSIM:
		e.Sentence = fmt.Sprintf(lang.L("Where %s has lost the structure of the original: brighter is worse."), subject)
	default:
		e.Sentence = fmt.Sprintf(lang.L("How far each pixel of %s is from the original: black is exact, brighter is further off."), subject)
	}
	return e
}
