package main

import (
	"bytes"
	"fmt"
	"math"
)

// plotLine is one codec's mean curve.
type plotLine struct {
	name    string
	samples []sample
	dashed  bool
}

// plotColours are Paul Tol's muted scheme, with black and grey, which colour-blind people can tell apart.
var plotColours = []string{
	"#999933", "#44aa99", "#cc6677", "#aa4499", "#88ccee", "#332288", "#117733", "#ddcc77", "#882255",
	"#000000", "#999999",
}

const panelWidth, panelHeight = 300, 340

// plot draws quality against size as SVG, with one panel for each metric.
func plot(lines []plotLine) []byte {
	var svg bytes.Buffer
	fmt.Fprintln(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1280 420" font-family="sans-serif" font-size="13">`)
	fmt.Fprintln(&svg, `<rect width="1280" height="420" fill="white"/>`)
	drawPanel(&svg, 40, "SSIMULACRA 2 (higher is better)", lines, sample.ssimulacra2, 10)
	drawPanel(&svg, 390, "Butteraugli 3-norm (lower is better)", lines, sample.butteraugli, 0.5)
	drawPanel(&svg, 740, "RGB PSNR, dB (higher is better)", lines, sample.psnr, 2)
	for i, line := range lines {
		y := 45 + 22*i
		fmt.Fprintf(&svg, "<path d=\"M1060 %dh28\" %s/><text x=\"1096\" y=\"%d\">%s</text>\n", y, line.stroke(i), y+4, line.name)
	}
	fmt.Fprintln(&svg, "</svg>")
	return svg.Bytes()
}

func (l plotLine) stroke(index int) string {
	style := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2"`, plotColours[index%len(plotColours)])
	if l.dashed {
		style += ` stroke-dasharray="6 3"`
	}
	return style
}

// axis counts in grid lines, and spans whole ones.
type axis struct{ first, last float64 }

func axisOver(lines []plotLine, value func(sample) float64) axis {
	a := axis{math.Inf(1), math.Inf(-1)}
	for _, line := range lines {
		for _, s := range line.samples {
			a.first, a.last = min(a.first, math.Floor(value(s))), max(a.last, math.Floor(value(s))+1)
		}
	}
	return a
}

func (a axis) share(v float64) float64 { return (v - a.first) / (a.last - a.first) }

func drawPanel(svg *bytes.Buffer, left int, title string, lines []plotLine, metric func(sample) float64, gridStep float64) {
	across := func(s sample) float64 { return math.Log2(s.rate()) }
	up := func(s sample) float64 { return metric(s) / gridStep }
	xs, ys := axisOver(lines, across), axisOver(lines, up)
	x := func(v float64) float64 { return panelWidth * xs.share(v) }
	y := func(v float64) float64 { return panelHeight * (1 - ys.share(v)) }
	label := func(x, y float64, anchor, text string) {
		fmt.Fprintf(svg, "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text)
	}

	fmt.Fprintf(svg, "<g transform=\"translate(%d 35)\">\n", left)
	label(panelWidth/2, -12, "middle", title)
	label(panelWidth/2, panelHeight+37, "middle", "bits a pixel")
	for v := xs.first; v <= xs.last; v++ {
		fmt.Fprintf(svg, `<path d="M%.1f 0v%d" stroke="#ddd"/>`, x(v), panelHeight)
		label(x(v), panelHeight+18, "middle", fmt.Sprint(math.Exp2(v)))
	}
	for v := ys.first; v <= ys.last; v++ {
		fmt.Fprintf(svg, `<path d="M0 %.1fh%d" stroke="#ddd"/>`, y(v), panelWidth)
		label(-6, y(v)+4, "end", fmt.Sprint(v*gridStep))
	}
	for i, line := range lines {
		fmt.Fprintf(svg, `<polyline %s points="`, line.stroke(i))
		for _, s := range line.samples {
			fmt.Fprintf(svg, "%.1f,%.1f ", x(across(s)), y(up(s)))
		}
		fmt.Fprintln(svg, `"/>`)
	}
	fmt.Fprintln(svg, "</g>")
}
