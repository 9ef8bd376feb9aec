package server

import (
	"errors"
	"fmt"
	"log"
	"net/http"

	"github.com/graphtsp/graphtsp"
)

// refusal is an error as a client gets it.
type refusal struct {
	status  int
	Code    string       `json:"code"`
	Message string       `json:"message"`
	Failed  []failedStop `json:"failed,omitempty"`
}

// failedStop is one that cannot be served. Its reason reads on from its name.
type failedStop struct {
	ID     string `json:"id"`
	Reason string `json:"reason"`
}

func (r *refusal) Error() string { return r.Message }

func refuse(status int, code, format string, args ...any) *refusal {
	return &refusal{status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

func invalid(code, format string, args ...any) *refusal {
	return refuse(http.StatusBadRequest, code, format, args...)
}

func tooManyStops(count, limit int) error {
	return invalid("TooBig", "%d stops are more than this server's limit of %d", count, limit)
}

func refusalOf(err error, words wording) *refusal {
	var refused *refusal
	var code string
	switch {
	case errors.As(err, &refused):
		return refused
	case errors.Is(err, graphtsp.ErrUsage):
		code = "InvalidOptions"
	case errors.Is(err, graphtsp.ErrInput):
		code = "NoSegment"
	case errors.Is(err, graphtsp.ErrNoTour):
		code = "NoTrips"
	case errors.Is(err, graphtsp.ErrLimit):
		return refuse(http.StatusServiceUnavailable, "TimeLimit", "%s", words.respell(err.Error()))
	default:
		log.Printf("a bug in graphtsp: %v", err)
		return refuse(http.StatusInternalServerError, "InternalError", "a bug in graphtsp: %v", err)
	}
	refused = invalid(code, "%s", words.respell(err.Error()))
	refused.Failed = failedStops(err, words)
	return refused
}

func failedStops(err error, words wording) (failed []failedStop) {
	var failure *graphtsp.Error
	if !errors.As(err, &failure) {
		return nil
	}
	for _, stop := range failure.Stops() {
		failed = append(failed, failedStop{stop.ID, words.respell(stop.Reason)})
	}
	return failed
}
