//go:build !linux

package picture

func mapFile(string) (data []byte, release func()) { return nil, nil }
