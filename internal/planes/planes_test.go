package planes

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestScanStartsEveryDiagonalAtItsTopRight(t *testing.T) {
	require.Equal(t, []int{0, 1, 4, 2, 5, 8, 3, 6, 9, 12, 7, 10, 13, 11, 14, 15}, Scan(image.Pt(4, 4)))
	wide := Diagonals(image.Pt(8, 4))
	require.Equal(t, [][]int{{4, 11, 18, 25}, {15, 22, 29}, {31}}, [][]int{wide[4], wide[8], wide[10]})
}

func slowRuns(levels []int16, size image.Point, plane int) (runs []int) {
	last := -1
	for _, cell := range Scan(size) {
		bit := int(max(levels[cell], -levels[cell])) >> plane & 1
		if plane == Signs && levels[cell] < 0 {
			bit = 1
		}
		if bit != last {
			runs, last = append(runs, 0), bit
		}
		runs[len(runs)-1]++
	}
	return runs
}

func TestRunsMatchCountingAndPaintBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []image.Point{{4, 4}, {8, 8}, {32, 32}, {16, 4}, {4, 8}} {
		stack, cells := NewStack(size), size.X*size.Y
		for range 50 {
			levels, limit := make([]int16, cells), 1<<random.IntN(MaxDepth+1)
			for range random.IntN(3 * cells) {
				levels[random.IntN(cells)] = int16(random.IntN(limit) * (1 - 2*random.IntN(2)))
			}
			stack.Load(levels, size.X)
			painted := make([]int16, cells)
			for plane := range Signs + 1 {
				runs := stack.AppendRuns(nil, plane)
				require.Equal(t, slowRuns(levels, size, plane), runs)
				if plane < stack.Depth || plane == Signs {
					rest, ok := stack.Paint(painted, plane, stack.First(plane), runs)
					require.True(t, ok)
					require.Empty(t, rest)
				}
			}
			require.Equal(t, levels, painted)
		}
	}
}

func TestPaintRefusesARunThatLeavesItsPlane(t *testing.T) {
	for _, runs := range [][]int{{10, 7}, {10, 5}} {
		_, ok := NewStack(image.Pt(4, 4)).Paint(make([]int16, 16), 0, 1, runs)
		require.False(t, ok)
	}
}
