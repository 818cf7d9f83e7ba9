//go:build !purego

package lossless

import "golang.org/x/sys/cpu"

func convolve(f *filter, values, errors *neighbourhood) {
	if cpu.X86.HasAVX2 {
		convolveAVX2(f, values, errors)
	} else {
		convolveGo(f, values, errors)
	}
}

func adapt(f *filter) {
	if cpu.X86.HasAVX2 {
		adaptAVX2(f)
	} else {
		adaptGo(f)
	}
}

//go:noescape
func convolveAVX2(f *filter, values, errors *neighbourhood)

//go:noescape
func adaptAVX2(f *filter)
