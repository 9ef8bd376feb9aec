//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestASignalBeforeAnyTourLeavesTheFileAlone(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		path := filepath.Join(t.TempDir(), "tour.gv")
		if err := os.WriteFile(path, []byte("before"), 0o666); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), "graphtsp", "solve", "-", "--stops", "all", "-o", path)
		input, err := cmd.StdinPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start graphtsp", err)
		}
		// More than a pipe holds, so the command is reading once this is written.
		if _, err := input.Write([]byte(strings.Repeat(" ", 4<<20))); err != nil || cmd.Process.Signal(signal) != nil {
			t.Fatal("graphtsp ended early", err)
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 5 || readFile(t, path) != "before" {
			t.Errorf("%v: %v, and the file holds %q", signal, err, readFile(t, path))
		}
	}
}
