package main

import (
	"fmt"
	"slices"
	"strings"

	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
)

func (r blockReport) sheet() sheet {
	var s sheet
	channel := fmt.Sprintf("channel %d", r.Channel)
	if r.Channel == inspect.AllChannels {
		channel = "all channels"
	}
	s.add("Block", "%dx%d at %d,%d, %s, method %s", r.Width, r.Height, r.X, r.Y, channel, r.Method)
	s.add("Cost", "%.1f bits", r.Bits)
	if r.Method == codec.JPEG {
		s.add("", "%d bits in the JPEG's Huffman codes", r.HuffmanBits)
	}
	if r.NRPBits > 0 {
		s.add("", "%d bits under nrp, %d under aop", r.NRPBits, r.AOPBits)
	}
	addGrid(&s, "Coefficients", "%v", r.Coefficients)
	if r.Planes != nil {
		s.add("Planes", "%d", *r.Planes)
	}
	addGrid(&s, "Bits by cell", "%.1f", r.CellBits)
	r.addTo(&s, "")
	if r.Signs != nil {
		s.add("Signs", "")
		r.Signs.addTo(&s, "  ")
	}
	for _, array := range r.Arrays {
		s.add("Array", "%s, %d rows", array.Content, array.Rows)
		addList(&s, "  Values", array.Values)
		array.addTo(&s, "  ")
	}
	return s
}

func (c code) addTo(s *sheet, indent string) {
	addList(s, indent+"Runs", c.Runs)
	addList(s, indent+"Bases", c.Bases)
	if len(c.Words) > 0 {
		s.add(indent+"Words", "%d of %d bits, from bit %d", len(c.Words), *c.WordBits, *c.OffsetBits)
		addList(s, "", c.Words)
	}
}

// addList wraps values over as many lines as they need.
func addList[T int | string](s *sheet, label string, values []T) {
	const width = 64
	line := ""
	for _, value := range values {
		text := fmt.Sprint(value)
		if len(line)+len(text) > width {
			s.add(label, "%s", strings.TrimSpace(line))
			label, line = "", ""
		}
		line += text + " "
	}
	if line != "" {
		s.add(label, "%s", strings.TrimSpace(line))
	}
}

// addGrid aligns values in columns. It leaves out a grid larger than any transform block, such as a flat tile's.
func addGrid[T int32 | float64](s *sheet, label, verb string, grid [][]T) {
	const largestBlock = 32
	if len(grid) > largestBlock {
		return
	}
	width := 0
	for _, row := range grid {
		for _, value := range row {
			width = max(width, len(fmt.Sprintf(verb, value)))
		}
	}
	for _, row := range grid {
		for part := range slices.Chunk(row, largestBlock) {
			cells := make([]string, len(part))
			for i, value := range part {
				cells[i] = fmt.Sprintf("%*s", width, fmt.Sprintf(verb, value))
			}
			s.add(label, "%s", strings.Join(cells, " "))
			label = ""
		}
	}
}
