// Package layers holds the direction of imports: ui -> app -> codec.
package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	window   = []string{"nrp-studio/ui", "fyne.io", "github.com/sqweek/dialog", "C"}
	programs = []string{"nrp-studio/app", "nrp-studio/assets", "nrp-studio/cmd"}
	system   = []string{"os", "io/fs", "io/ioutil", "path/filepath", "syscall", "net"}
)

// forbidden lists, by top folder, the imports that it must not have, with the packages under them.
var forbidden = map[string][][]string{
	"codec":    {window, programs, system},
	"internal": {window, programs, system},
	"app":      {window, {"nrp-studio/cmd"}},
	"cmd":      {window},
}

func TestImportsRunOneWay(t *testing.T) {
	module := os.DirFS("../..")
	for folder, groups := range forbidden {
		require.NoError(t, fs.WalkDir(module, folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			for _, imported := range importsOf(t, module, path) {
				for _, group := range groups {
					for _, banned := range group {
						if strings.HasPrefix(imported+"/", banned+"/") {
							t.Errorf("%s must not import %s", path, imported)
						}
					}
				}
			}
			return nil
		}))
	}
}

func importsOf(t *testing.T, module fs.FS, path string) []string {
	source, err := fs.ReadFile(module, path)
	require.NoError(t, err)
	file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ImportsOnly)
	require.NoError(t, err)
	imports := make([]string, len(file.Imports))
	for i, spec := range file.Imports {
		imports[i], err = strconv.Unquote(spec.Path.Value)
		require.NoError(t, err)
	}
	return imports
}
