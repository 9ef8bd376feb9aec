package main

import (
	"context"
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
)

// The exit codes that are given without an error.
const (
	exitLimit  = 5
	exitOutput = 6
	exitBug    = 70
)

// failureKinds give each kind of error its exit code, and its name in a report.
var failureKinds = []struct {
	err  error
	code int
	name string
}{
	{graphtsp.ErrRejected, 1, "rejected"},
	{graphtsp.ErrUsage, 2, "usage"},
	{graphtsp.ErrInput, 3, "input"},
	{graphtsp.ErrNoTour, 4, "no-tour"},
	{graphtsp.ErrLimit, exitLimit, "limit"},
	{context.Canceled, exitLimit, "limit"},
	{context.DeadlineExceeded, exitLimit, "limit"},
	{graphtsp.ErrOutput, exitOutput, "output"},
}

// failure is an error as a report tells it.
type failure struct {
	Kind     string `json:"kind"`
	ExitCode int    `json:"exit_code"`
	Message  string `json:"message"`
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	// Stops are those that lie too far from a road, or that no tour can take in.
	Stops []failedStop `json:"stops,omitempty"`
}

type failedStop struct {
	ID     string `json:"id"`
	Reason string `json:"reason"`
}

func failureOf(err error) failure {
	f := failure{Kind: "bug", ExitCode: exitBug, Message: withFlags(err.Error())}
	for _, kind := range failureKinds {
		if errors.Is(err, kind.err) {
			f.Kind, f.ExitCode = kind.name, kind.code
			break
		}
	}
	if placed, ok := errors.AsType[*graphtsp.Error](err); ok {
		f.File, f.Line = placed.File, placed.Line
		for _, stop := range placed.Stops() {
			f.Stops = append(f.Stops, failedStop{stop.ID, withFlags(stop.Reason)})
		}
	}
	return f
}

// reportWritten marks, in the app's metadata, that a command has come as far as its own report.
const reportWritten = "report written"

// reportingFailure makes a command write its failure to --report, so that a script never reads the report of an earlier run.
func reportingFailure(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		err := action(c)
		// With too few or too many arguments, what looks like the report's name may be meant as an input.
		named := c.NArg() == 1 || c.String("report") == standardStream
		if err == nil || !c.IsSet("report") || !named || c.App.Metadata[reportWritten] != nil {
			return err
		}
		out := results{c: c}
		// The first failure is the one to tell, and may be that the report cannot be written.
		_ = out.addReport(struct {
			Status string  `json:"status"`
			Error  failure `json:"error"`
		}{"failed", failureOf(err)})
		_ = out.write()
		return err
	}
}
