package native

// #cgo pkg-config: gtk+-3.0 x11
// #include <stdlib.h>
// #include "gtk_linux.h"
import "C"

import (
	"errors"
	"net/url"
	"runtime"
	"strings"
	"unsafe"

	"fyne.io/fyne/v2/lang"
)

// GTK's own question has Replace as its default, so it is switched off.
const asksBeforeReplacing = false

// HasDisplay reports whether a window can be shown.
func HasDisplay() bool { return C.gdk_display_get_default() != nil }

// serve keeps GTK's loop running between requests, as other programs ask it for what was copied.
func serve(requests <-chan func()) {
	for {
		if len(requests) > 0 || !HasDisplay() {
			(<-requests)()
		} else {
			C.gtk_main_iteration()
		}
	}
}

func wake() { C.g_main_context_wakeup(nil) }

func raise() { C.raise_dialogs() }

// dress adds to the library's dialogs what it leaves out on Linux, until undo is called.
func dress(with dressing) (undo func()) {
	var pins runtime.Pinner
	text := func(s string) *C.char {
		bytes := append([]byte(s), 0)
		pins.Pin(&bytes[0])
		return (*C.char)(unsafe.Pointer(&bytes[0]))
	}
	kept := &C.dressing{
		parent: C.ulong(with.parent), title: text(with.title), folder: text(with.folder), all_files: text(with.allFiles),
		accept: text(with.accept), cancel: text(lang.L("Cancel")),
	}
	pins.Pin(kept)
	hook := C.dress_dialogs(kept)
	return func() {
		C.undress_dialogs(hook)
		pins.Unpin()
	}
}

// The clipboard is GTK's here, because X11 passes a large picture in pieces, which the other systems' library cannot.

func writeClipboard(png []byte) error {
	if C.offer_png(unsafe.Pointer(&png[0]), C.gsize(len(png))) == 0 {
		return errors.New("the clipboard refused the picture")
	}
	return nil
}

func readClipboard() (picture []byte, paths []string, err error) {
	for line := range strings.Lines(string(contents("text/uri-list"))) {
		if uri, err := url.Parse(strings.Trim(line, "\r\n\x00")); err == nil && uri.Scheme == "file" {
			paths = append(paths, uri.Path)
		}
	}
	for _, kind := range []string{"png", "jpeg", "webp", "tiff", "bmp"} {
		if len(paths) == 0 && picture == nil {
			picture = contents("image/" + kind)
		}
	}
	return picture, paths, nil
}

func contents(mediaType string) []byte {
	name := C.CString(mediaType)
	defer C.free(unsafe.Pointer(name))
	selection := C.clipboard_contents(name)
	if selection == nil {
		return nil
	}
	defer C.gtk_selection_data_free(selection)
	if length := C.gtk_selection_data_get_length(selection); length > 0 {
		return C.GoBytes(unsafe.Pointer(C.gtk_selection_data_get_data(selection)), length)
	}
	return nil
}
