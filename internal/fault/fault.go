// Package fault holds the kinds of failure that decide the command's exit code.
package fault

import (
	"errors"
	"fmt"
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
