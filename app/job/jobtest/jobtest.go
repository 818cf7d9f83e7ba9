// Package jobtest lets a test's goroutine stand in for the thread of the window.
package jobtest

import (
	"testing"
	"time"

	"nrp-studio/app/job"
)

// Loop is a pool whose reports run only while the test waits for them.
type Loop struct {
	*job.Pool
	t       testing.TB
	reports chan func()
}

// New returns a loop that is closed with the test.
func New(t testing.TB) *Loop {
	l := &Loop{t: t, reports: make(chan func(), 1<<14)}
	l.Pool = job.NewPool(func(report func()) { l.reports <- report })
	t.Cleanup(l.Close)
	return l
}

// Settle runs reports until all work has ended.
func (l *Loop) Settle() {
	l.t.Helper()
	l.Until(l.Idle)
}

// Until runs reports until done says so.
func (l *Loop) Until(done func() bool) {
	l.t.Helper()
	for !done() {
		if l.Idle() {
			l.t.Fatal("all work has ended, and the awaited state has not come")
		}
		select {
		case report := <-l.reports:
			report()
		case <-time.After(5 * time.Minute):
			l.t.Fatal("background work hangs")
		}
	}
}
