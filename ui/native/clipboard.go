package native

import "context"

// Copy puts a PNG file on the clipboard. It belongs on a worker.
func (d *Dialogs) Copy(ctx context.Context, png []byte) error {
	return d.await(ctx, func() error { return writeClipboard(png) })
}

// Paste returns the picture on the clipboard, or the files that were copied, or neither. It belongs on a worker.
func (d *Dialogs) Paste(ctx context.Context) ([]byte, []string, error) {
	var picture []byte
	var paths []string
	err := d.await(ctx, func() (err error) {
		picture, paths, err = readClipboard()
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return picture, paths, nil
}

// await runs work on the dialogs' thread.
func (d *Dialogs) await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	d.post(func() { done <- work() })
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
