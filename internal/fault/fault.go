// Package fault holds the kinds of failure that decide the command's exit code.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// The kinds, for errors.Is. Any other error is a bug.
var (
	ErrRejected = errors.New("a check answered no")
	ErrUsage    = errors.New("wrong usage")
	ErrInput    = errors.New("bad input")
	ErrNoTour   = errors.New("no tour exists")
	ErrLimit    = errors.New("a limit was reached")
	ErrOutput   = errors.New("output could not be written")
)

// Error is a failure that the user can act on.
type Error struct {
	// Kind is one of this package's Err values.
	Kind error
	// File and Line are empty and 0 when unknown.
	File string
	Line int
	// Cause says what is wrong and what to do.
	Cause string

	stops *[]StopFailure // a pointer keeps Error comparable
}

// New returns a failure that has no place in a file.
func New(kind error, format string, args ...any) error {
	return &Error{Kind: kind, Cause: fmt.Sprintf(format, args...)}
}

// At returns bad input at a line of a file, or in the file as a whole when line is 0.
func At(file string, line int, format string, args ...any) error {
	return &Error{Kind: ErrInput, File: file, Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Cause
	case e.Line == 0:
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Kind }

// StopFailure says what is wrong with one stop. The reason reads on from the stop's name.
type StopFailure struct{ ID, Reason string }

func (f StopFailure) String() string { return fmt.Sprintf("stop %q %s", f.ID, f.Reason) }

// OfStops returns a failure that lists stops under a heading, a line for each.
func OfStops(kind error, stops []StopFailure, format string, args ...any) error {
	var cause strings.Builder
	fmt.Fprintf(&cause, format, args...)
	for _, stop := range stops {
		cause.WriteString("\n  " + stop.String())
	}
	return &Error{Kind: kind, Cause: cause.String(), stops: &stops}
}

// Stops lists the stops that are too far from a road, or that no tour can take in, if that is the failure.
func (e *Error) Stops() []StopFailure {
	if e.stops == nil {
		return nil
	}
	return *e.stops
}
