package worker

import (
	"context"
	"errors"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var obedient = New("test worker", func(order string) (int, error) {
	switch order {
	case "fail":
		return 0, errors.New("as ordered")
	case "crash":
		os.Exit(2)
	case "hang":
		time.Sleep(time.Hour)
	}
	return os.Getpid(), nil
})

// initialised is set once this package is, which in a child must never be.
var initialised bool

func init() { initialised = true }

var witness = New("witness", func(string) (bool, error) { return initialised, nil })

func TestChildServesBeforeAnyOfTheProgramRuns(t *testing.T) {
	started, err := witness.Call(t.Context(), "")
	require.NoError(t, err)
	assert.False(t, started)
}

func TestLateWorkerFailsAndDoesNotRunTheProgramAgain(t *testing.T) {
	_, err := New("late", func(string) (bool, error) { return true, nil }).Call(t.Context(), "")
	assert.ErrorAs(t, err, new(ProcessError))
}

func processID(t *testing.T) int {
	t.Helper()
	id, err := obedient.Call(t.Context(), "report")
	require.NoError(t, err)
	return id
}

func TestChildIsKeptAfterAnError(t *testing.T) {
	first := processID(t)
	assert.NotEqual(t, os.Getpid(), first)
	_, err := obedient.Call(t.Context(), "fail")
	assert.EqualError(t, err, "as ordered")
	assert.Equal(t, first, processID(t))
}

func TestChildIsReplacedAfterACrashOrACancellation(t *testing.T) {
	first := processID(t)
	_, err := obedient.Call(t.Context(), "crash")
	assert.ErrorContains(t, err, "test worker stopped")
	second := processID(t)
	assert.NotEqual(t, first, second)

	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err = obedient.Call(ctx, "hang")
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	assert.NotEqual(t, second, processID(t))
}
