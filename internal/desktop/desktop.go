//go:build linux

// Package desktop drives a program in a real window, on an X server of its own, as a user would.
// The tests of the window and the screenshots of the docs use it. It waits for conditions, never for a
// fixed time, so a busy machine only makes it slower.
package desktop

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// Tools are the programs that a Desktop needs.
var Tools = []string{"Xvfb", "openbox", "xdotool"}

const (
	patience     = 2 * time.Minute
	pollInterval = 100 * time.Millisecond
)

// Desktop is an X server with a window manager and an empty home folder. After a failure its methods do
// nothing, so a script needs to look at Err only where it matters.
type Desktop struct {
	folder  string
	env     []string
	servers []*process
	program *process
	window  string // the program's main window
	err     error
}

// Start opens a screen of the given size. It keeps its files in folder.
func Start(folder string, size image.Point) *Desktop {
	d := &Desktop{folder: folder, env: []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + folder, "LANG=en_US.UTF-8", "LC_CTYPE=C.UTF-8",
		"GSETTINGS_BACKEND=memory", "NO_AT_BRIDGE=1", "DBUS_SESSION_BUS_ADDRESS=disabled:",
	}}
	d.startServer(size)
	ready := filepath.Join(folder, "ready")
	d.servers = append(d.servers, d.start(exec.Command("openbox", "--sm-disable", "--startup", "touch "+ready)))
	d.Wait("the window manager", func() bool {
		_, err := os.Stat(ready)
		return err == nil
	})
	return d
}

// startServer lets Xvfb choose a free display, which it names once it is ready.
func (d *Desktop) startServer(size image.Point) {
	r, w, err := os.Pipe()
	if d.fail(err) {
		return
	}
	defer func() { _ = r.Close() }()
	cmd := exec.Command("Xvfb", "-displayfd", "3", "-screen", "0", fmt.Sprintf("%dx%dx24", size.X, size.Y),
		"-fbdir", d.folder, "-nocursor", "-noreset", "-nolisten", "tcp")
	cmd.ExtraFiles = []*os.File{w}
	server := d.start(cmd)
	d.servers = append(d.servers, server)
	if d.fail(errors.Join(w.Close(), r.SetReadDeadline(time.Now().Add(patience)))) {
		return
	}
	number, err := bufio.NewReader(r).ReadString('\n')
	if err != nil {
		server.stop()
		d.fail(fmt.Errorf("starting Xvfb: %w: %s", err, &server.output))
	}
	d.env = append(d.env, "DISPLAY=:"+strings.TrimSpace(number))
}

// Err returns the first failure.
func (d *Desktop) Err() error { return d.err }

// fail keeps the first error, and reports whether there has been one.
func (d *Desktop) fail(err error) bool {
	if d.err == nil {
		d.err = err
	}
	return d.err != nil
}

// Close ends every process that the desktop started.
func (d *Desktop) Close() {
	d.program.stop()
	for _, server := range d.servers {
		server.stop()
	}
}

// Launch starts a program with cmd.Env added to the desktop's environment, and waits for the window with a title.
func (d *Desktop) Launch(cmd *exec.Cmd, title string) {
	d.program.stop()
	d.program = d.start(cmd)
	d.WaitForTitle(title)
	d.window = d.xdotool("getactivewindow")
}

// Quit presses the program's shortcut for that, and expects it to end well.
func (d *Desktop) Quit() {
	d.Press("ctrl+q")
	if d.Wait("the program to end", func() bool { return d.program.ended() }); d.err == nil && d.program.result != nil {
		d.fail(d.program.obituary())
	}
	if d.err == nil {
		d.program = nil
	}
}

// Wait polls until a condition holds. It fails after a long while, or if the program ends.
func (d *Desktop) Wait(what string, holds func() bool) {
	for deadline := time.Now().Add(patience); d.err == nil; time.Sleep(pollInterval) {
		ended := d.program != nil && d.program.ended()
		switch {
		case holds():
			return
		case ended:
			d.fail(fmt.Errorf("waiting for %s: %w", what, d.program.obituary()))
		case time.Now().After(deadline):
			d.fail(fmt.Errorf("waited %v for %s", patience, what))
		}
	}
}

// process is a child with a process group of its own.
type process struct {
	cmd    *exec.Cmd
	done   chan struct{}
	output bytes.Buffer // these two are valid once done is closed
	result error
}

func (d *Desktop) start(cmd *exec.Cmd) *process {
	if d.err != nil {
		return nil
	}
	p := &process{cmd: cmd, done: make(chan struct{})}
	cmd.Env = append(d.env[:len(d.env):len(d.env)], cmd.Env...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &p.output, &p.output, time.Second
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	if d.fail(cmd.Start()) {
		return nil
	}
	go func() {
		p.result = cmd.Wait()
		close(p.done)
	}()
	return p
}

func (p *process) ended() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

func (p *process) obituary() error {
	return fmt.Errorf("the program ended with %s: %s", p.cmd.ProcessState, &p.output)
}

func (p *process) stop() {
	if p == nil {
		return
	}
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		if p.ended() {
			return
		}
		_ = syscall.Kill(-p.cmd.Process.Pid, signal) // it may have ended just now
		select {
		case <-p.done:
		case <-time.After(5 * time.Second):
		}
	}
}
