//go:build !nodynamic

package wasmavif

import (
	_ "unsafe" // for go:linkname
)

// Without the tag nodynamic the package prefers a libavif of the system's, and has no switch for that. Its results
// would differ, and decode could no longer tell a failure. A test in internal/layers guards the name.
//
//go:linkname useSystemLibrary github.com/gen2brain/avif.dynamic
var useSystemLibrary bool

func chooseBuiltIn() { useSystemLibrary = false }
