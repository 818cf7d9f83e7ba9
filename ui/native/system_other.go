//go:build !linux

package native

import (
	"errors"

	"golang.design/x/clipboard"
)

const asksBeforeReplacing = true

// HasDisplay reports whether a window can be shown.
func HasDisplay() bool { return true }

func serve(requests <-chan func()) {
	prepareThread()
	for request := range requests {
		request()
	}
}

func wake() {}

func dress(dressing) (undo func()) { return func() {} }

func writeClipboard(png []byte) error {
	if err := clipboard.Init(); err != nil {
		return err
	}
	if clipboard.Write(clipboard.FmtImage, png) == nil {
		return errors.New("the clipboard refused the picture")
	}
	return nil
}

func readClipboard() (picture []byte, paths []string, err error) {
	if err := clipboard.Init(); err != nil {
		return nil, nil, err
	}
	return clipboard.Read(clipboard.FmtImage), nil, nil
}
