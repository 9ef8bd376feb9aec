package server

import (
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/goccy/go-json"
)

// request is what an endpoint gets.
type request struct {
	*http.Request
	body []byte
	// wording respells the library's messages for this client.
	wording wording
}

// endpoint sends the result of answer, or its refusal, as JSON. All that takes memory happens
// behind the gate, the reading of the body too, so that those who wait cost little.
func (s *server) endpoint(g *gate, answer func(request) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var data []byte
		words := wordingOf(r)
		err := g.pass(r.Context(), func() error {
			body, err := s.readBody(w, r)
			if err != nil {
				return err
			}
			result, err := answer(request{r, body, words})
			if err != nil {
				return err
			}
			data, err = json.Marshal(result)
			return err
		})
		if err != nil {
			sendRefusal(w, refusalOf(err, words))
			return
		}
		send(w, http.StatusOK, data)
	}
}

// bodyTime is how long a slow sender may hold its place at the gate.
const bodyTime = 10 * time.Second

func (s *server) readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	if r.Method != http.MethodPost {
		return nil, nil
	}
	// Not every writer has deadlines, and one that stayed would cancel the request's context.
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(bodyTime))
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, s.MaxBody))
	var tooLarge *http.MaxBytesError
	switch {
	case errors.As(err, &tooLarge):
		return nil, refuse(http.StatusRequestEntityTooLarge, "TooBig", "the body is larger than this server's limit of %d bytes", s.MaxBody)
	case err != nil:
		return nil, invalid("InvalidQuery", "the body did not arrive whole within %v", bodyTime)
	}
	_ = control.SetReadDeadline(time.Time{})
	return body, nil
}

func sendRefusal(w http.ResponseWriter, refused *refusal) {
	if refused.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	data, _ := json.Marshal(refused) // Strings always encode.
	send(w, refused.status, data)
}

func send(w http.ResponseWriter, status int, data []byte) {
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n')) // A client that left needs no answer.
}
