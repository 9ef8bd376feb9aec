// Graphtsp finds the shortest tour through stops on a graph or a road network,
// proves it, and writes it back into the same file. Run graphtsp --help for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/graphtsp/graphtsp"
)

func main() {
	paceCollector()
	// The first signal ends the search, and the best tour is still written. A later one
	// ends the process, but not one that comes at once, as timeout(1) sends it.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	// A closed pipe is then an error of the write, like a full disk.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(run(ctx, os.Args, os.Stdin, os.Stdout, os.Stderr))
}

const exitBug = 70

// run runs one command line and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	const bugNotice = "This is a bug in graphtsp. Please report it with the command and its input."
	defer func() {
		if cause := recover(); cause != nil {
			_, _ = fmt.Fprintf(stderr, "graphtsp: %v\n%s\n\n%s", cause, bugNotice, debug.Stack())
			code = exitBug
		}
	}()
	app := newApp(stdin, stdout, stderr)
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	if err == nil {
		return 0
	}
	_, _ = fmt.Fprintln(stderr, "graphtsp:", printable(withFlags(err.Error())))
	if code = exitCode(err); code == exitBug {
		_, _ = fmt.Fprintln(stderr, bugNotice)
	}
	return code
}

func exitCode(err error) int {
	switch {
	case errors.Is(err, graphtsp.ErrRejected):
		return 1
	case errors.Is(err, graphtsp.ErrUsage):
		return 2
	case errors.Is(err, graphtsp.ErrInput):
		return 3
	case errors.Is(err, graphtsp.ErrNoTour):
		return 4
	case errors.Is(err, graphtsp.ErrLimit), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return 5
	case errors.Is(err, graphtsp.ErrOutput):
		return 6
	}
	return exitBug
}
