package native

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// Adopt makes a window that is on the screen the parent of the dialogs. It belongs to the window's thread.
func (d *Dialogs) Adopt(window fyne.Window) {
	if native, ok := window.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			if x11, ok := context.(driver.X11WindowContext); ok {
				d.parent = x11.WindowHandle
			}
		})
	}
}

// ScreenSize is the room for windows on the largest screen, in the units of a canvas. It belongs to the window's thread.
func (*Dialogs) ScreenSize(on fyne.Canvas) (size fyne.Size) {
	for _, monitor := range glfw.GetMonitors() {
		_, _, width, height := monitor.GetWorkarea()
		size = size.Max(fyne.NewSize(float32(width)/on.Scale(), float32(height)/on.Scale()))
	}
	return size
}
