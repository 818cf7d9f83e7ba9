package native

import (
	"errors"

	"golang.design/x/clipboard"
)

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
