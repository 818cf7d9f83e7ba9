// Package job runs work in the background so that the last request wins.
package job

import (
	"context"
	"sync"
	"time"
)

// Dispatcher runs a function later, on the one thread that owns the program's state.
type Dispatcher func(func())

// Pool owns jobs, so that all of them can be stopped at the end.
type Pool struct {
	dispatch Dispatcher
	ctx      context.Context
	stop     context.CancelFunc
	workers  sync.WaitGroup
	running  int
}

// NewPool returns a pool that reports through dispatch.
// The methods of a pool and of its jobs belong to the dispatcher's thread.
func NewPool(dispatch Dispatcher) *Pool {
	ctx, stop := context.WithCancel(context.Background())
	return &Pool{dispatch: dispatch, ctx: ctx, stop: stop}
}

// Idle reports whether all work has ended and been reported.
func (p *Pool) Idle() bool { return p.running == 0 }

// Close cancels all work and waits for it. Nothing is reported afterwards.
func (p *Pool) Close() {
	p.stop()
	p.workers.Wait()
}

// Post runs report on the dispatcher's thread. It may be called from any goroutine.
func (p *Pool) Post(report func()) { p.dispatch(report) }

// Work runs in the background. It hands results to the dispatcher's thread through its Task.
type Work func(Task)

// Job runs one piece of work at a time, which bounds its memory.
type Job struct {
	pool    *Pool
	cancel  context.CancelFunc // nil while nothing runs
	waiting Work
}

// NewJob returns an idle job.
func (p *Pool) NewJob() *Job { return &Job{pool: p} }

// Start cancels the running work and runs this one once that has returned.
func (j *Job) Start(work Work) {
	j.Cancel()
	j.Follow(work)
}

// Follow lets the running work finish and runs this one next, in place of any that waits.
// It suits short work that should keep reporting while requests pour in.
func (j *Job) Follow(work Work) {
	j.waiting = work
	if j.cancel == nil {
		j.runWaiting()
	}
}

// Cancel stops the work. Nothing that it has posted or will post is run.
func (j *Job) Cancel() {
	j.waiting = nil
	if j.cancel != nil {
		j.cancel()
	}
}

func (j *Job) runWaiting() {
	work, pool := j.waiting, j.pool
	j.waiting, j.cancel = nil, nil
	if work == nil || pool.ctx.Err() != nil {
		return
	}
	ctx, cancel := context.WithCancel(pool.ctx)
	j.cancel = cancel
	pool.running++
	pool.workers.Go(func() {
		task := Task{Context: ctx, dispatch: pool.dispatch, update: new(update)}
		work(task)
		if pool.ctx.Err() != nil {
			return
		}
		pool.dispatch(func() {
			cancel()
			pool.running--
			j.runWaiting()
		})
	})
}

// Task is the context of running work, and its way back to the dispatcher's thread.
type Task struct {
	context.Context
	dispatch Dispatcher
	update   *update
}

type update struct {
	sync.Mutex
	latest func()
}

// Post runs report on the dispatcher's thread, unless the work has been cancelled by then.
func (t Task) Post(report func()) {
	if t.Err() != nil {
		return
	}
	t.dispatch(func() {
		if t.Err() == nil {
			report()
		}
	})
}

// Update is Post for progress: of the reports that pile up, only the latest runs.
func (t Task) Update(report func()) {
	t.update.Lock()
	queued := t.update.latest != nil
	t.update.latest = report
	t.update.Unlock()
	if queued {
		return
	}
	t.Post(func() {
		t.update.Lock()
		latest := t.update.latest
		t.update.latest = nil
		t.update.Unlock()
		latest()
	})
}

// Rest waits a while, and reports whether the work is still wanted.
func (t Task) Rest(d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-t.Done():
	}
	return t.Err() == nil
}
