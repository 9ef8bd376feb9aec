// Graphtsp finds the shortest tour through stops on a graph or a road network,
// proves it, and writes it back into the same file. Run graphtsp --help for the commands.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/graphtsp/graphtsp/internal/fileio/output"
)

func main() {
	paceCollector()
	os.Exit(run(interruptible(), os.Args, os.Stdin, os.Stdout, os.Stderr))
}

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
	f, messages := failureOf(err), output.Stream{Writer: stderr}
	_, _ = fmt.Fprintln(messages, "graphtsp:", printable(f.Message))
	if f.ExitCode == exitBug {
		_, _ = fmt.Fprintln(messages, bugNotice)
	}
	return f.ExitCode
}
