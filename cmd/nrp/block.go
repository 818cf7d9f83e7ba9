package main

import (
	"slices"
	"strconv"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
)

// blockReport is what inspect says about a block. docs/cli.md defines its fields.
type blockReport struct {
	Method  codec.Method `json:"method"`
	X       int          `json:"x"`
	Y       int          `json:"y"`
	Width   int          `json:"width"`
	Height  int          `json:"height"`
	Channel int          `json:"channel"`
	Bits    float64      `json:"bits"`

	Coefficients [][]int32   `json:"coefficients,omitempty"`
	Planes       *int        `json:"planes,omitempty"`
	CellBits     [][]float64 `json:"cell_bits,omitempty"`
	NRPBits      int         `json:"nrp_bits,omitempty"`
	AOPBits      int         `json:"aop_bits,omitempty"`
	HuffmanBits  int         `json:"huffman_bits,omitempty"`

	code                 // the magnitudes of nrp and aop, or the words of a weighted method
	Signs  *code         `json:"signs,omitempty"`
	Arrays []arrayReport `json:"arrays,omitempty"`
	Digits []digitReport `json:"digits,omitempty"`
}

// code is a row of words of one width, with the runs and bases that they stand for.
type code struct {
	Runs       []int    `json:"runs,omitzero"`
	Bases      []int    `json:"bases,omitzero"`
	WordBits   *int     `json:"word_bits,omitempty"`
	Words      []string `json:"words,omitzero"` // many JSON readers round numbers of 64 bits
	OffsetBits *int64   `json:"offset_bits,omitempty"`
}

type arrayReport struct {
	Content string `json:"content"`
	Channel int    `json:"channel"`
	Rows    int    `json:"rows"`
	Values  []int  `json:"values"`
	code
}

type digitReport struct {
	Word      int     `json:"word"`
	Role      string  `json:"role"`
	Cell      int     `json:"cell"`
	Value     int     `json:"value"`
	ZeroShare float64 `json:"zero_share"`
	Low       uint64  `json:"low,string"`
	Size      uint64  `json:"size,string"`
	Bits      float64 `json:"bits"`
}

var contentNames = map[inspect.Content]string{
	inspect.PixelRuns: "lengths", inspect.Colours: "colours", inspect.Differences: "differences",
}

var roleNames = map[inspect.Role]string{
	inspect.RolePartition: "partition", inspect.RoleSetting: "setting", inspect.RoleExtent: "extent",
	inspect.RoleHeight: "height", inspect.RolePlane: "plane", inspect.RoleSign: "sign",
	inspect.RoleGuess: "guess", inspect.RoleRun: "run", inspect.RoleMask: "mask",
}

func newBlockReport(info codec.Info, d *inspect.Detail) blockReport {
	width := d.Rect.Dx()
	r := blockReport{
		Method: info.Method, X: d.Rect.Min.X, Y: d.Rect.Min.Y, Width: width, Height: d.Rect.Dy(), Channel: d.Channel, Bits: d.Bits,
		Coefficients: rows(d.Coefficients, width), CellBits: rows(d.CellBits, width), NRPBits: d.NRPBits, AOPBits: d.AOPBits,
	}
	if info.JPEG != nil { // subsampled colour has as many coefficients for more pixels
		r.Coefficients, r.CellBits, r.HuffmanBits = rows(d.Coefficients, 8), rows(d.CellBits, 8), d.HuffmanBits
	}
	if len(d.Coefficients) > 0 {
		r.Planes = &d.Planes
		if info.Method == codec.NRP || info.Method == codec.AOP {
			// A block of zeros has no array, but keeps the fields.
			r.code = runCode(inspect.Array{Offset: d.Span.Offset + d.Span.Length})
		}
	}
	for _, array := range d.Arrays {
		switch array.Content {
		case inspect.PlaneRuns:
			r.code = runCode(array)
		case inspect.SignRuns:
			r.Signs = new(runCode(array))
		default:
			r.Arrays = append(r.Arrays, arrayReport{contentNames[array.Content], array.Channel, array.Rows, array.Values, arrayCode(array)})
		}
	}
	if len(d.Words) > 0 {
		r.addWeightedWords(d.Words, info.WordLength)
	}
	return r
}

func rows[T any](cells []T, width int) [][]T {
	return slices.Collect(slices.Chunk(cells, max(width, 1)))
}

func arrayCode(array inspect.Array) code {
	c := code{Bases: append([]int{}, array.Bases...), WordBits: &array.WordBits, Words: []string{}, OffsetBits: &array.Offset}
	for _, word := range array.Words {
		c.Words = append(c.Words, strconv.FormatUint(word, 10))
	}
	return c
}

func runCode(array inspect.Array) code {
	c := arrayCode(array)
	c.Runs = append([]int{}, array.Values...)
	return c
}

func (r *blockReport) addWeightedWords(words []inspect.WeightedWord, length int) {
	r.WordBits, r.OffsetBits = &length, &words[0].Span.Offset
	for i, word := range words {
		r.Words = append(r.Words, strconv.FormatUint(word.Value, 10))
		for _, d := range word.Digits {
			if !d.Own {
				continue
			}
			digit := digitReport{Word: i, Role: roleNames[d.Role], Cell: d.Cell, ZeroShare: d.ZeroShare, Low: d.Low, Size: d.Size, Bits: d.Bits}
			if d.One {
				digit.Value = 1
			}
			r.Digits = append(r.Digits, digit)
		}
	}
}
