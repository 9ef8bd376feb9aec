//go:build unix

package output

import (
	"errors"
	"os"
	"syscall"
	"testing"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// inFolder moves to a folder that holds only the file "old".
func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("old", []byte("before"), 0o640); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, content string, files int) {
	t.Helper()
	data, _ := os.ReadFile("old")
	if entries, _ := os.ReadDir("."); string(data) != content || len(entries) != files {
		t.Errorf("old holds %q among %v, want %q among %d files", data, entries, content, files)
	}
}

func TestLinksAndPermissionsAreKept(t *testing.T) {
	inFolder(t)
	if err := errors.Join(os.Symlink("old", "link"), Check("link"), Check("other"), Write(File{Path: "link", Data: []byte("after")})); err != nil {
		t.Fatal(err)
	}
	expect(t, "after", 2)
	if info, _ := os.Stat("old"); info.Mode().Perm() != 0o640 {
		t.Error(info.Mode())
	}
}

func TestOneFailureChangesNothing(t *testing.T) {
	inFolder(t)
	for _, path := range []string{"missing/file", ".", "old/file"} {
		if err := Write(File{Path: "old", Data: []byte("after")}, File{Path: path, Data: nil}); !errors.Is(err, fault.ErrOutput) || Check(path) == nil {
			t.Errorf("%s: %v", path, err)
		}
		expect(t, "before", 1)
	}
}

func TestRunningOutOfRoomChangesNothing(t *testing.T) {
	inFolder(t)
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual); err != nil {
		t.Fatal(err)
	}
	err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max})
	failure := Write(File{Path: "old", Data: make([]byte, 2<<20)})
	if err := errors.Join(err, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)); err != nil {
		t.Fatal(err)
	}
	if !errors.Is(failure, fault.ErrOutput) {
		t.Error(failure)
	}
	expect(t, "before", 1)
}
