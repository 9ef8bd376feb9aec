package project

import (
	"flag"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

var update = flag.Bool("update", false, "add what is newly exported to "+apiList)

const apiList = "testdata/api.txt"

// isPublic reports whether other modules can use a package.
func isPublic(pkg string) bool {
	return !slices.Contains(strings.Split(pkg, "/"), "internal") && layerOf(pkg) != "cmd"
}

// publicPackages reads the types that the compiler recorded.
func publicPackages(t *testing.T) (all []*types.Package) {
	var paths []string
	for pkg := range ownImports(t) {
		if isPublic(pkg) {
			paths = append(paths, path.Join(module, pkg))
		}
	}
	list := exec.CommandContext(t.Context(), testenv.Program(t, "go"), append([]string{"list", "-export", "-f", "{{.ImportPath}}={{.Export}}"}, paths...)...)
	list.Stderr = t.Output()
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	files := token.NewFileSet()
	for line := range strings.Lines(string(out)) {
		name, compiled, _ := strings.Cut(strings.TrimSpace(line), "=")
		pkg, err := importer.ForCompiler(files, "gc", func(string) (io.ReadCloser, error) { return os.Open(compiled) }).Import(name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, pkg)
	}
	return all
}

// A line of the list may be added, but none may go: docs/compatibility.md promises that.
func TestTheExportedAPIIsTheListedOne(t *testing.T) {
	now := surface{}
	for _, pkg := range publicPackages(t) {
		now.addPackage(pkg)
	}
	listed := surface{}
	for line := range strings.Lines(read(t, os.DirFS("."), apiList)) {
		line = strings.TrimSpace(line)
		if listed[line] = true; !now[line] {
			t.Errorf("this is gone or changed, and other programs may use it: %s", line)
		}
	}
	for line := range now {
		if !listed[line] && !*update {
			t.Errorf("this is new; make it private, or run go test ./internal/dev/project -update and keep it for good: %s", line)
		}
	}
	if maps.Copy(listed, now); *update {
		if err := os.WriteFile(apiList, []byte(strings.Join(slices.Sorted(maps.Keys(listed)), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestWhatIsExportedHasAComment(t *testing.T) {
	root, names := filesEnding(t, ".go")
	described := map[string]bool{}
	for _, name := range names {
		if !isPublic(path.Dir(name)) || strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, read(t, root, name), parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		described[path.Dir(name)] = described[path.Dir(name)] || file.Doc != nil
		for _, decl := range file.Decls {
			for _, id := range uncommented(decl) {
				if id.IsExported() {
					t.Errorf("%s: %s has no comment", name, id)
				}
			}
		}
	}
	for pkg, ok := range described {
		if !ok {
			t.Errorf("the package %s has no comment", pkg)
		}
	}
}

// uncommented lists the names that a declaration leaves without a comment, but for the methods of private types.
func uncommented(decl ast.Decl) (names []*ast.Ident) {
	switch d := decl.(type) {
	case *ast.FuncDecl:
		if d.Doc == nil && (d.Recv == nil || token.IsExported(strings.TrimPrefix(types.ExprString(d.Recv.List[0].Type), "*"))) {
			names = append(names, d.Name)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			if s, ok := spec.(*ast.TypeSpec); ok && d.Doc == nil && s.Doc == nil {
				names = append(names, s.Name)
			} else if s, ok := spec.(*ast.ValueSpec); ok && d.Doc == nil && s.Doc == nil {
				names = append(names, s.Names...)
			}
		}
	}
	return names
}
