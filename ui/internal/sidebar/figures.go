package sidebar

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/internal/raster"
	"nrp-studio/ui/kit"
)

// Unknown stands for a figure that there is not.
const Unknown = "–"

// Totals describes a whole file. A count that is not known is 0.
type Totals struct {
	Bytes, SourceBytes, Pixels int64
	Format                     raster.Format // of the raw pixels
	Final                      bool
	Remedy                     string // for a result that is larger than its source
}

// Figures is the section with the size of the file, and the lesser figures folded under it. They are grey until final.
type Figures struct {
	Content *fyne.Container
	Details *fyne.Container // the part that folds

	size, remark, exact, bits, toRaw, toSource *kit.Text
	all                                        []*kit.Text
}

// NewFigures returns the section with the rows that every file has. leading stay in sight, under the size.
func NewFigures(folded func(), leading ...*kit.Text) *Figures {
	f := &Figures{size: kit.NewHeading(Unknown), remark: kit.NewCaption("").With(kit.Shorten), Details: kit.Column(0)}
	f.size.SizeName, f.all = theme.SizeNameHeadingText, append([]*kit.Text{f.size}, leading...)
	fold := kit.NewFold(lang.L("Details"), f.Details, folded)
	f.Content = kit.Column(0, kit.Frame(kit.Edges{Left: f.size, Right: fold}, kit.Inset(4, 0, f.remark)))
	for _, line := range leading {
		f.Content.Add(line)
	}
	f.Content.Add(f.Details)
	f.exact = f.Add(lang.L("Size"))
	f.bits, f.toRaw, f.toSource = f.Add(lang.L("Bits per pixel")), f.Add(lang.L("Ratio to raw pixels")), f.Add(lang.L("Ratio to source file"))
	return f
}

// Add adds a row to the details.
func (f *Figures) Add(name string) (value *kit.Text) {
	value = AddRow(f.Details, name)
	f.all = append(f.all, value)
	return value
}

// Show fills the rows from the totals, and the added ones from texts, which it changes.
func (f *Figures) Show(file Totals, texts map[*kit.Text]string) {
	remark := lang.L("as .nrp")
	if bytes, pixels := float64(file.Bytes), float64(file.Pixels); bytes > 0 {
		texts[f.exact] = fmt.Sprintf(lang.L("%s bytes"), kit.Count(file.Bytes))
		texts[f.size], texts[f.bits] = kit.Bytes(file.Bytes), fmt.Sprintf("%.3f", 8*bytes/pixels)
		texts[f.toRaw] = kit.Ratio(pixels * float64(file.Format.PixelBytes()) / bytes)
		if file.SourceBytes > 0 {
			texts[f.toSource] = kit.Ratio(float64(file.SourceBytes) / bytes)
		}
	}
	if !file.Final {
		remark = lang.L("not final…")
	}
	f.remark.SetText(remark)
	for _, figure := range f.all {
		figure.SetText(cmp.Or(texts[figure], Unknown))
		figure.SetMuted(!file.Final)
	}
}
