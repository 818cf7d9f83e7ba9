package wording

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/ui/kit"
)

// ScoreName is the name of the measure that follows the eye.
const ScoreName = "SSIMULACRA 2"

// Score writes a SSIMULACRA 2 score. It rounds down, so that the figure can be given as a target, and 100 means equal.
func Score(score float64) string { return fmt.Sprintf("%.1f", math.Floor(score*10)/10) }

// ScoreMeaning says what a score looks like, after the scale of the measure's authors.
func ScoreMeaning(score float64) string {
	switch {
	case score >= 100:
		return lang.L("The same as the original")
	case score >= 90:
		return lang.L("Visually lossless")
	case score >= 85:
		return lang.L("Excellent: no change seen when flipping")
	case score >= 80:
		return lang.L("Very high: no change seen side by side")
	case score >= 70:
		return lang.L("High: flaws are hard to notice")
	case score >= 50:
		return lang.L("Medium: flaws show on a close look")
	case score >= 30:
		return lang.L("Low: flaws are plain to see")
	default:
		return lang.L("Very low: strong distortion")
	}
}

// ScoredFigures is Figures with the score, if that is known yet. It stands first, since a long line loses its end.
func ScoredFigures(bytes int64, psnr, ssim float64, score *float64) string {
	size, figures := kit.Bytes(bytes), Figures(bytes, psnr, ssim)
	if score == nil {
		return figures
	}
	return size + Dot + ScoreName + ": " + Score(*score) + figures[len(size):]
}
