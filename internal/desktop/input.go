//go:build linux

package desktop

import (
	"fmt"
	"image"
	"os/exec"
	"strconv"
	"strings"
)

func (d *Desktop) ask(args ...string) (string, error) {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = d.env
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("xdotool %s: %w: %s", strings.Join(args, " "), err, out)
	}
	return strings.TrimSpace(string(out)), nil
}

func (d *Desktop) xdotool(args ...string) string {
	if d.err != nil {
		return ""
	}
	out, err := d.ask(args...)
	d.fail(err)
	return out
}

// WaitForTitle waits until the window that has the keyboard has text in its title.
func (d *Desktop) WaitForTitle(text string) {
	d.Wait(fmt.Sprintf("a window titled %q", text), func() bool {
		title, err := d.ask("getactivewindow", "getwindowname")
		return err == nil && strings.Contains(title, text)
	})
}

// Press presses keys in turn, named as xdotool names them: "z", "Return", "ctrl+o".
func (d *Desktop) Press(keys ...string) {
	d.xdotool(append([]string{"key", "--delay", "30"}, keys...)...)
}

// Point moves the pointer to a pixel of the main window.
func (d *Desktop) Point(at image.Point) {
	d.xdotool("mousemove", "--window", d.window, strconv.Itoa(at.X), strconv.Itoa(at.Y))
}

// Click clicks a pixel of the main window.
func (d *Desktop) Click(at image.Point) {
	d.Point(at)
	d.Settle() // Fyne reads the pointer's place when it gets to the click, so it must not lag behind
	d.xdotool("click", "1")
}

// OpenDialog presses the shortcut of a file dialog, and waits until the dialog has read its folder.
func (d *Desktop) OpenDialog(shortcut string) {
	d.Press(shortcut)
	d.Wait("a dialog", func() bool {
		active, err := d.ask("getactivewindow")
		return err == nil && active != d.window
	})
	d.Settle()
}

// Answer types a path into the open file dialog, unless it is empty, and accepts what the dialog then holds.
func (d *Desktop) Answer(path string) {
	if path != "" {
		d.Press("ctrl+l", "ctrl+a")
		d.xdotool("type", "--delay", "30", path)
		d.Settle()
	}
	d.Press("Return")
	d.Wait("the dialog to close", func() bool {
		active, err := d.ask("getactivewindow")
		return err == nil && active == d.window
	})
}
