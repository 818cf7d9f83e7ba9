package curveview

import (
	"testing"

	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/assert"
)

func TestAnExactResultThatBeatsAPointIsOnTheChart(t *testing.T) {
	test.NewTempApp(t)
	c := newChart(nil, nil)
	c.set("", []line{{dots: []dot{{5000, 40, 0}, {9000, 80, 1}}}}, []exact{{bytes: 900}, {bytes: 90000}}, nil)
	assert.Equal(t, []exact{{bytes: 900}}, c.exacts)
	assert.GreaterOrEqual(t, c.x.share(900), float32(0))
}
