package picture

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryNoteHasAText(t *testing.T) {
	for note := FirstFrameOnly; note < noteCount; note++ {
		assert.NotEmpty(t, note.String(), "note %d", note)
	}
	assert.Empty(t, noteCount.String())
}
