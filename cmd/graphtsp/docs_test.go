package main

import (
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
)

var shownCommand = regexp.MustCompile(`(?m)^    (graphtsp|echo|cmp|ogr2ogr) .*`)

// TestTheManualsCommandsRun runs each page's indented lines in order, beside a copy of the samples.
// The plugins' own tests run their pages.
func TestTheManualsCommandsRun(t *testing.T) {
	root, shown := testenv.Root(t), 0
	for _, pattern := range []string{"README.md", "samples/*.md", "docs/*.md", "docs/formats/*.md"} {
		pages, _ := fs.Glob(os.DirFS(root), pattern)
		for _, page := range pages {
			text := strings.ReplaceAll(readFile(t, filepath.Join(root, page)), "go run ./cmd/graphtsp", "graphtsp")
			if lines := shownCommand.FindAllString(text, -1); lines != nil {
				shown++
				t.Run(page, func(t *testing.T) { runShown(t, lines) })
			}
		}
	}
	if shown == 0 {
		t.Error("no page shows a command")
	}
}

func runShown(t *testing.T, lines []string) {
	t.Parallel()
	bash, folder := testenv.Program(t, "bash"), t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "samples"), os.DirFS(filepath.Join(testenv.Root(t), "samples"))); err != nil {
		t.Fatal(err)
	}
	for _, line := range lines {
		for _, program := range []string{"dot", "neato", "ogr2ogr"} {
			if strings.Contains(line, "  "+program+" ") || strings.Contains(line, "| "+program+" ") {
				testenv.Program(t, program)
			}
		}
		cmd := exec.CommandContext(t.Context(), bash, "-o", "pipefail", "-c", line)
		cmd.Dir = folder
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s\n%v\n%s", line, err, out)
		}
	}
}

func TestTheReferenceNamesEveryFlag(t *testing.T) {
	reference := readFile(t, filepath.Join(testenv.Root(t), "docs", "commands.md"))
	for _, command := range newApp(nil, io.Discard, io.Discard).Commands {
		if !strings.Contains(reference, "`"+command.Name) {
			t.Errorf("the reference lacks the command %s", command.Name)
		}
		for _, flag := range command.Flags {
			// A command without a section has a page of its own.
			if name := "--" + flag.Names()[0]; strings.Contains(reference, "\n## "+command.Name) && !strings.Contains(reference, name) {
				t.Errorf("the reference lacks %s %s", command.Name, name)
			}
		}
	}
}
