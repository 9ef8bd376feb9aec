package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"time"
)

// usage is what one process took.
type usage struct {
	wall, cpu time.Duration
	peakBytes int64
}

// forgetPeak lowers this process's peak memory to what it needs now, since Linux starts a child's peak from there.
func forgetPeak() {
	debug.FreeOSMemory()
	if runtime.GOOS == "linux" {
		_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	}
}

// execute runs a command and returns its standard output, also when it fails.
func execute(cmd *exec.Cmd) ([]byte, usage, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	out, err := cmd.Output()
	used := usage{wall: time.Since(start)}
	if state := cmd.ProcessState; state != nil {
		used.cpu, used.peakBytes = state.UserTime()+state.SystemTime(), peakBytes(state)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w: %.500s", filepath.Base(cmd.Path), err, bytes.TrimSpace(stderr.Bytes()))
	}
	return out, used, err
}

func (c *config) graphtsp(ctx context.Context, args ...string) ([]byte, usage, error) {
	return execute(c.command(ctx, c.program, args...))
}

// command prepares a run of graphtsp, whose garbage collector gets no more threads than its search.
func (c *config) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	if c.threads > 0 {
		cmd.Env = append(cmd.Environ(), fmt.Sprint("GOMAXPROCS=", c.threads))
	}
	return cmd
}
