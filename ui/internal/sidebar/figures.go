package sidebar

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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
}

// Figures is the section with the size of the file. Its figures are grey until they are final.
type Figures struct {
	Content *fyne.Container

	size, exact, bits, toRaw, toSource *kit.Text
	all                                []*kit.Text
}

// NewFigures returns the section with the rows that every file has.
func NewFigures() *Figures {
	f := &Figures{size: kit.NewHeading(Unknown), exact: kit.NewCaption("")}
	f.size.SizeName, f.exact.Alignment = theme.SizeNameHeadingText, fyne.TextAlignTrailing
	f.Content, f.all = kit.Column(0, container.NewStack(f.size, f.exact)), []*kit.Text{f.size}
	f.bits, f.toRaw, f.toSource = f.Add(lang.L("Bits per pixel")), f.Add(lang.L("Ratio to raw pixels")), f.Add(lang.L("Ratio to source file"))
	return f
}

// Add adds a row.
func (f *Figures) Add(name string) (value *kit.Text) {
	value = AddRow(f.Content, name)
	f.all = append(f.all, value)
	return value
}

// Show fills the rows from the totals, and the added ones from texts, which it changes.
func (f *Figures) Show(file Totals, texts map[*kit.Text]string) {
	exact := ""
	if bytes, pixels := float64(file.Bytes), float64(file.Pixels); bytes > 0 {
		exact = fmt.Sprintf(lang.L("%s bytes"), kit.Count(file.Bytes))
		texts[f.size], texts[f.bits] = kit.Bytes(file.Bytes), fmt.Sprintf("%.3f", 8*bytes/pixels)
		texts[f.toRaw] = kit.Ratio(pixels * float64(file.Format.PixelBytes()) / bytes)
		if file.SourceBytes > 0 {
			texts[f.toSource] = kit.Ratio(float64(file.SourceBytes) / bytes)
		}
	}
	if !file.Final {
		exact = lang.L("not final…")
	}
	f.exact.SetText(exact)
	for _, figure := range f.all {
		figure.SetText(cmp.Or(texts[figure], Unknown))
		figure.SetMuted(!file.Final)
	}
}
