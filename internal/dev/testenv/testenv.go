// Package testenv finds what tests need from outside the repository. A test
// skips when that is missing, or fails if GRAPHTSP_TEST_ALL is set, as .ci/run sets it.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root returns the repository's top folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Shared returns a path inside the folder of public data beside the repository.
// No package installs that folder, so a clone without it always skips.
func Shared(t testing.TB, parts ...string) string {
	t.Helper()
	folder := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("%s is missing", folder)
	}
	path := filepath.Join(folder, filepath.Join(parts...))
	if _, err := os.Stat(path); err != nil {
		Missing(t, path)
	}
	return path
}

// Program returns the path of a program on PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// Python returns an interpreter that has OSMnx, NetworkX and igraph.
func Python(t testing.TB) string {
	t.Helper()
	path := os.Getenv("GRAPHTSP_TEST_PYTHON")
	if path == "" {
		Missing(t, "GRAPHTSP_TEST_PYTHON (a Python with osmnx, networkx and igraph)")
	}
	return path
}

// Missing skips the test, or fails it if all tests must run.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("GRAPHTSP_TEST_ALL") != "" {
		t.Fatalf("%s is missing, and GRAPHTSP_TEST_ALL lets no test skip", what)
	}
	t.Skipf("%s is missing", what)
}
