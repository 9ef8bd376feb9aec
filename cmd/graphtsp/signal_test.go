//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestASignalBeforeAnyTourLeavesTheFileAlone(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if signal == syscall.SIGHUP && ossignal.Ignored(signal) {
			continue // The tests run under nohup.
		}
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

func TestASignalEndsARunThatIsBlockedOnAPipe(t *testing.T) {
	large := "graph { a -- b [cost=1] } //" + strings.Repeat("x", 4<<20)
	for name, c := range map[string]struct {
		args       []string
		mode, exit int
	}{
		"reading": {[]string{"info", "pipe"}, os.O_WRONLY, exitLimit},
		"writing": {[]string{"solve", "-", "--stops", "all", "-o", "pipe", "--report", "report"}, os.O_RDONLY, exitOutput},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			cmd := exec.CommandContext(ctx, "graphtsp", c.args...)
			cmd.Dir, cmd.Stdin = t.TempDir(), strings.NewReader(large)
			if syscall.Mkfifo(filepath.Join(cmd.Dir, "pipe"), 0o600) != nil || cmd.Start() != nil {
				t.Fatal("cannot start graphtsp")
			}
			// A pipe opens once the command has opened its other end.
			pipe, err := os.OpenFile(filepath.Join(cmd.Dir, "pipe"), c.mode, 0)
			if err != nil || cmd.Process.Signal(syscall.SIGTERM) != nil {
				t.Fatal("graphtsp ended early", err)
			}
			defer func() { _ = pipe.Close() }()
			err = cmd.Wait()
			if left, _ := filepath.Glob(filepath.Join(cmd.Dir, ".*")); cmd.ProcessState.ExitCode() != c.exit || left != nil {
				t.Errorf("%v, and %q are left", err, left)
			}
		})
	}
}
