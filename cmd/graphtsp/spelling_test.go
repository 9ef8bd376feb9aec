package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

// eachLibraryText visits the string literals of the packages whose messages the command prints.
func eachLibraryText(t *testing.T, visit func(path, text string)) {
	root := testenv.Root(t)
	outside := regexp.MustCompile(`^(cmd|plugins|internal/dev)/|_test\.go$`)
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		name := filepath.ToSlash(strings.TrimPrefix(path, root+string(filepath.Separator)))
		if err != nil || filepath.Ext(name) != ".go" || outside.MatchString(name) {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				visit(name, literal.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheLibraryNamesOptionsThatTheCommandRespells(t *testing.T) {
	flag := regexp.MustCompile(`(^"|\s|\()--[a-z]{2}`)
	option := regexp.MustCompile(`\b(\w+Options|Travel|Stops|Streets|Request|Search|Clock|Nooses)\.[A-Z]\w+`)
	eachLibraryText(t, func(path, text string) {
		if flag.MatchString(text) {
			t.Errorf("%s names a flag: %s", path, text)
		}
		for _, name := range option.FindAllString(text, -1) {
			if flagFor[name] == "" {
				t.Errorf("%s names %s, which flagFor lacks", path, name)
			}
		}
	})
}

func TestQuotedTextIsNotRespelled(t *testing.T) {
	got := withFlags(`stop "Stops.MaxSnap" is far; raise Stops.MaxSnap`)
	if want := `stop "Stops.MaxSnap" is far; raise --max-snap`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
