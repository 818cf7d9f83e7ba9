package frames

import (
	"os"
	"sync/atomic"

	"nrp-studio/app/internal/system"
)

// sharedFile stays open until the last of its holders has closed it.
type sharedFile struct {
	*os.File
	holders atomic.Int32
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
	return f.File.Close()
}

// newScratchFile returns a file that is gone once it is closed.
func newScratchFile() (*sharedFile, error) {
	file, err := system.Scratch("nrp-frames-")
	if err != nil {
		return nil, err
	}
	return share(file), nil
}
