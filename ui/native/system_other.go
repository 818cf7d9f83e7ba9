//go:build !linux

package native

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
