package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/testenv"
)

// TestTheManualsCommandsRun runs each page's indented lines in order, beside a copy of the samples.
func TestTheManualsCommandsRun(t *testing.T) {
	root, bash := testenv.Root(t), testenv.Program(t, "bash")
	for _, page := range []string{"README.md", "docs/getting-started.md", "docs/commands.md", "docs/report.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			text, folder := readFile(t, filepath.Join(root, page)), t.TempDir()
			if strings.Contains(text, "-Tsvg") {
				testenv.Program(t, "neato")
			}
			if err := os.CopyFS(filepath.Join(folder, "samples"), os.DirFS(filepath.Join(root, "samples"))); err != nil {
				t.Fatal(err)
			}
			text = strings.ReplaceAll(text, "go run ./cmd/graphtsp", "graphtsp")
			lines := regexp.MustCompile(`(?m)^    (graphtsp|echo|cmp) .*`).FindAllString(text, -1)
			for _, line := range lines {
				cmd := exec.CommandContext(t.Context(), bash, "-o", "pipefail", "-c", line)
				cmd.Dir = folder
				if out, err := cmd.CombinedOutput(); err != nil {
					t.Fatalf("%s\n%v\n%s", line, err, out)
				}
			}
			if len(lines) == 0 {
				t.Error("the page shows no command")
			}
		})
	}
}

// pages returns the text of the README and of each page of the manual, by path.
func pages(t *testing.T) map[string]string {
	all := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), pattern))
		for _, path := range paths {
			all[path] = readFile(t, path)
		}
	}
	return all
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	var manual string
	for _, text := range pages(t) {
		manual += text
	}
	for _, command := range newApp(nil, io.Discard, io.Discard).Commands {
		for _, flag := range command.Flags {
			if name := "--" + flag.Names()[0]; !strings.Contains(manual, name) {
				t.Errorf("no page names %s %s", command.Name, name)
			}
		}
	}
}
