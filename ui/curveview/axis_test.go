package curveview

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestZeroOnAnAxisHasNoSign(t *testing.T) {
	assert.Equal(t, "[0 20 40 60 80]", fmt.Sprint(fitAxis([]float64{-6, 92}, false).ticks()))
}
