package natural

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNaturalOrder(t *testing.T) {
	want := []string{"a1b2", "a1b10", "f", "f01", "f1", "F2", "f010", "f99999999999999999999", "f100000000000000000000", "g"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, Compare)
	require.Equal(t, want, got)
}
