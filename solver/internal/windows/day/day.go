// Package day is the travelling salesman problem with time windows as its
// searches see it, with what the windows imply before any search begins.
package day

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Time is a moment or a duration, in a unit of the caller's choice.
type Time = int64

// Never is the latest time of a group that has none. No tour may last so long.
const Never Time = 1 << 44

// Day is an instance with a clock. The tour leaves group 0, the depot, at its
// earliest time and must be back by its latest. The service of any other group
// must begin inside its window, and the vehicle waits if it is early.
type Day struct {
	*instance.Instance
	// Durations is laid out as Costs. Each is the service at a leg's tail and the travel along it.
	Durations []Time
	// Earliest and Latest are by group.
	Earliest, Latest []Time
}

// Duration returns the time from the beginning of service at u to the arrival at v.
func (d *Day) Duration(u, v instance.Visit) Time { return d.Durations[int(u)*len(d.Group)+int(v)] }

// Begins returns when each service of an order begins, and then when the tour is back.
// Here and everywhere, an order starts at the depot.
func (d *Day) Begins(order []instance.Visit) []Time {
	begins := append(make([]Time, 0, len(order)+1), d.Earliest[0])
	for i, u := range order {
		v := order[(i+1)%len(order)]
		begins = append(begins, max(begins[i]+d.Duration(u, v), d.Earliest[d.Group[v]]))
	}
	return begins
}

// Tour is an order with its measures.
type Tour struct {
	Order []instance.Visit
	// Late is the sum over all groups of the time by which each misses its window.
	Late Time
	Cost graph.Cost
}

// NoTour is worse than any tour.
func NoTour() Tour { return Tour{Late: 1 << 62, Cost: graph.NoCost} }

// Measure returns the tour of an order, or NoTour if the order is nil or lacks a leg.
func (d *Day) Measure(order []instance.Visit) Tour {
	t := Tour{Order: order, Cost: d.Price(order)}
	if order == nil || t.Cost == graph.NoCost {
		return NoTour()
	}
	for i, begin := range d.Begins(order)[1:] {
		t.Late += max(0, begin-d.Latest[d.Group[order[(i+1)%len(order)]]])
	}
	return t
}

// Beats reports whether t is less late than other, or as late and cheaper.
func (t Tour) Beats(other Tour) bool {
	return t.Late < other.Late || t.Late == other.Late && t.Cost < other.Cost
}

// Dearest returns a cost that no tour exceeds.
func (d *Day) Dearest() (total graph.Cost) {
	for _, members := range d.Members {
		var dearest graph.Cost
		for _, u := range members {
			for _, cost := range d.Row(u) {
				if cost < graph.NoCost {
					dearest = max(dearest, cost)
				}
			}
		}
		total += dearest
	}
	return total
}

// Ordered returns the share of the pairs of groups in which one window closes before the other opens.
func (d *Day) Ordered() float64 {
	pairs := 0
	for _, earliest := range d.Earliest {
		for _, latest := range d.Latest {
			if latest < earliest {
				pairs++
			}
		}
	}
	return 2 * float64(pairs) / float64(d.Groups()*d.Groups())
}
