package frames

import (
	"errors"
	"os"
	"sync/atomic"
)

// sharedFile stays open until the last of its holders has closed it.
type sharedFile struct {
	*os.File
	holders atomic.Int32
	remove  bool
}

func share(file *os.File) *sharedFile {
	f := &sharedFile{File: file}
	f.holders.Store(1)
	return f
}

func (f *sharedFile) Close() error {
	if f.holders.Add(-1) > 0 {
		return nil
	}
	err := f.File.Close()
	if f.remove {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return err
}

// newScratchFile returns a file that is gone once it is closed.
func newScratchFile() (*sharedFile, error) {
	file, err := os.CreateTemp("", "nrp-frames-*.nrp")
	if err != nil {
		return nil, err
	}
	scratch := share(file)
	scratch.remove = os.Remove(file.Name()) != nil // Windows removes only closed files
	return scratch, nil
}
