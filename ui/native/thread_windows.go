package native

import (
	"sync/atomic"

	"golang.org/x/sys/windows"
)

var (
	dialogThread atomic.Uint32

	user32              = windows.NewLazySystemDLL("user32.dll")
	enumThreadWindows   = user32.NewProc("EnumThreadWindows")
	setForegroundWindow = user32.NewProc("SetForegroundWindow")

	raiseIfVisible = windows.NewCallback(func(window windows.HWND, _ uintptr) (goOn uintptr) {
		if !windows.IsWindowVisible(window) {
			return 1
		}
		_, _, _ = setForegroundWindow.Call(uintptr(window)) // if Windows refuses, it flashes the dialog's button
		return 0
	})
)

func prepareThread() {
	dialogThread.Store(windows.GetCurrentThreadId())
	_ = windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED) // only the dialog for folders needs it
}

func raise() { _, _, _ = enumThreadWindows.Call(uintptr(dialogThread.Load()), raiseIfVisible, 0) }
