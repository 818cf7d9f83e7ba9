package native

func prepareThread() {}

// raise has nothing to do: the dialogs of macOS stay in front.
func raise() {}
