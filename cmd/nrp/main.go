// Nrp is the command line of NRP Studio. docs/cli.md describes it.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailure
	exitUsage
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	status := make(chan int)
	go func() { status <- run(ctx, os.Args[1:]) }()

	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	select {
	case code := <-status:
		cancel()
		os.Exit(code)
	case s := <-signals:
		signal.Reset()
		cancel()
		// Unfinished files are removed meanwhile. Work that waits on a pipe would never end.
		select {
		case <-status:
		case <-time.After(2 * time.Second):
		}
		dieOf(s)
	}
}

// dieOf ends the process by the signal itself, which is how a shell knows to stop its script too.
func dieOf(s os.Signal) {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(exitFailure)
}

func run(ctx context.Context, args []string) int {
	root := newRootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	if ctx.Err() != nil {
		say("nrp: interrupted")
		return exitFailure
	}
	if failed, ok := errors.AsType[failure](err); ok {
		sayError(failed.error)
		return exitFailure
	}
	say("nrp: %v", err)
	say("Try '%s --help'.", cmd.CommandPath())
	return exitUsage
}
