package testenv

import (
	"bytes"
	"context"
	"os/exec"
	"testing"
	"time"
)

// GDAL runs one of GDAL's programs in a folder, and returns what it prints. It must report no error.
func GDAL(t testing.TB, dir, program string, args ...string) string {
	t.Helper()
	var complaint bytes.Buffer
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, Program(t, program), args...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	out, err := cmd.Output()
	if err != nil || bytes.Contains(complaint.Bytes(), []byte("ERROR")) {
		t.Fatalf("%s %q: %v: %s", program, args, err, &complaint)
	}
	return string(out) + complaint.String()
}
