//go:build linux

package desktop

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"nrp-studio/internal/raster"
)

// frameBuffer returns the file in which Xvfb keeps the screen, in the XWD format.
func (d *Desktop) frameBuffer() []byte {
	data, err := os.ReadFile(filepath.Join(d.folder, "Xvfb_screen0"))
	d.fail(err)
	return data
}

// Screen returns what the screen shows. It works after a failure too, to show what went wrong.
func (d *Desktop) Screen() *raster.Image {
	data := d.frameBuffer()
	if len(data) == 0 {
		return raster.New(1, 1, raster.RGB8)
	}
	const headerSize, width, height, bytesPerLine, colours, colourSize = 0, 4, 5, 12, 19, 12
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	pixels := data[field(headerSize)+colourSize*field(colours):]
	screen := raster.New(field(width), field(height), raster.RGB8)
	for y := range screen.Height {
		dst, src := screen.Row(y), pixels[y*field(bytesPerLine):]
		for x := range screen.Width {
			dst[3*x], dst[3*x+1], dst[3*x+2] = src[4*x+2], src[4*x+1], src[4*x]
		}
	}
	return screen
}

// Window returns what the window that has the keyboard shows, without its frame.
func (d *Desktop) Window() *raster.Image {
	// xdotool counts the frame twice in a window's position, but moves the pointer rightly.
	var size, corner, pointer image.Point
	d.scan(d.xdotool("getactivewindow", "getwindowgeometry", "--shell"), "WIDTH", "HEIGHT", &size)
	d.scan(d.xdotool("getmouselocation", "--shell"), "X", "Y", &pointer)
	screen := d.Screen()
	d.scan(d.xdotool("getactivewindow", "mousemove", "--window", "%1", "0", "0", "getmouselocation", "--shell"), "X", "Y", &corner)
	d.xdotool("mousemove", strconv.Itoa(pointer.X), strconv.Itoa(pointer.Y))
	return screen.View(image.Rectangle{corner, corner.Add(size)})
}

// scan reads two of xdotool's NAME=value lines.
func (d *Desktop) scan(lines, x, y string, into *image.Point) {
	for name, value := range map[string]*int{x: &into.X, y: &into.Y} {
		_, rest, _ := strings.Cut("\n"+lines, "\n"+name+"=")
		_, err := fmt.Sscan(rest, value)
		d.fail(err)
	}
}

// WaitForPixels waits until the screen shows an RGB picture somewhere, pixel for pixel.
func (d *Desktop) WaitForPixels(what string, patch *raster.Image) {
	d.Wait(what+" on the screen", func() bool { return Contains(d.Screen(), patch) })
}

// Contains reports whether patch is a part of screen.
func Contains(screen, patch *raster.Image) bool {
	for top := 0; top+patch.Height <= screen.Height; top++ {
		for left := 0; left+patch.Width <= screen.Width; left++ {
			y := 0
			for y < patch.Height && bytes.HasPrefix(screen.Row(top + y)[3*left:], patch.Row(y)) {
				y++
			}
			if y == patch.Height {
				return true
			}
		}
	}
	return false
}

// Settle waits until the program has nothing left to do: in a row of looks, none of its threads ran or
// waited for a processor, but for the odd tick of a timer.
func (d *Desktop) Settle() {
	const restful, penalty = 6, 3
	score := 0
	d.Wait("the program to come to rest", func() bool {
		if score++; d.program.isBusy() {
			score = max(score-1-penalty, 0)
		}
		return score >= restful
	})
}

// isBusy looks at the program's helper processes too.
func (p *process) isBusy() bool {
	threads, _ := filepath.Glob("/proc/[0-9]*/task/*/stat") // the pattern is sound
	for _, path := range threads {
		stat, _ := os.ReadFile(path) // a thread may have ended
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		const state, group = 0, 2
		if len(fields) > group && fields[group] == strconv.Itoa(p.cmd.Process.Pid) && strings.ContainsAny(fields[state], "RD") {
			return true
		}
	}
	return false
}
