package batchlist

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAChangeThatRoundsToNothingHasNoSign(t *testing.T) {
	for after, want := range map[int64]string{999: "0%", 1001: "0%", 990: "−1%", 1010: "+1%", 1: "−99%"} {
		assert.Equal(t, want, percentChange(1000, after))
	}
}
