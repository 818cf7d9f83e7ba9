// Package worker runs a function in a child process: another copy of this program, which stops to serve
// while its packages are initialised. A call in main would be plainer, but other people's programs that import
// app/picture make none, and the child would first start the window's libraries.
//
// The WebAssembly codecs need that. Go cannot preempt their machine code, so in our own process one long
// call would stall every goroutine at the next garbage collection, and it could not be cancelled.
package worker

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"time"

	"nrp-studio/app/internal/system"
)

const (
	// serveFlag marks a child. Unlike a variable of the environment, it passes to no other program by accident,
	// and a child that did reach main would be refused there.
	serveFlag = "--nrp-worker="
	// A child is kept for a while, since it takes seconds to compile its codec.
	idleTime  = 30 * time.Second
	softLimit = 400 << 20
)

// Worker calls one function, one call at a time.
type Worker[In, Out any] struct {
	name string
	slot chan *child // holds the idle child, or nil for none; empty during a call
}

// New returns the Worker for job. It must initialise a package variable, since in the child it never returns.
// In and Out travel as gobs.
func New[In, Out any](name string, job func(In) (Out, error)) *Worker[In, Out] {
	if len(os.Args) == 2 && os.Args[1] == serveFlag+name {
		serve(job)
	}
	w := &Worker[In, Out]{name: name, slot: make(chan *child, 1)}
	w.slot <- nil
	return w
}

// ProcessError reports that the child failed, which says nothing about what it was given.
type ProcessError struct{ error }

func (e ProcessError) Unwrap() error { return e.error }

type reply[Out any] struct {
	Value Out
	Error string
}

func serve[In, Out any](job func(In) (Out, error)) {
	requests, replies := gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout)
	os.Stdout = os.Stderr // what a library prints must not mix with the replies
	// A codec's memory grows by copying. A soft limit makes Go return each old copy at once.
	debug.SetMemoryLimit(softLimit)
	queue := make(chan In)
	go func() {
		for {
			var in In
			if requests.Decode(&in) != nil {
				os.Exit(0) // the parent has gone
			}
			queue <- in
		}
	}()
	for in := range queue {
		var r reply[Out]
		var err error
		if r.Value, err = job(in); err != nil {
			r = reply[Out]{Error: err.Error()}
		}
		if replies.Encode(&r) != nil {
			os.Exit(1)
		}
		debug.FreeOSMemory()
	}
}

// Call runs the job. When ctx ends, the child is killed.
func (w *Worker[In, Out]) Call(ctx context.Context, in In) (out Out, err error) {
	var c *child
	select {
	case c = <-w.slot:
	case <-ctx.Done():
		return out, ctx.Err()
	}
	defer func() { w.slot <- c }()
	if c == nil || !c.idle.Stop() {
		if c, err = start(w.name); err != nil {
			return out, ProcessError{fmt.Errorf("starting the %s: %w", w.name, err)}
		}
	}
	spare := context.AfterFunc(ctx, c.kill)
	var r reply[Out]
	if err = c.requests.Encode(&in); err == nil {
		err = c.replies.Decode(&r)
	}
	if spared := spare(); !spared || err != nil {
		c.stop()
		c = nil
		if ctx.Err() != nil {
			return out, ctx.Err()
		}
		return out, ProcessError{fmt.Errorf("the %s stopped, perhaps for lack of memory", w.name)}
	}
	c.idle = time.AfterFunc(idleTime, c.stop)
	if r.Error != "" {
		return out, errors.New(r.Error)
	}
	return r.Value, nil
}

type child struct {
	command  *exec.Cmd
	requests *gob.Encoder
	replies  *gob.Decoder
	idle     *time.Timer
}

func start(name string) (*child, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	command := system.Windowless(exec.Command(program, serveFlag+name))
	// Without a display, the window's libraries start at once.
	command.Env = append(os.Environ(), "DISPLAY=", "WAYLAND_DISPLAY=")
	var (
		in  io.Writer
		out io.Reader
	)
	if in, err = command.StdinPipe(); err != nil {
		return nil, err
	}
	if out, err = command.StdoutPipe(); err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	return &child{command: command, requests: gob.NewEncoder(in), replies: gob.NewDecoder(out)}, nil
}

func (c *child) kill() { _ = c.command.Process.Kill() }

func (c *child) stop() {
	c.kill()
	_ = c.command.Wait()
}
