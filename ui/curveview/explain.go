package curveview

import (
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/ui/view"
)

// Explain implements view.Explainer.
func (*curveView) Explain(app.State) view.Explanation {
	return view.Explanation{
		Sentence: lang.L("Size against quality for this picture, in our methods and in other formats: higher and further " +
			"left is better."),
		More: lang.L("Each point is a real file of this picture or, if that is large, an estimate from a sample of it. " +
			"Click one of ours, or a row of the table, to take its settings. " +
			"PSNR measures the mean error, SSIM the structure that is kept, and SSIMULACRA 2 how the picture looks to people."),
	}
}
