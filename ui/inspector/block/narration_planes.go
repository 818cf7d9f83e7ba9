package block

import (
	"fmt"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec/inspect"
)

// The symbols and the numbers of formulas are those of the papers that docs/methods.md lists.

func (m moment) ofNRP() narration {
	switch a := m.array; m.Kind {
	case inspect.StepPlanes:
		return m.ofPlanes("q_{bp}")
	case inspect.StepFirstBits:
		return m.ofFirstBits("q_{bp} q_{ℓ} q_{c}", "(16)")
	case inspect.StepRows:
		return m.ofRows("s = W / ([log_{2} q_{ℓ} q_{c}] + 1)", unnumbered())
	case inspect.StepBase:
		return narration{
			fmt.Sprintf(lang.L("Read the base of row %d"), m.Index+1),
			lang.L("Each row has its own base, which is its longest run. That is why the code is called non-equilibrium."),
			[]equation{m.read(fmt.Sprintf("f′_{%d}", m.Index+1), ours())},
		}
	case inspect.StepWidth:
		worked := fmt.Sprintf("= [log_{2}(%s − 1)] + 1 = %d", joined(a.Bases, "·"), m.Result)
		if m.Result == 0 {
			worked = "→ 0"
		}
		return widthNarration(m.Result, equation{"W(E′) = [log_{2}(∏ f′_{i} − 1)] + 1", worked, "(21)"})
	case inspect.StepWord:
		start := fmt.Sprintf("= %d·%d + 1 = %d", m.Index, a.WordBits, m.Index*a.WordBits+1)
		sentence := lang.L("The first formula says at which bit of the array the word starts.") + " " + wordSentence()
		return narration{m.wordTitle(), sentence, []equation{
			{fmt.Sprintf("w_{%d}^{(min)} = (j − 1)·W(E′) + 1", m.Index+1), start, "(25)"}, m.read(fmt.Sprintf("E′_{%d}", m.Index+1), ""),
		}}
	case inspect.StepDigit:
		i, j := m.row, m.column
		digit := fmt.Sprintf("ℓ′_{%d,%d} = [E′_{%d} / P_{%d}] − [E′_{%d} / (f′_{%d} P_{%d})]·f′_{%d}", i, j, j, i, j, i, i, i)
		return narration{m.digitTitle(), m.digitSentence(a.Bases[i-1]) + " " + m.runSentence(), []equation{
			{fmt.Sprintf("P_{%d} = ∏_{γ>%d} f′_{γ}", i, i), m.weightOf(), "(24)"},
			{digit, m.digitOf(a.Bases[i-1]), "(23)"},
			{fmt.Sprintf("ℓ_{%d,%d} = ℓ′_{%d,%d} + 1", i, j, i, j), fmt.Sprintf("= %d", a.Values[m.Index]), "(26)"},
		}}
	case inspect.StepCellsLeft:
		theta := m.Index + 1
		return m.ofCellsLeft(fmt.Sprintf("q̄(%d) = q_{bp} q_{ℓ} q_{c} − ∑∑ ℓ_{i,j}", theta), "(19)",
			equation{"q̄(θ) = 0", fmt.Sprintf("→ ψ = θ = %d", theta), "(20)"})
	case inspect.StepDC:
		return m.ofDC()
	case inspect.StepDequantise:
		return m.ofDequantise("ċ_{#} = c′_{#}·q[#]", "(3)", "c_{#}^{(s)} = ±ċ_{#}", "(7)")
	default:
		return m.ofTransform("H(i, j) = F(i)·C", "(9)", "X(i, j) = H(i, j)·F^{T}(j)", "(12)")
	}
}

func widthNarration(width uint64, e equation) narration {
	sentence := lang.L("Every word of this array has the same width: just enough bits for the largest number that the " +
		"bases allow.")
	if width == 0 {
		sentence = lang.L("Every base is 1, so every digit is 0, and the words take no bits at all.")
	}
	return narration{lang.L("Work out the width of a word"), sentence, []equation{e}}
}

func (m moment) ofAOP() narration {
	of2015 := "2015, " + unnumbered()
	switch a := m.array; m.Kind {
	case inspect.StepPlanes:
		return m.ofPlanes("d")
	case inspect.StepFirstBits:
		return m.ofFirstBits("S_{Σ} = d·m·n", "")
	case inspect.StepRows:
		return m.ofRows("S = V_{mc} / ([log_{2} m n] + 1)", of2015)
	case inspect.StepBase:
		return narration{
			lang.L("Read the base"), lang.L("One base serves the whole array: its longest run plus one. A digit is the run itself, so none is 0."),
			[]equation{m.read("p", ours())},
		}
	case inspect.StepWidth:
		worked := fmt.Sprintf("= [log_{2}(%d^{%d} − 1)] + 1 = %d", a.Bases[0], a.Rows, m.Result)
		return widthNarration(m.Result, equation{"V_{c} = [log_{2}(p^{S} − 1)] + 1", worked, of2015})
	case inspect.StepWord:
		return narration{m.wordTitle(), wordSentence(), []equation{m.read(fmt.Sprintf("C(p)_{%d}", m.Index+1), "")}}
	case inspect.StepLength:
		return m.ofLength()
	case inspect.StepDigit:
		digit := fmt.Sprintf("v_{%d,%d} = [C(p)_{k} / p^{S′−s}] − [C(p)_{k} / p^{S′−s+1}]·p", m.row, m.column)
		length := min(a.Rows, len(a.Values)-(m.column-1)*a.Rows)
		return narration{m.digitTitle(), m.digitSentence(a.Bases[0]) + " " + m.runSentence(), []equation{
			{"p^{S′−s}", fmt.Sprintf("= %d^{%d−%d} = %d", a.Bases[0], length, m.row, m.Weight), ""},
			{digit, m.digitOf(a.Bases[0]), "2014, (3)"},
		}}
	case inspect.StepCellsLeft:
		return m.ofCellsLeft("S_{k,s′} = S_{Σ} − ∑∑ v_{s,γ}", "2015, (1)",
			equation{"S_{Σ} = ∑∑ v_{s,γ}", fmt.Sprintf("→ K = %d", m.Index+1), "2015, (2)"})
	case inspect.StepDC:
		return m.ofDC()
	case inspect.StepDequantise:
		return m.ofDequantise("z‴_{#} = z_{#}·q_{#}", "2015, (5)", "±z‴_{#}", "2015, (6)")
	default:
		return m.ofTransform("Z(i, j) = F(i)·Z‴", of2015, "X′(i, j) = Z(i, j)·F(j)^{(−1)}", of2015)
	}
}

// ofLength is one round of the search for a column's length. The paper's strict < would find none for the word 1.
func (m moment) ofLength() narration {
	word, length := m.array.Words[m.Index], int(m.Result)
	sign, outcome := "≤", equation{"S′ = λ", fmt.Sprintf("= %d", length), "2014, " + lang.L("figure 1")}
	sentence := lang.L("The word is at least the weight of its first digit, so this column is full.")
	switch {
	case m.Weight > word:
		sign, outcome.formula, outcome.worked = ">", "λ := λ − 1", fmt.Sprintf("= %d", length-1)
		sentence = lang.L("The first digit would be 0, and no run is 0. So the column is shorter: try one digit less.")
	case length < m.array.Rows:
		sentence = lang.L("Found: this short column is the array's last, and its length never had to be stored.")
	}
	test := fmt.Sprintf("  %d^{%d} = %d %s %d", m.array.Bases[0], length-1, m.Weight, sign, word)
	return narration{
		fmt.Sprintf(lang.L("Search for the length of column %d: try %d"), m.Index+1, length), sentence,
		[]equation{{fmt.Sprintf("p^{λ−1} ≤ C(p)_{%d} ?", m.Index+1), test, "2014, (2)"}, outcome},
	}
}
