package project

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

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

const module = "github.com/graphtsp/graphtsp"

// layers gives, for each part of the module, the other parts that it may import.
// The root package is ".". docs/architecture.md explains them.
var layers = map[string][]string{
	"graph":           {},
	"formats":         {"graph"},
	"embed":           {"graph"},
	"internal/route":  {"graph"},
	"internal/place":  {"graph", "formats", "internal/route"},
	"internal/costs":  {"graph", "formats", "internal/route"},
	"internal/clock":  {"graph", "formats", "internal/route", "solver"},
	"internal/planar": {"graph", "embed"},
	"solver":          {"graph", "embed", "internal/planar"},
	".":               {"graph", "formats", "embed", "internal/route", "internal/place", "internal/costs", "internal/clock", "internal/planar", "solver"},
	// These two also get the types that the root's own API names.
	"plugins": {".", "graph", "formats"},
	"cmd":     {".", "graph", "formats", "plugins"},
}

// layerOf returns "" for a private helper, which any part may import.
func layerOf(pkg string) string {
	for layer := range layers {
		if pkg == layer || strings.HasPrefix(pkg, layer+"/") {
			return layer
		}
	}
	return ""
}

// filesEnding lists the repository's files that have a suffix.
func filesEnding(t *testing.T, suffix string) (root fs.FS, names []string) {
	t.Helper()
	root = os.DirFS(testenv.Root(t))
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || slices.Contains([]string{"testdata", "node_modules", "dist"}, entry.Name())):
			return fs.SkipDir
		case strings.HasSuffix(name, suffix):
			names = append(names, name)
		}
		return nil
	})
	if err != nil || len(names) == 0 {
		t.Fatalf("no %s files: %v", suffix, err)
	}
	return root, names
}

func read(t *testing.T, root fs.FS, name string) string {
	t.Helper()
	data, err := fs.ReadFile(root, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// ownImports gives, for each package, those of the module that it imports outside its tests.
func ownImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	root, names := filesEnding(t, ".go")
	for _, name := range names {
		file, err := parser.ParseFile(token.NewFileSet(), name, read(t, root, name), parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		pkg := path.Dir(name)
		own := imports[pkg]
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if rest, ours := strings.CutPrefix(imported+"/", module+"/"); ours && !strings.HasSuffix(name, "_test.go") && !slices.Contains(own, path.Clean(rest)) {
				own = append(own, path.Clean(rest))
			}
		}
		imports[pkg] = own
	}
	return imports
}

// reached lists what a package imports, itself or through helpers, so that no helper is a way round the rules.
func reached(imports map[string][]string, pkg string) (all []string) {
	for _, imported := range imports[pkg] {
		if all = append(all, imported); layerOf(imported) == "" {
			all = append(all, reached(imports, imported)...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(all)))
}

func TestEachPartImportsOnlyThoseBelowIt(t *testing.T) {
	imports := ownImports(t)
	for pkg := range imports {
		from := layerOf(pkg)
		if from == "" {
			if !strings.HasPrefix(pkg, "internal/") {
				t.Errorf("%s belongs to no layer", pkg)
			}
			continue
		}
		for _, imported := range reached(imports, pkg) {
			if to := layerOf(imported); to != "" && to != from && !slices.Contains(layers[from], to) {
				t.Errorf("%s must not depend on %s", pkg, imported)
			}
		}
	}
}

func TestNoFormatImportsAnother(t *testing.T) {
	for pkg, imports := range ownImports(t) {
		for _, imported := range imports {
			if layerOf(pkg) == "formats" && path.Dir(imported) == "formats" {
				t.Errorf("%s imports %s; what they share belongs in formats/internal", pkg, imported)
			}
		}
	}
}

func TestTheProofCheckerSharesNoSearchWithTheSolver(t *testing.T) {
	const checker, fileForm = "solver/proof", "solver/internal/prooffile"
	imports := ownImports(t)
	if len(imports[checker]) == 0 {
		t.Fatalf("there is no package %s", checker)
	}
	for _, imported := range append(reached(imports, checker), reached(imports, fileForm)...) {
		if layerOf(imported) == "solver" && imported != fileForm {
			t.Errorf("%s depends on %s", checker, imported)
		}
	}
}
