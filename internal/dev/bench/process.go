package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"time"
)

// usage is what one process took.
type usage struct {
	wall, cpu time.Duration
	peakBytes int64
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

// graphtsp runs the program, whose garbage collector gets no more threads than its search.
func (c *config) graphtsp(ctx context.Context, args ...string) ([]byte, usage, error) {
	cmd := exec.CommandContext(ctx, c.program, args...)
	if c.threads > 0 {
		cmd.Env = append(cmd.Environ(), fmt.Sprint("GOMAXPROCS=", c.threads))
	}
	return execute(cmd)
}
