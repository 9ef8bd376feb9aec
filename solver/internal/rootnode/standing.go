package rootnode

import (
	"context"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// standing follows the best cost and bound across goroutines, and ends the run when they are close enough.
type standing struct {
	instance.Settings
	sync.Mutex
	cost, bound graph.Cost
	stop        context.CancelFunc
}

func (s *standing) raise(bound graph.Cost) { s.update(graph.NoCost, bound) }
func (s *standing) lower(cost graph.Cost)  { s.update(cost, 0) }

func (s *standing) update(cost, bound graph.Cost) {
	s.Lock()
	defer s.Unlock()
	if s.cost, s.bound = min(s.cost, cost), max(s.bound, bound); s.cost == graph.NoCost {
		return
	}
	s.Report(s.cost, s.bound)
	// A proof is left to end the run by itself, so that its tour does not depend on timing.
	if s.bound < s.cost && (s.Enough(s.cost, s.bound) || s.OutOfMemory()) {
		s.stop()
	}
}
