package sketch

import "strings"

// Lines breaks text between words, so that each line fits a width.
func (p *Pen) Lines(text string, width float64, s Style) (lines []string) {
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && p.Width(lines[last]+" "+word, s) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Leading is the distance from one line of a paragraph to the next.
func (s Style) Leading() float64 { return s.Size * 1.3 }

// Paragraph writes text at the top of area, and takes its lines off that. The last that fits ends in an ellipsis if more follow.
func (p *Pen) Paragraph(area *Box, text string, s Style) {
	lines := p.Lines(text, area.W, s)
	for i := 0; i < len(lines) && area.H >= s.Size; i++ {
		line := area.CutTop(s.Leading())
		if area.H < s.Size {
			lines[i] = strings.Join(lines[i:], " ")
		}
		p.Text(line, lines[i], s)
	}
}
