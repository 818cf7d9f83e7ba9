package huffman

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLimitedLengths(t *testing.T) {
	weights := []int{1, 1, 2, 4, 8, 16}
	assert.Equal(t, []byte{5, 5, 4, 3, 2, 1}, limitedLengths(weights, 16))
	assert.Equal(t, []byte{4, 4, 4, 4, 2, 1}, limitedLengths(weights, 4))
}
