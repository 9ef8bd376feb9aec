package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/graphtsp/graphtsp/internal/fileio/output"
)

// patience is how long after a signal another one is its echo, as timeout(1) sends it,
// and how long a pipe may then take nothing.
const patience = time.Second

// interruptible returns the context that the first signal ends. That ends the search, and the best tour
// is still written. The process itself ends at a later signal, or when its output is blocked.
func interruptible() context.Context {
	// A closed pipe is then an error of the write, like a full disk.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		ending := awaitEnd(signals)
		output.Abandon()
		ending()
	}()
	return ctx
}

// awaitEnd waits for a reason to end the process, and returns the way to do so.
func awaitEnd(signals <-chan os.Signal) func() {
	first, ticks := time.Now(), time.Tick(patience/10)
	for {
		select {
		case s := <-signals:
			if time.Since(first) > patience {
				return func() { dieOf(s) }
			}
		case <-ticks:
			if output.Blocked() > patience {
				return giveUpOutput
			}
		}
	}
}

// dieOf lets the shell see the signal, so that a script's loop ends too.
func dieOf(s os.Signal) {
	signal.Reset(s)
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(s) == nil {
		time.Sleep(patience)
	}
	os.Exit(exitLimit)
}

func giveUpOutput() {
	time.AfterFunc(patience/10, func() { os.Exit(exitOutput) }) // Standard error may be what is blocked.
	_, _ = fmt.Fprintln(os.Stderr, "graphtsp: interrupted while nothing was reading its output, which is cut short")
	os.Exit(exitOutput)
}
