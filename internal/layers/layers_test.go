// Package layers holds the direction of imports: ui -> app -> codec.
package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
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

// forbidden lists, by top folder, the imports that it must not reach, with the packages under them.
var forbidden = map[string][]string{
	"codec": slices.Concat(window, programs, system),
	"app":   slices.Concat(window, []string{"nrp-studio/cmd"}),
	"cmd":   window,
}

func TestImportsRunOneWay(t *testing.T) {
	imports := importsByPackage(t)
	for folder, banned := range forbidden {
		var reached []string
		for name := range imports {
			if isUnder(name, "nrp-studio/"+folder) && !strings.HasSuffix(name, "test") { // helpers like httptest serve tests alone
				reached = append(reached, name)
			}
		}
		require.NotEmpty(t, reached)
		for i := 0; i < len(reached); i++ {
			for _, imported := range imports[reached[i]] {
				if slices.ContainsFunc(banned, func(root string) bool { return isUnder(imported, root) }) {
					t.Errorf("%s must not reach %s, as it does through %s", folder, imported, reached[i])
				} else if !slices.Contains(reached, imported) {
					reached = append(reached, imported)
				}
			}
		}
	}
}

func isUnder(name, root string) bool { return strings.HasPrefix(name+"/", root+"/") }

// importsByPackage reads the sources of every platform and tag, without the tests.
func importsByPackage(t *testing.T) map[string][]string {
	module, imports := os.DirFS("../.."), map[string][]string{}
	require.NoError(t, fs.WalkDir(module, ".", func(file string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go") {
			name := path.Join("nrp-studio", path.Dir(file))
			imports[name] = append(imports[name], importsOf(t, module, file)...)
		}
		return err
	}))
	return imports
}

func importsOf(t *testing.T, module fs.FS, file string) []string {
	source, err := fs.ReadFile(module, file)
	require.NoError(t, err)
	parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly)
	require.NoError(t, err)
	imports := make([]string, len(parsed.Imports))
	for i, spec := range parsed.Imports {
		imports[i], err = strconv.Unquote(spec.Path.Value)
		require.NoError(t, err)
	}
	return imports
}
