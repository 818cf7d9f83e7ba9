package bands

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryRowIsVisitedOnce(t *testing.T) {
	for _, total := range []int{0, 1, 32, 1001} {
		visits := make([]int, total)
		Rows(total, func(y int) { visits[y]++ })
		assert.Equal(t, slices.Repeat([]int{1}, total), visits)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	assert.EqualError(t, Run(t.Context(), 9, 2, func(int, int) error { panic("bad row") }), "bad row")
	assert.Panics(t, func() { Rows(1, func(int) { panic("bad row") }) })
}
