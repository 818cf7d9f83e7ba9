// Package version gives both programs the version that FyneApp.toml states.
//
// Go embeds no file from above a package's folder, so make copies the number into number.go
// before every build, and a test fails while the two differ.
package version

//go:generate make -s -C ../.. version
