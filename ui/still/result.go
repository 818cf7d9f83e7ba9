package still

import (
	"cmp"
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/theme"

	"nrp-studio/app"
	"nrp-studio/ui/kit"
)

const unknown = "–"

// resultPanel shows the figures of the result. They are grey until they are final.
type resultPanel struct {
	content     *fyne.Container
	size, exact *kit.Text

	bits, toRaw, toSource, psnr, ssim, took *kit.Text
}

func newResultPanel() *resultPanel {
	p := &resultPanel{size: kit.NewHeading(unknown), exact: kit.NewCaption("")}
	p.size.SizeName, p.exact.Alignment = theme.SizeNameHeadingText, fyne.TextAlignTrailing
	p.content = kit.Column(2, container.NewStack(p.size, p.exact))
	row := func(name string) *kit.Text {
		label, value := kit.NewFigureRow(name)
		p.content.Add(label)
		return value
	}
	p.bits, p.toRaw, p.toSource = row(lang.L("Bits per pixel")), row(lang.L("Ratio to raw pixels")), row(lang.L("Ratio to source file"))
	p.psnr, p.ssim, p.took = row("PSNR"), row("SSIM"), row(lang.L("Time to encode"))
	return p
}

func (p *resultPanel) show(state app.State) {
	texts := map[*kit.Text]string{}
	exact := ""
	if r := state.Result; r != nil {
		bytes, pixels := float64(len(r.Data)), float64(r.Stored.Width*r.Stored.Height)
		raw := r.Stored.Format
		if source := state.Document.Source; source != nil {
			raw = source.Pixels.Format
			texts[p.toSource] = kit.Ratio(float64(source.Bytes) / bytes)
		}
		exact = fmt.Sprintf(lang.L("%s bytes"), kit.Count(int64(len(r.Data))))
		texts[p.size] = kit.Bytes(int64(len(r.Data)))
		texts[p.bits] = fmt.Sprintf("%.3f", 8*bytes/pixels)
		texts[p.toRaw] = kit.Ratio(pixels * float64(raw.PixelBytes()) / bytes)
		if r.Elapsed > 0 {
			texts[p.took] = duration(r.Elapsed)
		}
	}
	if m := state.Metrics; m != nil {
		texts[p.psnr], texts[p.ssim] = kit.PSNR(m.PSNR), fmt.Sprintf("%.4f", m.SSIM)
	} else if state.Result != nil && state.Document.Original != nil {
		texts[p.psnr], texts[p.ssim] = "…", "…"
	}
	if state.Busy {
		exact = lang.L("not final…")
	}
	p.exact.SetText(exact)
	for _, figure := range []*kit.Text{p.size, p.bits, p.toRaw, p.toSource, p.psnr, p.ssim, p.took} {
		figure.SetText(cmp.Or(texts[figure], unknown))
		figure.SetMuted(state.Busy)
	}
}

func duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf(lang.L("%d ms"), max(d.Milliseconds(), 1))
	}
	return fmt.Sprintf(lang.L("%.1f s"), d.Seconds())
}
