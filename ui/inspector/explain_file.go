package inspector

import (
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/ui/view"
)

// Explain implements view.Explainer.
func (*fileView) Explain(app.State) view.Explanation {
	return view.Explanation{
		Sentence: lang.L("The parts and bytes of the .nrp file. Click the picture to find a block's bytes, or a byte to " +
			"find its block."),
		More: lang.L("The picture is cut into tiles. Each is coded on its own and has a checksum, so damage stays inside one tile. "+
			"A block need not start or end with a byte, so a byte may be partly lit.") + " " +
			lang.L("Flip a bit of the chosen byte to see what the decoder would make of it without the checksums."),
	}
}
