package itinerary

import "github.com/graphtsp/graphtsp/graph"

// Pass is a part of a walk along streets that it serves, or of one that merely leads on to the next.
type Pass struct {
	Travel
	Serves bool
}

// Passes cuts a walk that covers streets wherever it begins or ceases to serve. Any other tour has none.
func (it *Itinerary) Passes() (passes []Pass) {
	for i := 0; it.Tour.Coverage != nil && i < len(it.Legs); i++ {
		for _, step := range it.Legs[i].Steps {
			if len(passes) == 0 || passes[len(passes)-1].Serves != step.Serves {
				passes = append(passes, Pass{Serves: step.Serves})
			}
			travel, _, _ := it.Meter.Step(step)
			passes[len(passes)-1].Add(travel)
		}
	}
	return passes
}

// Uncovered lists the streets that such a walk leaves out.
func (it *Itinerary) Uncovered() []graph.Edge {
	if it.Tour.Coverage == nil {
		return nil
	}
	return it.Tour.Coverage.Missed
}
