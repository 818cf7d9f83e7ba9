package language

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fyne.io/fyne/v2/lang"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/picture"
)

// textsInUse finds the argument of every lang.L under ui, with the place of one use, and the text of every note.
func textsInUse(t *testing.T) map[string]token.Position {
	texts, files := map[string]token.Position{}, token.NewFileSet()
	require.NoError(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if call, ok := node.(*ast.CallExpr); ok && isTranslation(call) {
				text, err := types.Eval(token.NewFileSet(), nil, token.NoPos, types.ExprString(call.Args[0]))
				require.NoError(t, err, "%s: lang.L needs a literal", files.Position(call.Pos()))
				texts[constant.StringVal(text.Value)] = files.Position(call.Pos())
			}
		}
		return nil
	}))
	for note := picture.FirstFrameOnly; note.String() != ""; note++ {
		texts[note.String()] = token.Position{Filename: "app/picture/note.go"}
	}
	return texts
}

func isTranslation(call *ast.CallExpr) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	name, ok := selector.X.(*ast.Ident)
	return ok && name.Name == "lang" && selector.Sel.Name == "L"
}

func TestEveryTextHasItsTranslationAndNoneIsLeftOver(t *testing.T) {
	translations, err := ukrainian()
	require.NoError(t, err)
	verbs := regexp.MustCompile(`%[-+#0-9.]*[a-zA-Z%]`)
	used := textsInUse(t)
	for text, place := range used {
		if translations[text] == "" {
			t.Errorf("%s: no Ukrainian for %q", place, text)
			continue
		}
		assert.Equal(t, verbs.FindAllString(text, -1), verbs.FindAllString(translations[text], -1), text)
	}
	for text := range translations {
		if _, ok := used[text]; !ok {
			t.Errorf("nothing uses %q", text)
		}
	}
}

func TestChosenLanguageWinsOverTheSystem(t *testing.T) {
	for _, system := range []string{"en_US.UTF-8", "uk_UA.UTF-8", "de_DE.UTF-8", "ja_JP.UTF-8", "C"} {
		t.Setenv("LANGUAGE", system)
		t.Setenv("LC_ALL", system)
		require.NoError(t, Use(Ukrainian))
		assert.Equal(t, "точно", lang.L("exact"), system)
		require.NoError(t, Use(English))
		assert.Equal(t, "exact", lang.L("exact"), system)
		require.NoError(t, Use(FollowSystem))
		assert.Equal(t, system == "uk_UA.UTF-8", lang.L("exact") == "точно", system)
	}
}
