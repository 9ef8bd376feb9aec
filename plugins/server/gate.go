package server

import (
	"context"
	"net/http"
	"time"
)

// maxWait is how long a request may wait for its turn, so that a refusal comes quickly.
const maxWait = 2 * time.Second

// gate lets a few requests work at once and a few more wait, first come first served.
type gate struct {
	present, working chan struct{}
}

func newGate(working, waiting int) gate {
	return gate{make(chan struct{}, working+waiting), make(chan struct{}, working)}
}

// pass runs work when its turn comes, or refuses it.
func (g gate) pass(ctx context.Context, work func() error) error {
	select {
	case g.present <- struct{}{}:
		defer func() { <-g.present }()
	default:
		return g.busy()
	}
	ctx, cancel := context.WithTimeout(ctx, maxWait)
	defer cancel()
	select {
	case g.working <- struct{}{}:
		defer func() { <-g.working }()
	case <-ctx.Done():
		return g.busy()
	}
	return work()
}

func (g gate) busy() error {
	return refuse(http.StatusServiceUnavailable, "TooBusy", "the server is at its limit of %d requests at once; try again in a moment", cap(g.working))
}
