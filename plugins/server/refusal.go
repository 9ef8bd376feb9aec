package server

import (
	"errors"
	"fmt"
	"log"
	"net/http"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp"
)

// endpoint is a handler whose result or refusal is sent as JSON.
type endpoint func(*http.Request) (any, error)

func (e endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	status := http.StatusOK
	var data []byte
	body, err := e(r)
	if err == nil {
		data, err = json.Marshal(body)
	}
	if err != nil {
		refused := refusalOf(err)
		status = refused.status
		data, _ = json.Marshal(map[string]string{"code": refused.code, "message": refused.message}) // Strings always encode.
	}
	if status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n')) // A client that left needs no answer.
}

// refusal is an error as a client gets it.
type refusal struct {
	status        int
	code, message string
}

func (r *refusal) Error() string { return r.message }

func refuse(status int, code, format string, args ...any) *refusal {
	return &refusal{status, code, fmt.Sprintf(format, args...)}
}

func invalid(code, format string, args ...any) *refusal {
	return refuse(http.StatusBadRequest, code, format, args...)
}

func tooManyStops(count, limit int) error {
	return invalid("TooBig", "%d stops are more than this server's limit of %d", count, limit)
}

func refusalOf(err error) *refusal {
	var refused *refusal
	switch {
	case errors.As(err, &refused):
		return refused
	case errors.Is(err, graphtsp.ErrUsage):
		return invalid("InvalidOptions", "%v", err)
	case errors.Is(err, graphtsp.ErrInput):
		return invalid("NoSegment", "%v", err)
	case errors.Is(err, graphtsp.ErrNoTour):
		return invalid("NoTrips", "%v", err)
	case errors.Is(err, graphtsp.ErrLimit):
		return refuse(http.StatusServiceUnavailable, "TimeLimit", "the time limit came before any tour was found")
	}
	log.Printf("a bug in graphtsp: %v", err)
	return refuse(http.StatusInternalServerError, "InternalError", "a bug in graphtsp: %v", err)
}
