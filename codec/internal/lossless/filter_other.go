//go:build !amd64 || purego

package lossless

func convolve(f *filter, values, errors *neighbourhood) { convolveGo(f, values, errors) }

func adapt(f *filter) { adaptGo(f) }
