package block

import (
	"fmt"
	"math/bits"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
)

// ofPolyadic reads the paper's formulas backwards, as it describes the encoder alone.
func (m moment) ofPolyadic() narration {
	base, weight, digit, word := "λ", "h", "ℓ", "N(ℓ)"
	if m.array.Content == inspect.Colours {
		base, weight, digit, word = "χ", "d", "c", "N(c)"
	}
	switch a := m.array; m.Kind {
	case inspect.StepRows:
		return narration{
			lang.L("Work out the rows of the arrays"),
			lang.L("A column has as many colours of 256 values as fit the machine word. The lengths L and the colours C match cell for cell."),
			[]equation{{"m = log_{B}(2^{M} − 1)", fmt.Sprintf("= log_{256}(2^{%d} − 1) ≈ %d", m.options.WordLength, m.Result), "(7)"}},
		}
	case inspect.StepBase:
		return narration{
			fmt.Sprintf(lang.L("Read the base of row %d"), m.Index+1), lang.L("Each row has its own base: its largest digit plus one."),
			[]equation{m.read(fmt.Sprintf("%s_{%d}", base, m.Index+1), ours())},
		}
	case inspect.StepWidth:
		n := widthNarration(m.Result, equation{
			fmt.Sprintf("D_{N} = ∏ %s_{ξ}", base), fmt.Sprintf("= %s = %s", joined(a.Bases, "·"), product(a.Bases)), "",
		})
		n.equations = append(n.equations, equation{"2^{Mj} ≥ D_{N}", fmt.Sprintf("→ M_{j} = %d", m.Result), "(3)"})
		return n
	case inspect.StepWord:
		return narration{m.wordTitle(), wordSentence(), []equation{m.read(fmt.Sprintf("%s_{%d}", word, m.Index+1), "")}}
	case inspect.StepDigit:
		i := m.row
		ofRow := func(symbol string) string { return fmt.Sprintf("%s_{%d}", symbol, i) }
		formula := fmt.Sprintf("%s_{%d,%d} = [N / %s] − [N / (%s %s)]·%s", digit, i, m.column,
			ofRow(weight), ofRow(base), ofRow(weight), ofRow(base))
		return narration{m.digitTitle(), m.digitSentence(a.Bases[i-1]) + " " + m.polyadicDigitSentence(), []equation{
			{fmt.Sprintf("%s_{%d} = ∏_{ξ>%d} %s_{ξ}", weight, i, i, base), m.weightOf(), "(13)"},
			{formula, m.digitOf(a.Bases[i-1]), lang.L("(12), solved")},
		}}
	default:
		var colour []int
		for _, c := range m.Arrays[1:] {
			colour = append(colour, c.Values[m.Index])
		}
		at, place := a.Places[m.Index].Min, fmt.Sprintf("_{%d,%d}", m.row, m.column)
		return narration{
			fmt.Sprintf(lang.L("Paint run %d"), m.Index+1),
			fmt.Sprintf(lang.L("The same cell of L and of C gives a run: its colour is repeated along the row from pixel %d, %d."), at.X, at.Y),
			[]equation{
				{"c" + place, "= " + joined(colour, ", "), "(9)"}, {"ℓ" + place + " + 1", fmt.Sprintf("= %d + 1 = %d", m.Result-1, m.Result), "(10)"},
			},
		}
	}
}

func (m moment) polyadicDigitSentence() string {
	switch {
	case m.array.Places[m.Index].Empty():
		return lang.L("The tile's runs have ended. This 0 only fills the array.")
	case m.array.Content == inspect.PixelRuns:
		return fmt.Sprintf(lang.L("Our digit is a length less one, so this run's length is %d."), m.array.Values[m.Index])
	case m.array.Channel == inspect.AllChannels:
		return lang.L("The digit is the number of the run's colour in the tile's palette.")
	}
	return lang.L("The digit is one channel of the run's colour.")
}

func (m moment) ofBackground() narration {
	switch a := m.array; m.Kind {
	case inspect.StepMaskLongest:
		return m.ofLongest(fmt.Sprintf(lang.L("Read the mask's longest run of the bit %d"), m.Index), fmt.Sprintf("r(%d)", m.Index), "m·n",
			lang.L("The mask has a 1 for each sample of the tile that changed. The longest run sets the width of all like it."))
	case inspect.StepMaskRun:
		return m.ofMaskRun()
	case inspect.StepBase:
		return narration{
			lang.L("Read the base"),
			lang.L("The ones of the mask tell how many differences follow. Each array of them has one base: its largest plus one."),
			[]equation{m.read("λ_{u}", ours())},
		}
	case inspect.StepWidth:
		worked := fmt.Sprintf("= [log_{2}(%d^{%d} − 1)] + 1 = %d", a.Bases[0], a.Rows, m.Result)
		return widthNarration(m.Result, equation{"L(u)_{j} = [log_{2}(λ_{u}^{m} − 1)] + 1", worked, unnumbered()})
	case inspect.StepWord:
		return narration{m.wordTitle(), wordSentence(), []equation{m.read(fmt.Sprintf("N(u)_{%d}", m.Index+1), "")}}
	case inspect.StepDigit:
		digit := fmt.Sprintf("d′_{%d,%d} = [N(u)_{j} / P] − [N(u)_{j} / (λ_{u}·P)]·λ_{u}", m.row, m.column)
		return narration{m.digitTitle(), lang.L("The digit says by how much the sample's change passed the threshold."), []equation{
			{"P", fmt.Sprintf("= %d^{%d} = %d", a.Bases[0], a.Rows-m.row, m.Weight), ""}, {digit, m.digitOf(a.Bases[0]), "(9)"},
		}}
	case inspect.StepSignLongest:
		return m.ofLongest(lang.L("Read the longest run of signs"), "r(h)", "v",
			lang.L("Only the changed samples have signs. Their runs alternate, rises first."))
	case inspect.StepSignRun:
		sentence := lang.L("So many changed samples in a row have risen.")
		if m.Index%2 == 1 {
			sentence = lang.L("So many changed samples in a row have fallen.")
		}
		if m.Index == 0 {
			sentence += " " + lang.L("The first run is stored one too long, since it may be empty.")
		}
		return narration{fmt.Sprintf(lang.L("Read run %d of the signs"), m.Index+1), sentence, []equation{m.read("r(h)", "")}}
	default:
		change, at := m.After-m.Before, a.Places[m.Index].Min
		size, digit := max(change, -change), a.Values[m.Index]
		return narration{
			fmt.Sprintf(lang.L("Change the sample at %d, %d"), at.X, at.Y),
			lang.L("The threshold is added back, the sign is given, and the result is added to the previous frame."),
			[]equation{
				{"d = d′ + ΔP", fmt.Sprintf("= %d + %d = %d", digit, size-digit, size), unnumbered()},
				{"e = ±d", "= " + signed(change), unnumbered()},
				{"a^{(ξ+1)} = e + a^{(ξ)}", fmt.Sprintf("= %s + %d = %d", signed(change), m.Before, m.After), unnumbered()},
			},
		}
	}
}

func (m moment) ofLongest(title, run, total, sentence string) narration {
	width := fmt.Sprintf("= [log_{2} %d] + 1 = %d", m.Result, bits.Len64(m.Result))
	if m.Result == 0 {
		width = "→ 0"
	}
	return narration{title, sentence, []equation{
		{"L(r) = [log_{2}(" + total + " + 1)] + 1", fmt.Sprintf("= [log_{2} %d] + 1 = %d", m.Before+1, m.Span.Length), unnumbered()},
		m.read(run+"_{max}", ""),
		{"L(" + run + ") = [log_{2} " + run + "_{max}] + 1", width, unnumbered()},
	}}
}

func (m moment) ofMaskRun() narration {
	n := narration{
		fmt.Sprintf(lang.L("Read run %d of the mask"), m.Index+1),
		lang.L("A run of zeros: so many samples keep their value. We skip the runs that do not concern this place."),
		[]equation{m.read(fmt.Sprintf("r(%d)", m.Index%2), "")},
	}
	switch {
	case m.Index%2 == 1:
		n.sentence = lang.L("A run of ones: so many samples have changed, and each will get a difference and a sign.")
	case m.Index == 0:
		n.sentence = lang.L("The mask always starts with zeros. " +
			"That run is stored one too long, so that 1 can say that the first sample changed.")
		rule := equation{"r_{1} ≥ 2", "→ q_{11} = 0", "(1)"}
		if m.Result == 1 {
			rule = equation{"r_{1} = 1", "→ q_{11} = 1", "(2)"}
		}
		n.equations = append(n.equations, rule)
	}
	return n
}
