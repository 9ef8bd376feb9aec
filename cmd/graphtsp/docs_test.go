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
	for _, page := range []string{"README.md", "docs/getting-started.md", "docs/commands.md", "docs/report.md",
		"docs/embedding.md", "docs/paper.md", "docs/pictures.md", "docs/formats/dot.md", "docs/formats/dimacs.md", "docs/formats/tsplib.md"} {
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
