package curveview

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/curve"
	"nrp-studio/ui/kit"
	"nrp-studio/ui/wording"
)

// measure is a figure that the chart and the table can show.
type measure struct {
	name, title string
	of          func(curve.Point) float64
	write       func(float64) string
}

func measures() []measure {
	return []measure{
		{wording.ScoreName, wording.ScoreName, func(p curve.Point) float64 { return p.SSIMULACRA2 }, wording.Score},
		{"PSNR", lang.L("PSNR, dB"), func(p curve.Point) float64 { return p.PSNR }, kit.PSNR},
		{"SSIM", "SSIM", func(p curve.Point) float64 { return p.SSIM }, func(v float64) string { return fmt.Sprintf("%.4f", v) }},
	}
}
