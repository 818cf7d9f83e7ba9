package native

import (
	"context"
	"fmt"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"nrp-studio/ui/internal/dib"
)

// The clipboard is reached directly here. The library of macOS spoils colours under alpha on Windows, reads only
// bitmaps of 32 bits, knows no copied files, and spins for ever while another program holds the clipboard.

const formatDIB, formatFiles, formatDIBV5 = 8, 15, 17

var kernel32, shell32 = windows.NewLazySystemDLL("kernel32.dll"), windows.NewLazySystemDLL("shell32.dll")

// formatPNG is what browsers, Office and GIMP exchange, and the one format in which all agree on alpha.
func formatPNG() uintptr {
	format, _, _ := user32.NewProc("RegisterClipboardFormatW").Call(uintptr(unsafe.Pointer(windows.StringToUTF16Ptr("PNG"))))
	return format
}

// withClipboard waits up to a second for other programs to let go of it. Its owner is a window that lives no longer:
// the data stay, and a window on a thread that reads no messages would stall the next program that copies.
func withClipboard(use func() error) error {
	const messageOnly = ^uintptr(2)
	owner, _, _ := user32.NewProc("CreateWindowExW").Call(0, uintptr(unsafe.Pointer(windows.StringToUTF16Ptr("STATIC"))),
		0, 0, 0, 0, 0, 0, messageOnly, 0, 0, 0)
	defer func() { _, _, _ = user32.NewProc("DestroyWindow").Call(owner) }()
	for tries := 50; ; tries-- {
		opened, _, err := user32.NewProc("OpenClipboard").Call(owner)
		if opened != 0 {
			break
		} else if tries == 0 {
			return fmt.Errorf("another program holds the clipboard: %w", err)
		}
		time.Sleep(20 * time.Millisecond)
	}
	defer func() { _, _, _ = user32.NewProc("CloseClipboard").Call() }()
	return use()
}

func writeClipboard(png []byte) error {
	bitmap, err := dib.From(context.Background(), png)
	if err != nil {
		return err
	}
	return withClipboard(func() error {
		_, _, _ = user32.NewProc("EmptyClipboard").Call() // if it fails, so does offer
		if err := offer(formatPNG(), png); err != nil {
			return err
		}
		return offer(formatDIBV5, bitmap)
	})
}

func offer(format uintptr, data []byte) error {
	const moveable = 2
	memory, _, err := kernel32.NewProc("GlobalAlloc").Call(moveable, uintptr(len(data)))
	if memory != 0 {
		withBytes(memory, func(bytes []byte) { copy(bytes, data) })
		var taken uintptr
		if taken, _, err = user32.NewProc("SetClipboardData").Call(format, memory); taken != 0 {
			return nil
		}
		_, _, _ = kernel32.NewProc("GlobalFree").Call(memory)
	}
	return fmt.Errorf("the clipboard refused the picture: %w", err)
}

func readClipboard() (picture []byte, paths []string, err error) {
	err = withClipboard(func() error {
		if paths = copiedFiles(); len(paths) > 0 {
			return nil
		}
		picture = contents(formatPNG())
		for _, format := range []uintptr{formatDIBV5, formatDIB} {
			if picture == nil {
				picture = dib.File(contents(format))
			}
		}
		return nil
	})
	return picture, paths, err
}

func copiedFiles() (paths []string) {
	list, _, _ := user32.NewProc("GetClipboardData").Call(formatFiles)
	name := make([]uint16, windows.MAX_LONG_PATH)
	for i := uintptr(0); list != 0; i++ {
		length, _, _ := shell32.NewProc("DragQueryFileW").Call(list, i, uintptr(unsafe.Pointer(&name[0])), uintptr(len(name)))
		if uint32(length) == 0 {
			break
		}
		paths = append(paths, windows.UTF16ToString(name))
	}
	return paths
}

func contents(format uintptr) (data []byte) {
	if memory, _, _ := user32.NewProc("GetClipboardData").Call(format); memory != 0 {
		withBytes(memory, func(bytes []byte) { data = append(data, bytes...) })
	}
	return data
}

func withBytes(memory uintptr, use func([]byte)) {
	size, _, _ := kernel32.NewProc("GlobalSize").Call(memory)
	if address, _, _ := kernel32.NewProc("GlobalLock").Call(memory); address != 0 {
		use(unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)) // the memory is not Go's, so it does not move
		_, _, _ = kernel32.NewProc("GlobalUnlock").Call(memory)
	}
}
