package block

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app"
	"nrp-studio/ui/inspector/label"
	"nrp-studio/ui/view"
)

// Explain implements view.Explainer.
func (b *Board) Explain(app.State) view.Explanation {
	switch d := b.diagram; {
	case d == nil:
		return view.Explanation{}
	case d.page == decodingPage:
		return view.Explanation{
			Sentence: lang.L("The panel replays how the decoder reads the selected block, a step at a time."),
			More: lang.L("Each formula is the paper's, followed in blue by the same with this block's numbers. Yellow " +
				"marks the bits and cells that the step works on."),
		}
	default:
		return view.Explanation{
			Sentence: lang.L("The panel follows the selected block into the file, from left to right."),
			More:     d.overview() + " " + pointingHint(),
		}
	}
}

func pointingHint() string {
	return lang.L("Point at a stage to read what it does, and at a number to follow it. K and L go from digit to " +
		"digit.")
}

// overview tells the way that the page shows in one sentence.
func (d *diagram) overview() string {
	switch {
	case d.hasPages() && d.page == quantisingPage:
		return d.quantisingNote()
	case d.Transform && d.CellBits == nil:
		return lang.L("The pixels become a few numbers, the coefficients. Their bits are cut into runs, and the runs' " +
			"lengths are packed into the file's words.")
	case d.Predicted != nil:
		return lang.L("The block is guessed from its neighbours. What the guess misses becomes a few numbers, the " +
			"coefficients, which are packed into the file's words.")
	case d.Transform:
		return lang.L("The JPEG's own numbers for this block, its coefficients, are kept as they are and packed more " +
			"tightly into the file's words.")
	case d.Coefficients != nil:
		return lang.L("Only the changes since the frame before are packed into the file's words.")
	case len(d.Arrays) > 0:
		return lang.L("Equal pixels in a row make a run. The runs' lengths and colours are packed into the file's " +
			"words.")
	}
	return lang.L("Each pixel is guessed from those before it. A right guess takes almost no room in the file's " +
		"words, and a surprise takes several bits.")
}

// aboutStage says what the stage with a title shows.
func (d *diagram) aboutStage(title string) string {
	columns, _ := d.grid()
	switch title {
	case lang.L("Pixels"):
		return lang.L("The block as it is in the picture.")
	case lang.L("Prediction"):
		return lang.L("The decoder's guess at this channel of the block, made from the pixels above it and to its " +
			"left.")
	case lang.L("Residual"):
		return lang.L("What the guess missed: orange needs more, blue less. Only this has to be stored.")
	case lang.L("Pattern"):
		return fmt.Sprintf(lang.L("Each coefficient stands for one pattern of waves. This is the pattern of the coefficient in "+
			"column %d, row %d."),
			d.patternCell()%columns, d.patternCell()/columns)
	case d.unquantisedTitle():
		return lang.L("How much of each pattern the block holds, before any rounding: flat at the top left, finest at " +
			"the bottom right.")
	case "÷ " + lang.L("Steps"), "× " + lang.L("Steps"):
		return lang.L("Each coefficient is rounded to a whole number of its step. Larger steps give a smaller file " +
			"and a larger error.")
	case lang.L("Coefficients"):
		return lang.L("The numbers that are stored: how much of each pattern the block holds, rounded. Blank cells " +
			"are 0, and cost little.")
	case lang.L("Restored"):
		return lang.L("The coefficients times their steps, as the decoder uses them.")
	case lang.L("Comes back"):
		return lang.L("The block as the decoder rebuilds it.")
	case lang.L("Error"):
		return lang.L("How far each pixel comes back from the original, in this channel.")
	case lang.L("Changes"):
		return lang.L("How much each sample has changed since the frame before.")
	}
	return d.aboutCode(title)
}

func (d *diagram) unquantisedTitle() string {
	return fmt.Sprintf(lang.L("%s, unquantised"), label.Transform(d.Decisions.Transform))
}

// aboutCode is aboutStage for the stages that lose nothing.
func (d *diagram) aboutCode(title string) string {
	switch title {
	case lang.L("Bit planes"):
		return lang.L("The coefficients in binary: a plane takes the same bit from each, and ± holds the signs. The " +
			"lines show the order of reading.")
	case lang.L("Runs"):
		return lang.L("Each bar is a run, a stretch in which nothing changes. Its number is its length.")
	case lang.L("Arrays"):
		return lang.L("The numbers to be stored, in columns. Each column becomes one word, and the bases say how " +
			"large its digits can be.")
	case lang.L("Words"):
		if len(d.Words) == 0 {
			return lang.L("A word is one number in the file. It holds a whole column: each digit times its weight, added " +
				"up.")
		}
		return lang.L("A word is one number in the file, here in hexadecimal. It holds many yes-or-no answers, its " +
			"digits: each stripe is one, as wide as its cost.")
	case lang.L("How the word narrows"):
		return lang.L("Each row is one yes-or-no question about the block. The likelier answer gets more of the bar " +
			"and costs fewer bits. The arrow marks the word's answer.")
	case lang.L("Cost"):
		return lang.L("The bits spent on each cell: brighter costs more, and blank costs nothing.")
	case lang.L("By method"):
		return lang.L("The bits that each method would spend on these same coefficients.")
	}
	return ""
}
