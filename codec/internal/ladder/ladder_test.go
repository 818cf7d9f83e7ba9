package ladder

import (
	"image"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/bitio"
	"nrp-studio/codec/internal/nrp/runs"
	"nrp-studio/codec/internal/positional"
	"nrp-studio/internal/planes"
)

// reader decodes the codes from their bytes and the settings alone.
type reader struct {
	bitio.Reader
	t          *testing.T
	size       image.Point
	wordLength int
	shared     []byte
	channel    int
	nrp        *runs.Coder
}

func (r *reader) number(width int) int { return int(r.Read(width)) }

func (r *reader) gamma() int {
	zeros := 0
	for r.Read(1) == 0 {
		require.False(r.t, r.Overrun())
		zeros++
	}
	return 1<<zeros | r.number(zeros)
}

func (r *reader) signs(levels []int16) {
	for i, level := range levels {
		if level != 0 && r.Read(1) == 1 {
			levels[i] = -level
		}
	}
}

func (r *reader) literal(levels []int16) {
	if depth := int(r.shared[0]); depth > 0 {
		require.True(r.t, r.nrp.ReadPlanes(&r.Reader, levels, depth-1, 0, nil))
		require.True(r.t, r.nrp.ReadPlanes(&r.Reader, levels, planes.Signs, planes.Signs, nil))
	}
}

func (r *reader) asStored(levels []int16) { require.True(r.t, r.nrp.Read(&r.Reader, levels, nil)) }

func (r *reader) plainSigns(levels []int16) {
	if depth := r.number(runs.DepthBits); depth > 0 {
		require.True(r.t, r.nrp.ReadPlanes(&r.Reader, levels, depth-1, 0, nil))
		r.signs(levels)
	}
}

func (r *reader) impliedRun(levels []int16) {
	depth, stored := r.number(runs.DepthBits), 0
	firsts, counts := make([]int, depth), make([]int, depth)
	for plane := depth - 1; plane >= 0; plane-- {
		firsts[plane] = r.number(1)
		counts[plane] = r.gamma() - 1
		stored += counts[plane]
	}
	runBits := bits.Len(uint(len(levels)))
	bases := make([]int, min(r.wordLength/runBits, stored))
	for row := range bases {
		bases[row] = r.number(runBits-1) + 1
	}
	var digits []int
	for len(digits) < stored {
		column := make([]int, len(bases))
		require.True(r.t, positional.ReadColumns(&r.Reader, column, bases, nil))
		digits = append(digits, column...)
	}
	for plane := depth - 1; plane >= 0; plane-- {
		var lengths []int
		left := len(levels)
		for _, digit := range digits[:counts[plane]] {
			lengths, left = append(lengths, digit+1), left-digit-1
		}
		_, ok := planes.NewStack(r.size).Paint(levels, plane, firsts[plane], append(lengths, left))
		require.True(r.t, ok)
		digits = digits[counts[plane]:]
	}
	r.signs(levels)
}

func (r *reader) byDiagonals(levels []int16) {
	diagonals := planes.Diagonals(r.size)
	for _, diagonal := range diagonals[:r.number(bits.Len(uint(len(diagonals))))] {
		bases := wordBases(nil, r.gamma(), len(diagonal), r.wordLength)
		if len(diagonal) == 1 {
			levels[diagonal[0]] = int16(bases[0] - 1)
			continue
		}
		require.LessOrEqual(r.t, positional.Width(bases), r.wordLength)
		for cells := range slices.Chunk(diagonal, len(bases)) {
			digits := make([]int, len(cells))
			require.True(r.t, positional.ReadColumns(&r.Reader, digits, bases[:len(cells)], nil))
			for i, cell := range cells {
				levels[cell] = int16(digits[i])
			}
		}
	}
	r.signs(levels)
}

// symbol reads one symbol of a table by its stored definition, and the value after it.
func (r *reader) symbol(table int) (zeros int, value int16) {
	definition := r.shared
	for int(definition[0]) != table {
		symbols := 0
		for _, count := range definition[1:17] {
			symbols += int(count)
		}
		definition = definition[17+symbols:]
	}
	symbols, rank := definition[17:], r.number(1)
	for length := 1; rank >= int(definition[length]); length++ {
		symbols, rank = symbols[definition[length]:], 2*(rank-int(definition[length]))+r.number(1)
	}
	size := int(symbols[rank] & 15)
	extra := r.number(size)
	if extra < 1<<size/2 {
		extra -= 1<<size - 1
	}
	return int(symbols[rank] >> 4), int16(extra)
}

func (r *reader) zeroRuns(levels []int16) {
	_, levels[0] = r.symbol(2 * min(r.channel, 1))
	for cells := zigzagOf(r.size)[1:]; len(cells) > 0; {
		zeros, value := r.symbol(2*min(r.channel, 1) + 1)
		if zeros == 0 && value == 0 {
			return
		}
		levels[cells[zeros]], cells = value, cells[zeros+1:]
	}
}

func (r *reader) tile(code inspect.Code, like []Blocks) (tile []Blocks) {
	read := map[inspect.Code]func(levels []int16){
		inspect.CodeLiteral: r.literal, inspect.CodeNRP: r.asStored, inspect.CodePlainSigns: r.plainSigns,
		inspect.CodeImpliedRun: r.impliedRun, inspect.CodeDiagonals: r.byDiagonals, inspect.CodeHuffman: r.zeroRuns,
	}[code]
	cells := r.size.X * r.size.Y
	for _, blocks := range like {
		r.channel, blocks.Levels = blocks.Channel, make([]int16, len(blocks.Levels))
		for at := 0; at < len(blocks.Levels); at += cells {
			if read(blocks.Levels[at:][:cells]); code != inspect.CodeLiteral && at/cells%blocks.Across > 0 {
				blocks.Levels[at] += blocks.Levels[at-cells]
			}
		}
		tile = append(tile, blocks)
	}
	return tile
}

func randomTile(random *rand.Rand, channels, cells, limit int) (tile []Blocks) {
	for channel := range channels {
		across := 1 + random.IntN(3)
		levels := make([]int16, across*(1+random.IntN(2))*cells)
		for range 3 * len(levels) >> random.IntN(10) {
			levels[random.IntN(len(levels))] = int16(random.IntN(limit) * (1 - 2*random.IntN(2)))
		}
		tile = append(tile, Blocks{channel, across, levels})
	}
	return tile
}

func TestEveryStepRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 112 {
		size, wordLength := image.Pt(4<<(trial%4), 4<<(trial/4%4)), 16+8*(trial%7)
		l := New(size, wordLength)
		var tiles [2][]Blocks
		for i := range tiles {
			tiles[i] = randomTile(random, 1+trial%3, size.X*size.Y, 1<<(trial%15))
			l.Learn(tiles[i])
		}
		shared := l.Fit()
		for _, code := range Codes {
			for _, tile := range tiles {
				r := reader{
					Reader: bitio.NewReader(l.Encode(code, tile)), t: t, size: size, wordLength: wordLength,
					shared: shared[code], nrp: runs.NewCoder(runs.NRP, size, wordLength),
				}
				require.Equal(t, tile, r.tile(code, tile), "%s, trial %d", code, trial)
				require.True(t, r.AtEnd(), "%s, trial %d", code, trial)
			}
		}
	}
}
