package output

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// What a process must know if a signal is to end it at any moment.
var (
	temporaries = struct {
		sync.Mutex
		paths map[string]bool
	}{paths: map[string]bool{}}
	// waitingSince is when the write to a stream that is under way last made progress, or nil.
	waitingSince atomic.Pointer[time.Time]
)

// Abandon removes the temporary files, for a process that is about to end. It lets files that are
// being moved into place get there first, and no later write gets anywhere.
func Abandon() {
	temporaries.Lock()
	for path := range temporaries.paths {
		_ = os.Remove(path)
	}
}

// Blocked tells for how long a pipe or a device has taken nothing of what waits to be written to it.
func Blocked() time.Duration {
	since := waitingSince.Load()
	if since == nil {
		return 0
	}
	return time.Since(*since)
}

// Stream is a pipe, a terminal or a device. It is written in pieces, so that Blocked can tell a slow reader from none.
type Stream struct{ io.Writer }

func (s Stream) Write(data []byte) (written int, err error) {
	const piece = 32 << 10
	for written < len(data) && err == nil {
		var n int
		wait(func() { n, err = s.Writer.Write(data[written:min(written+piece, len(data))]) })
		written += n
	}
	return written, err
}

func wait(on func()) {
	now := time.Now()
	waitingSince.Store(&now)
	on()
	waitingSince.CompareAndSwap(&now, nil)
}

func createTemporary(path string) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries.paths[path] = true
	}
	return f, err
}

func removeTemporary(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.paths[path] {
		_ = os.Remove(path) // It is gone already once it is in its place.
		delete(temporaries.paths, path)
	}
}
