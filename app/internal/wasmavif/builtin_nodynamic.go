//go:build nodynamic

package wasmavif

func chooseBuiltIn() {}
