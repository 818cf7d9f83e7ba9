package inspector

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"nrp-studio/app/job"
	"nrp-studio/app/survey"
	"nrp-studio/codec"
	"nrp-studio/ui/inspector/sketch"
	"nrp-studio/ui/legend"
)

func (v *bitsView) stepsMode() bitsMode {
	return bitsMode{
		name: lang.L("Quantisation tables"), channels: allOrOneChannel,
		sentence: lang.L("What your JPEG's encoder divided each frequency by: a larger step saves bits and loses detail."),
		more: lang.L("The coarsest pattern is at the top left, and finer ones lie further off. A JPEG does not store its quality, " +
			"so the first table is matched to those of libjpeg. Many cameras and editors have tables of their own."),
		gather: func(task job.Task, r bitsRequest, progress survey.Progress) (func(), error) {
			showMap, err := v.mapDensity(task, r, progress)
			return func() {
				showMap()
				v.steps = &stepTables{r.result.JPEG()}
				v.chart.SetMinSize(fyne.NewSize(ledgerWidth, 0))
			}, err
		},
	}
}

// stepTables draws the quantisation tables of a JPEG.
type stepTables struct{ *codec.JPEGInfo }

// distinct names each table after all the components that use it.
func (t stepTables) distinct() (tables []codec.JPEGComponent, largest float64) {
	for _, c := range t.Components {
		if i := slices.IndexFunc(tables, func(other codec.JPEGComponent) bool { return other.Steps == c.Steps }); i >= 0 {
			tables[i].Name += ", " + c.Name
		} else {
			tables = append(tables, c)
		}
		largest = max(largest, float64(slices.Max(c.Steps[:])))
	}
	return tables, largest
}

func (t stepTables) draw(p *sketch.Pen) {
	if cramped(p) {
		return
	}
	area, heading := p.Area().Inset(10, 6), lang.L("Nearest to libjpeg's quality %d")
	if t.ExactQuality {
		heading = lang.L("Exactly libjpeg's quality %d")
	}
	p.Text(area.CutTop(20), fmt.Sprintf(heading, t.Quality), p.Heading())
	tables, largest := t.distinct()
	columns := min(int(math.Ceil(math.Sqrt(float64(len(tables))*area.W/area.H)-0.3)), len(tables))
	columns = max(columns, 1)
	for i, table := range tables {
		box := area.Cell(i%columns, i/columns, columns, (len(tables)+columns-1)/columns).Inset(3, 3)
		p.Text(box.CutTop(18), table.Name, p.Body())
		box.W = min(box.W, box.H)
		box.H = box.W
		shade := func(column, row int) color.NRGBA {
			return p.Tint(legend.Green, 0.1+0.5*float64(table.Steps[8*row+column])/max(largest, 1))
		}
		p.Cells(box, 8, 8, shade)
		for cell, step := range table.Steps {
			p.Number(box.Cell(cell%8, cell/8, 8, 8), strconv.Itoa(int(step)), min(box.W/16, 12), shade(cell%8, cell/8))
		}
	}
}
