package instance

import (
	"runtime/metrics"

	"github.com/graphtsp/graphtsp/graph"
)

// Settings are what every engine is told about a run.
type Settings struct {
	// First is a tour to start from. It may be nil.
	First []Visit
	// Gap ends the search once cost − bound is at most this share of the cost.
	Gap float64
	// Threads is the number of goroutines that may work at once. 0 means 1.
	Threads int
	Seed    uint64
	// MaxMemory, in bytes, ends the search when the process holds more. 0 is no limit.
	MaxMemory int64
	// Progress may be nil. It is called by one goroutine at a time.
	Progress func(cost, lower graph.Cost)

	// settled is what each tour costs beyond that which the search sees.
	settled float64
}

// InUnits returns the settings of a search whose costs are in a coarser unit, and leave out an offset.
func (s Settings) InUnits(unit, offset graph.Cost) Settings {
	s.settled = (s.settled + float64(offset)) / float64(unit)
	if progress := s.Progress; progress != nil {
		s.Progress = func(cost, lower graph.Cost) { progress(offset+cost*unit, offset+lower*unit) }
	}
	return s
}

// Enough reports whether a tour and a bound are as close as was asked.
func (s Settings) Enough(cost, lower graph.Cost) bool {
	return lower >= cost || cost < graph.NoCost && float64(cost-lower) <= s.Gap*(float64(cost)+s.settled)
}

// Report passes on the best cost and bound.
func (s Settings) Report(cost, lower graph.Cost) {
	if s.Progress != nil {
		s.Progress(cost, min(cost, lower))
	}
}

// OutOfMemory reports whether the heap has grown, or is about to grow, past MaxMemory.
func (s Settings) OutOfMemory() bool {
	if s.MaxMemory == 0 {
		return false
	}
	goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
	metrics.Read(goal)
	return goal[0].Value.Uint64() > uint64(s.MaxMemory)
}
