package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"nrp-studio/app/internal/system"
)

// draft is a file being written in its target's folder.
type draft struct {
	file    *os.File
	name    string
	origin  origin
	unnamed bool // it gets its name when complete, so a killed save leaves nothing behind
}

func newDraft(target string, old fs.FileInfo, from origin) (*draft, error) {
	folder, _ := filepath.Split(target)
	d := &draft{name: fmt.Sprintf("%s.nrp-%016x.tmp", folder, rand.Uint64()), origin: from}
	permissions := fs.FileMode(0o666)
	if old != nil {
		permissions = old.Mode().Perm()
	}
	permissions = from.limit(permissions)
	var err error
	if d.file, err = createUnnamed(folder+".", permissions); err == nil {
		d.unnamed = true
	} else if d.file, err = os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions); err != nil {
		return nil, err
	}
	if old != nil {
		keepOwner(d.file, old)
		_ = d.file.Chmod(permissions) // undoes the umask; memory cards have no permissions and refuse
	}
	from.guardGroup(d.file)
	return d, nil
}

// publish gives the draft the target's name in one step.
func (d *draft) publish(target string, mode Mode) error {
	if d.unnamed {
		if err := giveName(d.file, d.name); err != nil {
			return err
		}
	}
	// Network file systems report a full disk here, and Windows cannot rename an open file.
	if err := d.file.Close(); err != nil {
		return err
	}
	if err := d.origin.setDate(d.name); err != nil {
		return err
	}
	if mode == Replace {
		return system.Replace(d.name, target)
	}
	if err := os.Link(d.name, target); err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	return renameOverClaim(d.name, target)
}

// renameOverClaim is the no-clobber rename for file systems without hard links.
func renameOverClaim(name, target string) error {
	claim, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	if err = claim.Close(); err == nil {
		err = os.Rename(name, target)
	}
	if err != nil {
		_ = os.Remove(target)
	}
	return err
}

// discard removes whatever is left of the draft, published or not.
func (d *draft) discard() {
	_ = d.file.Close()
	_ = os.Remove(d.name)
}
