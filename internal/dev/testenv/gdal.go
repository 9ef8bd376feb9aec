package testenv

import (
	"bytes"
	"os/exec"
	"testing"
)

// GDAL runs one of GDAL's programs in a folder, and returns what it prints. It must report no error.
func GDAL(t testing.TB, dir, program string, args ...string) string {
	t.Helper()
	var complaint bytes.Buffer
	cmd := exec.Command(Program(t, program), args...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	out, err := cmd.Output()
	if err != nil || bytes.Contains(complaint.Bytes(), []byte("ERROR")) {
		t.Fatalf("%s %q: %v: %s", program, args, err, &complaint)
	}
	return string(out) + complaint.String()
}
