package instance

import (
	"context"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
)

// Standing follows the best cost and bound across goroutines, and ends the run when they are close enough.
type Standing struct {
	settings    Settings
	mutex       sync.Mutex
	cost, bound graph.Cost
	stop        context.CancelFunc
}

// NewStanding returns the standing of a run that has no tour yet.
func NewStanding(s Settings, stop context.CancelFunc) *Standing {
	return &Standing{settings: s, cost: graph.NoCost, stop: stop}
}

// Raise tells of a bound.
func (s *Standing) Raise(bound graph.Cost) { s.update(graph.NoCost, bound) }

// Lower tells of a tour's cost.
func (s *Standing) Lower(cost graph.Cost) { s.update(cost, 0) }

func (s *Standing) update(cost, bound graph.Cost) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.cost, s.bound = min(s.cost, cost), max(s.bound, bound)
	if s.cost == graph.NoCost {
		return
	}
	s.settings.Report(s.cost, s.bound)
	// A proof is left to end the run by itself, so that its tour does not depend on timing.
	if s.bound < s.cost && (s.settings.Enough(s.cost, s.bound) || s.settings.OutOfMemory()) {
		s.stop()
	}
}
