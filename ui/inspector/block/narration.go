package block

import (
	"fmt"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/lang"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
)

// narration is a step of the decoder in the terms of its paper. Every result is the decoder's; nothing is decoded here.
type narration struct {
	title, sentence string
	equations       []equation
}

// equation is a formula as the paper prints it, the same with this block's numbers, and its number in the paper.
type equation struct{ formula, worked, number string }

func unnumbered() string { return lang.L("no number") }

// ours marks what the paper leaves open.
func ours() string { return lang.L("not in the paper") }

// paperOf names the source of a method's formulas.
func paperOf(m codec.Method) string {
	return map[codec.Method]string{
		codec.NRP: lang.L("Barannik, Gulak and Yudin, 2009"), codec.AOP: lang.L("Boyko and others, 2014 and 2015"),
		codec.Polyadic: lang.L("Korolyov, Barannik and Ginevsky, 2001"), codec.Background: lang.L("Yakovenko and Lekakh, 2013"),
	}[m]
}

// symbolsOf says what the letters of a method's formulas stand for.
func symbolsOf(m codec.Method) string {
	return map[codec.Method]string{
		codec.NRP: lang.L("E′ is the word · f′ is a base · P is a weight · ℓ′ is a digit · ℓ is a run's length · s is the " +
			"number of rows · q_{bp} is the number of planes · q_{ℓ} q_{c} counts a plane's cells · W is a width in bits"),
		codec.AOP:        lang.L("C(p) word · p base · v digit, or run · S rows · S′, λ rows of this column · d planes · m n cells of a plane"),
		codec.Polyadic:   lang.L("N word · λ, χ bases · h, d weights · ℓ length · c colour · m rows · M bits of a word · B colour values"),
		codec.Background: lang.L("r run · L bits of a field · N word · λ base · P weight · d′ digit · ΔP threshold · e change · a sample"),
	}[m]
}

// notSymbols finds letters that only look like symbols: in the mark of a sign, in the name of a q, and in words.
var notSymbols = regexp.MustCompile(`\^\{\(s\)\}|q_\{[^}]*\}|log|left|difference`)

// key names the letters that the formulas use. Each entry of symbolsOf starts with one, or with two and a comma.
func (n narration) key(m codec.Method) string {
	var entries []string
	for entry := range strings.SplitSeq(symbolsOf(m), " · ") {
		words := strings.Fields(entry)
		first, paired := strings.CutSuffix(words[0], ",")
		if slices.ContainsFunc(n.equations, func(e equation) bool {
			formula := e.formula
			if !strings.Contains(first, "_") {
				formula = notSymbols.ReplaceAllString(formula, "")
			}
			return strings.Contains(formula, first) || paired && strings.Contains(formula, words[1])
		}) {
			entries = append(entries, entry)
		}
	}
	return strings.Join(entries, "  ·  ")
}

// moment is a step with what it refers to.
type moment struct {
	inspect.Step
	*diagram
	array       inspect.Array // empty if the block has none
	row, column int           // of a digit, from 1
}

func (d *diagram) moment(index int) moment {
	m := moment{Step: d.Decoding[index], diagram: d}
	if m.Array < len(d.Arrays) {
		m.array = d.Arrays[m.Array]
		m.row, m.column = m.Index%m.array.Rows+1, m.Index/m.array.Rows+1
	}
	return m
}

// concernsValue reports whether the step's Index is that of a value.
func (m moment) concernsValue() bool {
	return m.Kind == inspect.StepDigit || m.Kind == inspect.StepPixels || m.Kind == inspect.StepChange
}

func (m moment) narrate() narration {
	tell := map[codec.Method]func() narration{
		codec.NRP: m.ofNRP, codec.AOP: m.ofAOP, codec.Polyadic: m.ofPolyadic, codec.Background: m.ofBackground,
	}[m.options.Method]
	return tell()
}

// binary writes the field that the step reads.
func (m moment) binary() string { return fmt.Sprintf("%0*b", m.Span.Length, m.Stored) }

func (m moment) field() string {
	if m.Span.Length == 0 {
		return "0"
	}
	return m.binary() + "_{2}"
}

// read is the equation of a field that holds its number less a bias.
func (m moment) read(symbol, number string) equation {
	if m.Result == m.Stored {
		return equation{symbol, fmt.Sprintf("= %s = %d", m.field(), m.Result), number}
	}
	return equation{symbol, fmt.Sprintf("= %s + %d = %d", m.field(), m.Result-m.Stored, m.Result), number}
}

func joined(numbers []int, sign string) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = strconv.Itoa(number)
	}
	return strings.Join(texts, sign)
}

// product may pass 64 bits.
func product(numbers []int) string {
	result := big.NewInt(1)
	for _, number := range numbers {
		result.Mul(result, big.NewInt(int64(number)))
	}
	return result.String()
}

// weightOf is the product of the bases under the digit's row.
func (m moment) weightOf() string {
	if under := m.array.Bases[m.row:]; len(under) > 1 {
		return fmt.Sprintf("= %s = %d", joined(under, "·"), m.Weight)
	}
	return fmt.Sprintf("= %d", m.Weight)
}

// digitOf fills in the formula that all four papers share.
func (m moment) digitOf(base int) string {
	word := m.array.Words[m.column-1]
	return fmt.Sprintf("= [%d / %d] − [%d / (%d·%d)]·%d = %d", word, m.Weight, word, base, m.Weight, base, m.Result)
}

// digitSentence is digitOf in words.
func (m moment) digitSentence(base int) string {
	word := m.array.Words[m.column-1]
	return fmt.Sprintf(lang.L("Divide the word by this row's weight and drop the fraction: %d ÷ %d gives %d. The digit is its "+
		"remainder by the base %d, which is %d."),
		word, m.Weight, word/m.Weight, base, m.Result)
}

func (m moment) digitTitle() string {
	return fmt.Sprintf(lang.L("Take digit %d out of word %d"), m.row, m.column)
}

func (m moment) wordTitle() string { return fmt.Sprintf(lang.L("Read word %d"), m.Index+1) }

func wordSentence() string {
	return lang.L("A word is one positional number. Its digits are one column of the array.")
}

// The steps that nrp and aop share.

func (m moment) planesOfArray() int {
	if m.array.Content == inspect.SignRuns {
		return 1
	}
	return m.Planes
}

func (m moment) ofPlanes(symbol string) narration {
	sentence := lang.L("The paper fixes the number of bit planes for the whole picture. Here each block starts with its own.")
	if m.Result == 0 {
		sentence = lang.L("No planes: every coded coefficient is 0, and the block has no words. Choose a busier block to see some.")
	}
	return narration{lang.L("Read the number of bit planes"), sentence, []equation{m.read(symbol, ours())}}
}

func (m moment) ofFirstBits(cells, number string) narration {
	size := m.Size()
	n := narration{
		lang.L("Read the first bit of each plane"),
		lang.L("Runs of zeros and ones alternate, so one bit tells them all. The runs must fill every cell of the planes."),
		[]equation{
			{lang.L("first bits"), "= " + strings.Join(strings.Split(m.binary(), ""), ", "), ours()},
			{cells, fmt.Sprintf("= %d·%d·%d = %d", m.planesOfArray(), size.Y, size.X, m.planesOfArray()*m.cells()), number},
		},
	}
	if m.array.Content == inspect.SignRuns {
		n.title = lang.L("Start on the signs")
		n.sentence = lang.L("The signs are one more plane, with 1 for a negative coefficient. It is read in the same way.")
	}
	return n
}

func (m moment) ofRows(formula, number string) narration {
	worked := fmt.Sprintf("= %d / ([log_{2} %d] + 1) = %d / %d → %d",
		m.options.WordLength, m.cells(), m.options.WordLength, bits.Len(uint(m.cells())), m.Result)
	return narration{
		lang.L("Work out the rows of the array"),
		lang.L("A column has as many runs as would fit the machine word even if each filled a whole plane."),
		[]equation{{formula, worked, number}},
	}
}

func (m moment) runSentence() string {
	run := m.runs[m.runOfValue(m.Array, m.Index)]
	if run.One {
		return fmt.Sprintf(lang.L("It gives a run of ones, %d long, which fills the block's next cells along the diagonals."), run.Length)
	}
	return fmt.Sprintf(lang.L("It gives a run of zeros, %d long, which fills the block's next cells along the diagonals."), run.Length)
}

func (m moment) ofCellsLeft(formula, number string, end equation) narration {
	first := m.Index * m.array.Rows
	runs, total := m.array.Values[first:min(first+m.array.Rows, len(m.array.Values))], m.planesOfArray()*m.cells()
	if first > 0 { // the earlier columns as one term
		runs = append([]int{total - m.Before}, runs...)
	}
	n := narration{
		lang.L("Count the cells left"), lang.L("The number of words is not stored. Cells are left, so another word follows."),
		[]equation{{formula, fmt.Sprintf("= %d − (%s) = %d", total, joined(runs, " + "), m.After), number}},
	}
	if m.After == 0 {
		n.equations = append(n.equations, end)
		n.sentence = lang.L("No cell is left, so this was the array's last word. Only now is it known where the next field starts.")
	}
	return n
}

func (m moment) ofDC() narration {
	return narration{
		lang.L("Restore the first coefficient"),
		lang.L("Not in the paper: we store it as a difference from the block to the left, which leaves most blocks fewer planes."),
		[]equation{{lang.L("DC = left + difference"), fmt.Sprintf("= %d + %s = %d", m.Before, signed(m.After-m.Before), m.After), ""}},
	}
}

func signed(n int) string {
	if n < 0 {
		return fmt.Sprintf("(−%d)", -n)
	}
	return strconv.Itoa(n)
}

// ofDequantise takes formulas in which # stands for the cell's row and column.
func (m moment) ofDequantise(scale, scaleNumber, sign, signNumber string) narration {
	cell := m.exampleCell()
	place := fmt.Sprintf("%d,%d", cell/m.Size().X+1, cell%m.Size().X+1)
	level, restored := m.levelsWithDC()[cell], m.Restored[cell]
	scaled := fmt.Sprintf("= %d·%.2f = %.2f", max(level, -level), m.Steps[cell], max(restored, -restored))
	n := narration{
		lang.L("Multiply by the steps, and give the signs"),
		lang.L("Every coefficient is multiplied by its step. Point at a cell to see its numbers."),
		[]equation{
			{strings.ReplaceAll(scale, "#", place), scaled, scaleNumber},
			{strings.ReplaceAll(sign, "#", place), strings.ReplaceAll(fmt.Sprintf("= %.2f", restored), "-", "−"), signNumber},
		},
	}
	if m.options.NoQuantise {
		n.sentence = lang.L("Nothing was quantised, so every step is 1. Point at a cell to see its numbers.")
	}
	return n
}

func (m moment) ofTransform(columns, columnsNumber, rows, rowsNumber string) narration {
	cell := m.exampleCell()
	sample := fmt.Sprintf("→ x_{%d,%d} = %.0f", cell/m.Size().X+1, cell%m.Size().X+1, m.Residual[cell])
	return narration{
		lang.L("Turn the coefficients into samples"),
		lang.L("The inverse DCT gives this channel's samples, around 0. Y, U and V together then give R, G and B."),
		[]equation{{columns, "", columnsNumber}, {rows, strings.ReplaceAll(sample, "-", "−"), rowsNumber}},
	}
}
