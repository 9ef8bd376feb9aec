package graphtsp

import (
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// Error is a failure that the user can act on. It has the fields Kind, File,
// Line and Cause, and unwraps to its Kind.
type Error = fault.Error

// The kinds of [Error].
var (
	// ErrRejected means that a check answered no.
	ErrRejected = fault.ErrRejected
	// ErrUsage means that options are wrong, whatever the input.
	ErrUsage = fault.ErrUsage
	// ErrInput means that a file or a stop is wrong.
	ErrInput = fault.ErrInput
	// ErrNoTour means that no tour visits all the stops.
	ErrNoTour = fault.ErrNoTour
	// ErrLimit means that time or memory ran out before there was any tour.
	ErrLimit = fault.ErrLimit
	// ErrOutput means that a result could not be written.
	ErrOutput = fault.ErrOutput
)

// stopped turns the bare end of a context into ErrLimit, which it still matches.
func stopped(err error) error {
	var known *Error
	switch {
	case errors.As(err, &known):
		return err
	case errors.Is(err, context.DeadlineExceeded):
		return &Error{Kind: errors.Join(ErrLimit, err), Cause: "the time limit came before there was any result; raise Context.Deadline"}
	case errors.Is(err, context.Canceled):
		return &Error{Kind: errors.Join(ErrLimit, err), Cause: "interrupted before there was any result"}
	}
	return err
}
