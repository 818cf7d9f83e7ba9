package planes

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestScanStartsEveryDiagonalAtItsTopRight(t *testing.T) {
	require.Equal(t, []int{0, 1, 4, 2, 5, 8, 3, 6, 9, 12, 7, 10, 13, 11, 14, 15}, Scan(4))
}

func slowRuns(levels []int16, n, plane int) (runs []int) {
	last := -1
	for _, cell := range Scan(n) {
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
	for _, n := range []int{4, 8, 16, 32} {
		stack := NewStack(n)
		for range 50 {
			levels, limit := make([]int16, n*n), 1<<random.IntN(MaxDepth+1)
			for range random.IntN(3 * n * n) {
				levels[random.IntN(n*n)] = int16(random.IntN(limit) * (1 - 2*random.IntN(2)))
			}
			stack.Load(levels, n)
			painted := make([]int16, n*n)
			for plane := range Signs + 1 {
				runs := stack.AppendRuns(nil, plane)
				require.Equal(t, slowRuns(levels, n, plane), runs)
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
		_, ok := NewStack(4).Paint(make([]int16, 16), 0, 1, runs)
		require.False(t, ok)
	}
}
